/** What the kernels stand on when they run as JavaScript. machine.as.ts is the same for WebAssembly. */

/** A 32-bit integer. */
export type Int = number;
/** A double. */
export type Float = number;
/** An array of 32-bit integers. */
export type Ints = Int32Array;
/** An array of doubles. */
export type Floats = Float64Array;

/** Σ a[row + j] · x[j] for from ≤ j < to, in four sums that the processor can run at once. */
export function dot(a: Floats, row: Int, x: Floats, from: Int, to: Int): Float {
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
  let total = s0 + s2 + (s1 + s3);
  for (; j < to; j++) total += a[row + j] * x[j];
  return total;
}

/** Right of column k + 3, subtracts rows k to k + 3, each times its factor, from the row at `row`. */
export function subtractFourRows(a: Floats, size: Int, row: Int, k: Int): void {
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
