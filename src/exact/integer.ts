export const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function abs(x: bigint): bigint {
  return x < 0n ? -x : x;
}

export function sum(terms: readonly bigint[]): bigint {
  let total = 0n;
  for (const term of terms) total += term;
  return total;
}

/** The number of bits in |x|, which is 0 for 0. */
export function bitLength(x: bigint): number {
  let rest = abs(x);
  let bits = 0;
  // Searching from the top is cheap, because a shift past the end copies nothing.
  for (let step = rest > MAX_SAFE ? 1 << 29 : 0; step >= 32; step >>= 1) {
    const high = rest >> BigInt(step);
    if (high === 0n) continue;
    rest = high;
    bits += step;
  }
  const small = Number(rest);
  return bits + (small < 2 ** 32 ? 32 - Math.clz32(small) : 64 - Math.clz32(small / 2 ** 32));
}

/** An estimate of log2 |x|, for predicting sizes. */
export function log2(x: bigint): number {
  const float = Math.abs(Number(x));
  return float < Infinity ? Math.log2(float) : bitLength(x);
}

const POWERS_OF_TEN = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}
