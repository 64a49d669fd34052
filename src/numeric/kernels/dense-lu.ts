/** LU factors of a dense matrix, in place, with the reciprocal of each pivot on the diagonal. */
import { invert, reduce } from "./arithmetic.js";
import { dot, subtractFourRows, type Float, type Floats, type Int } from "./machine.js";

/** The size of a square matrix, and the prime that it is factored modulo, or FLOATS. */
export interface Square {
  readonly size: Int;
  readonly prime: Float;
}

/** Returns false if a pivot has no reciprocal. `a` holds the rows, one after another. */
export function factorDense(square: Square, a: Floats): boolean {
  for (let i = 0; i < square.size; i++)
    if (!factorRow(a, square.size, i, square.prime)) return false;
  return true;
}

function factorRow(a: Floats, size: Int, i: Int, prime: Float): boolean {
  const row = i * size;
  // Four pivot rows at a time, which saves three quarters of the loads and stores of row i.
  for (let k = 0; k < i; k += 4) {
    const blocked = k + 4 <= i;
    const end = blocked ? k + 4 : i;
    for (let p = k; p < end; p++) {
      const factor = reduce(reduce(a[row + p], prime) * a[p * size + p], prime);
      a[row + p] = factor;
      const stop = blocked ? end : size;
      for (let j = p + 1; j < stop; j++) a[row + j] -= factor * a[p * size + j];
    }
    if (blocked) subtractFourRows(a, size, row, k);
  }
  for (let j = i; j < size; j++) a[row + j] = reduce(a[row + j], prime);
  a[row + i] = invert(a[row + i], prime);
  return !isNaN(a[row + i]);
}

/** Replaces the right-hand side x by the solution. */
export function solveDense(a: Floats, x: Floats, prime: Float): void {
  const size = x.length;
  for (let i = 0; i < size; i++) x[i] = reduce(x[i] - dot(a, i * size, x, 0, i), prime);
  for (let i = size - 1; i >= 0; i--) {
    const rest = reduce(x[i] - dot(a, i * size, x, i + 1, size), prime);
    x[i] = reduce(rest * a[i * size + i], prime);
  }
}
