/** Conversions between doubles and exact numbers. */
import { abs, bitLength, MAX_SAFE, shortQuotient } from "./integer.js";
import { ratio, shift, type Ratio } from "./ratio.js";

/** The nearest double, ties to even, at any length of numerator and denominator. */
export function toFloat({ num, den }: Ratio): number {
  const size = abs(num);
  if (size <= MAX_SAFE && den <= MAX_SAFE) return Number(num) / Number(den);
  if (size === 0n) return 0;

  // Count in units of 2^unit: at least 55 bits of them, or quarters of the least subnormal.
  const unit = Math.max(bitLength(size) - bitLength(den) - 56, -1076);
  const { whole, isExact } =
    unit < 0
      ? shortQuotient(size, 1n << BigInt(-unit), den, 58)
      : shortQuotient(size, 1n, den << BigInt(unit), 58);
  const sticky = isExact ? whole : whole | 1n;

  const dropped = Math.max(bitLength(sticky) - 53, 2);
  const kept = sticky >> BigInt(dropped);
  const rest = sticky - (kept << BigInt(dropped));
  const half = 1n << BigInt(dropped - 1);
  const rounded = rest > half || (rest === half && kept % 2n === 1n) ? kept + 1n : kept;
  return (num < 0n ? -1 : 1) * Number(rounded) * powerOfTwo(unit + dropped);
}

const bits = new DataView(new ArrayBuffer(8));

/** 2^exponent, built from its bits because the language does not promise that `**` is exact. */
function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  if (exponent < -1022) return exponent < -1074 ? 0 : powerOfTwo(exponent + 64) * powerOfTwo(-64);
  bits.setUint32(0, (exponent + 1023) * 0x100000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** The exact value of a finite double. */
export function fromFloat(x: number): Ratio {
  if (Number.isInteger(x)) return ratio(BigInt(x));
  bits.setFloat64(0, x);
  const word = bits.getBigUint64(0);
  const biased = Number((word >> 52n) & 0x7ffn);
  const significand = BigInt.asUintN(52, word) | (biased === 0 ? 0n : 1n << 52n);
  return shift(ratio(x < 0 ? -significand : significand), Math.max(biased, 1) - 1075);
}

/** The double that prints as the shortest decimal of a float32: 0.1, not 0.10000000149011612. */
export function widenFloat32(x: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  // Up to 10^12, a float32 times the scale is exact, and the quotient is correctly rounded.
  for (let scale = 1; scale <= 1e12 && Math.abs(x) < 1e6; scale *= 10) {
    const nearest = Math.round(Math.abs(x) * scale);
    if (Math.fround(nearest / scale) === Math.abs(x)) return (Math.sign(x) * nearest) / scale;
    if (Math.fround((nearest + 1) / scale) === Math.abs(x)) break;
  }
  return searchFloat32Digits(x);
}

/** The same for any finite float32 but 0, by way of text. */
export function searchFloat32Digits(x: number): number {
  for (let digits = 1; ; digits++) {
    const [mantissa, exponent] = Math.abs(x)
      .toExponential(digits - 1)
      .split("e");
    const nearest = Number(mantissa.replace(".", ""));
    // Just above a power of two the gap doubles, so the next decimal up can fit when this does not.
    for (const candidate of [nearest, nearest + 1]) {
      const widened = Math.sign(x) * Number(`${candidate}e${Number(exponent) - digits + 1}`);
      if (Math.fround(widened) === x) return widened;
    }
  }
}

/** The largest |x[i]|, which is NaN if any is. */
export function largestMagnitude(x: Float64Array): number {
  let size = 0;
  for (let i = 0; i < x.length; i++) size = Math.max(size, Math.abs(x[i]));
  return size;
}

/** The sum of some doubles, rounded at each step. */
export function totalOf(x: Iterable<number>): number {
  let total = 0;
  for (const each of x) total += each;
  return total;
}
