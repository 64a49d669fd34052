/** Up to this, a double holds every integer exactly. */
export const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** |x|. */
export function abs(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** The sum of the terms, which is 0 if there are none. */
export function sum(terms: readonly bigint[]): bigint {
  let total = 0n;
  for (let k = 0; k < terms.length; k++) total += terms[k];
  return total;
}

/** The number of bits in x > 2^16, from an estimate that is right to within a few. */
function lengthNear(x: bigint, estimate: number): number {
  const shift = Math.floor(estimate) - 16;
  return shift + 32 - Math.clz32(Number(x >> BigInt(shift)));
}

/** Long numbers come in runs of like size, so the search starts from where the last one ended. */
let likelyShift = 0;

/** The number of bits in |x|, which is 0 for 0. */
export function bitLength(x: bigint): number {
  const size = abs(x);
  if (size <= MAX_SAFE) {
    const small = Number(size);
    return small < 2 ** 32 ? 32 - Math.clz32(small) : 64 - Math.clz32(small / 2 ** 32);
  }
  const float = Number(size);
  if (float < Infinity) return lengthNear(size, Math.log2(float));
  // Find a shift that leaves something, but little enough for a double to give its size.
  let low = 0;
  let high = Infinity;
  let shift = likelyShift;
  for (;;) {
    const top = Number(size >> BigInt(shift));
    if (top > 0 && top < Infinity) {
      const length = lengthNear(size, shift + Math.log2(top));
      likelyShift = length - 512;
      return length;
    }
    if (top === 0) high = shift;
    else low = shift;
    shift = high === Infinity ? 2 * low + 1000 : Math.floor((low + high) / 2);
  }
}

/** The bits of a divisor that are kept beyond those of the quotient, to find that without the rest. */
const SPARE_BITS = 64;
/** A divisor with fewer bits than this to drop is used whole. */
export const LEAST_DROPPED_BITS = 512;

/**
 * The whole part of num · factor / den, and whether that is all of it, for positive numbers whose quotient has at
 * most about `bits` bits. Leading bits settle this unless the quotient is very near a whole number.
 */
export function shortQuotient(
  num: bigint,
  factor: bigint,
  den: bigint,
  bits: number,
): { whole: bigint; isExact: boolean } {
  const dropped = Math.min(bitLength(num), bitLength(den)) - bits - SPARE_BITS;
  if (dropped >= LEAST_DROPPED_BITS) {
    const above = (num >> BigInt(dropped)) * factor;
    const below = den >> BigInt(dropped);
    // The quotient is strictly between above / (below + 1) and (above + factor) / below.
    const whole = above / (below + 1n);
    if (above + factor <= (whole + 1n) * below) return { whole, isExact: false };
  }
  const product = num * factor;
  const whole = product / den;
  return { whole, isExact: whole * den === product };
}

/** An estimate of log2 |x|, for predicting sizes. */
export function log2(x: bigint): number {
  const float = Math.abs(Number(x));
  return float < Infinity ? Math.log2(float) : bitLength(x);
}

/** Enough for any double that is written as a decimal. Each is computed when it is first needed. */
const POWERS_OF_TEN = new Array<bigint | undefined>(350);

/** 10^exponent, for an exponent of 0 or more. */
export function powerOfTen(exponent: number): bigint {
  if (exponent >= POWERS_OF_TEN.length) return 10n ** BigInt(exponent);
  return (POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent));
}

const MOST_REMEMBERED = 1024;

/** `compute`, remembering its results. The values of one model mostly repeat a few denominators. */
export function rememberingLong<T>(compute: (x: bigint) => T): (x: bigint) => T {
  const known = new Map<bigint, { x: bigint; result: T }>();
  return (x) => {
    // V8 hashes a BigInt by its low bits, which in a denominator are often all zero.
    const key = x % 0x1fffffffffffffffn;
    const found = known.get(key);
    if (found?.x === x) return found.result;
    if (known.size >= MOST_REMEMBERED) known.clear();
    const result = compute(x);
    known.set(key, { x, result });
    return result;
  };
}
