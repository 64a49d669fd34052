/** det(I − γA) modulo a prime, by way of Hessenberg's form. */
import { invert, reduce } from "../kernels/arithmetic.js";
import { dot } from "../kernels/machine.js";

/** Makes the matrix 0 below its first subdiagonal, by steps that keep its characteristic polynomial. */
function toHessenberg(rows: Float64Array[], prime: number): void {
  const size = rows.length;
  for (let column = 0; column + 2 < size; column++) {
    const k = column + 1;
    const found = rows.findIndex((row, i) => i >= k && row[column] !== 0);
    if (found < 0) continue;
    [rows[k], rows[found]] = [rows[found], rows[k]];
    for (const row of rows) [row[k], row[found]] = [row[found], row[k]];

    const pivot = rows[k];
    const reciprocal = invert(pivot[column], prime);
    const factors = new Float64Array(size);
    for (let i = k + 1; i < size; i++) {
      const row = rows[i];
      const factor = (factors[i] = reduce(row[column] * reciprocal, prime));
      if (factor !== 0)
        for (let j = column; j < size; j++) row[j] = reduce(row[j] - factor * pivot[j], prime);
    }
    for (const row of rows) row[k] = reduce(row[k] + dot(row, 0, factors, k + 1, size), prime);
  }
}

/** The coefficients from the constant term up. The rows are changed, and the prime is one of `primesFor`. */
export function reversedCharacteristic(rows: Float64Array[], prime: number): Float64Array {
  toHessenberg(rows, prime);
  // minors[k] is the determinant for the first k rows and columns.
  const minors = [Float64Array.of(1)];
  for (let k = 0; k < rows.length; k++) {
    const next = new Float64Array(k + 2);
    next.set(minors[k]);
    for (
      let i = k, chain = 1;
      i >= 0 && chain !== 0;
      chain = i > 0 ? reduce(chain * rows[i][i - 1], prime) : 0, i--
    ) {
      const factor = reduce(chain * rows[i][k], prime);
      for (let j = 0; j <= i; j++) next[j + k + 1 - i] -= factor * minors[i][j];
    }
    minors.push(next.map((c) => reduce(c, prime)));
  }
  return minors[rows.length];
}
