/**
 * machine.ts in AssemblyScript, with two doubles to an instruction. Sums are taken in the same
 * order there and here, so both give the same bits.
 */

/** A 32-bit integer. */
export type Int = i32;
/** A double. */
export type Float = f64;

/** The address of an array's first item. Its length stands just before. */
@unmanaged
class Items<T> {
  @inline get length(): Int {
    return load<Int>(changetype<usize>(this) - 4);
  }

  @inline at(i: Int): usize {
    return changetype<usize>(this) + ((i as usize) << alignof<T>());
  }

  @inline @operator("[]") get(i: Int): T {
    return load<T>(this.at(i));
  }

  @inline @operator("[]=") set(i: Int, value: T): void {
    store<T>(this.at(i), value);
  }
}

/** An array of 32-bit integers. */
export type Ints = Items<Int>;
/** An array of doubles. */
export type Floats = Items<Float>;

function two(a: Floats, i: Int): v128 {
  return v128.load(a.at(i));
}

/** See machine.ts. */
export function dot(a: Floats, row: Int, x: Floats, from: Int, to: Int): Float {
  let s01 = f64x2.splat(0);
  let s23 = f64x2.splat(0);
  let j = from;
  for (; j + 3 < to; j += 4) {
    s01 = f64x2.add(s01, f64x2.mul(two(a, row + j), two(x, j)));
    s23 = f64x2.add(s23, f64x2.mul(two(a, row + j + 2), two(x, j + 2)));
  }
  const sums = f64x2.add(s01, s23);
  let total = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  for (; j < to; j++) total += a[row + j] * x[j];
  return total;
}

/** See machine.ts. */
export function subtractFourRows(a: Floats, size: Int, row: Int, k: Int): void {
  const f0 = f64x2.splat(a[row + k]);
  const f1 = f64x2.splat(a[row + k + 1]);
  const f2 = f64x2.splat(a[row + k + 2]);
  const f3 = f64x2.splat(a[row + k + 3]);
  for (let j = k + 4; j < size; j += 2) {
    const at = k * size + j;
    const first = f64x2.add(f64x2.mul(f0, two(a, at)), f64x2.mul(f1, two(a, at + size)));
    const second = f64x2.add(
      f64x2.mul(f2, two(a, at + 2 * size)),
      f64x2.mul(f3, two(a, at + 3 * size)),
    );
    const result = f64x2.sub(two(a, row + j), f64x2.add(first, second));
    if (j + 1 < size) v128.store(a.at(row + j), result);
    else a[row + j] = f64x2.extract_lane(result, 0);
  }
}
