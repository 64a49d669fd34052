/** LU factors of a dense matrix, in place, with the reciprocal of each pivot on the diagonal. */
import type { Arithmetic } from "./arithmetic.js";

/** Returns false if a pivot has no reciprocal. `a` holds `size` rows, one after another. */
export function factorDense(a: Float64Array, size: number, numbers: Arithmetic): boolean {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    // Four pivot rows at a time, which saves three quarters of the loads and stores of row i.
    for (let k = 0; k < i; k += 4) {
      const end = Math.min(k + 4, i);
      const blocked = end === k + 4;
      for (let p = k; p < end; p++) {
        const factor = numbers.reduce(numbers.reduce(a[row + p]) * a[p * size + p]);
        a[row + p] = factor;
        const stop = blocked ? end : size;
        for (let j = p + 1; j < stop; j++) a[row + j] -= factor * a[p * size + j];
      }
      if (blocked) subtractFourRows(a, size, row, k);
    }
    for (let j = i; j < size; j++) a[row + j] = numbers.reduce(a[row + j]);
    a[row + i] = numbers.invert(a[row + i]);
    if (Number.isNaN(a[row + i])) return false;
  }
  return true;
}

function subtractFourRows(a: Float64Array, size: number, row: number, k: number): void {
  const f0 = a[row + k];
  const f1 = a[row + k + 1];
  const f2 = a[row + k + 2];
  const f3 = a[row + k + 3];
  const r0 = k * size;
  const r1 = r0 + size;
  const r2 = r1 + size;
  const r3 = r2 + size;
  for (let j = k + 4; j < size; j++) {
    a[row + j] -= f0 * a[r0 + j] + f1 * a[r1 + j] + (f2 * a[r2 + j] + f3 * a[r3 + j]);
  }
}

/** Σ a[row + j] · x[j] for from ≤ j < to, in four sums that the processor can run at once. */
function dot(a: Float64Array, row: number, x: Float64Array, from: number, to: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let j = from;
  for (; j + 3 < to; j += 4) {
    s0 += a[row + j] * x[j];
    s1 += a[row + j + 1] * x[j + 1];
    s2 += a[row + j + 2] * x[j + 2];
    s3 += a[row + j + 3] * x[j + 3];
  }
  for (; j < to; j++) s0 += a[row + j] * x[j];
  return s0 + s1 + (s2 + s3);
}

/** Replaces the right-hand side x by the solution. */
export function solveDense(a: Float64Array, x: Float64Array, numbers: Arithmetic): void {
  const size = x.length;
  for (let i = 0; i < size; i++) x[i] = numbers.reduce(x[i] - dot(a, i * size, x, 0, i));
  for (let i = size - 1; i >= 0; i--) {
    const rest = numbers.reduce(x[i] - dot(a, i * size, x, i + 1, size));
    x[i] = numbers.reduce(rest * a[i * size + i]);
  }
}
