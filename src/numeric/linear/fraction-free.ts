/** Gaussian elimination on integers, in which every division is exact (Bareiss). It suits a few rows with a long right side. */
import { simplified, type Vector } from "../../exact/vector.js";
import type { Matrix } from "./matrix.js";

/** The exact x with matrix · x = rhs. */
export function solveFractionFree(matrix: Matrix, rhs: readonly bigint[]): Vector {
  const size = matrix.length;
  const rows = matrix.map(({ diagonal, columns, weights }, i) => {
    const row = new Array<bigint>(size + 1).fill(0n);
    columns.forEach((column, k) => (row[column] = -weights[k]));
    row[i] = diagonal;
    row[size] = rhs[i];
    return row;
  });
  let last = 1n;
  for (let k = 0; k < size; last = rows[k][k++]) {
    const pivot = rows[k];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j <= size; j++) {
        if (row[k] !== 0n && pivot[j] !== 0n)
          row[j] = (row[j] * pivot[k] - row[k] * pivot[j]) / last;
        else if (row[j] !== 0n) row[j] = (row[j] * pivot[k]) / last;
      }
    }
  }
  // The last pivot is the determinant, and by Cramer's rule it clears every denominator.
  const nums = new Array<bigint>(size);
  for (let i = size - 1; i >= 0; i--) {
    let rest = rows[i][size] * last;
    for (let j = i + 1; j < size; j++) if (rows[i][j] !== 0n) rest -= rows[i][j] * nums[j];
    nums[i] = rest / rows[i][i];
  }
  return simplified({ nums, den: last });
}
