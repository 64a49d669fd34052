/** Putting many long fractions in lowest terms, with one long gcd in place of one each. */
import { watchMemory } from "../common/memory.js";
import { gcd } from "./euclid.js";
import { bitLength, divideWithRemainder } from "./integer.js";
import type { Ratio } from "./ratio.js";
import { CLUSTER_BITS, clustersOf } from "./vector.js";

/** Below this, one gcd for each value is as quick. */
export const BATCH_REDUCTION_BITS = 256;
const SHORT_DENOMINATOR = 1n << BigInt(BATCH_REDUCTION_BITS);
const SMALL_PRIMES = 2n * 3n * 5n * 7n * 11n * 13n * 17n * 19n * 23n * 29n * 31n * 37n * 41n * 43n;

/** gcd(a, b), counting only the primes of `primes`. It is quick when the result is short. */
function gcdOverPrimes(a: bigint, b: bigint, primes: bigint): bigint {
  let found = gcd(gcd(a, primes), b);
  while (found !== 1n) {
    const more = gcd(gcd(a, found * found), b);
    if (more === found) return found;
    found = more;
  }
  return found;
}

/** The product of the non-zero numerators, modulo m. */
function productModulo(values: readonly Ratio[], m: bigint): bigint {
  // Folding the top quarter down by a product is quicker than dividing it away.
  const low = (3 * bitLength(m)) >> 1;
  const shift = BigInt(low);
  const fold = (1n << shift) % m;
  let product = 1n;
  for (const { num } of values) {
    if (num === 0n) continue;
    product *= num;
    product = ((product >> shift) * fold + BigInt.asUintN(low, product)) % m;
  }
  return product;
}

/** Past this many bits, a list of every prime of the denominators is not worth keeping. */
const MOST_PRIMES_BITS = 4096;

/** x without the primes of `primes`. */
function without(x: bigint, primes: bigint): bigint {
  return x / gcdOverPrimes(x, x, primes);
}

/**
 * `gcdOverPrimes`, for `count` pairs whose second number divides `den`. If the part of `den` that has
 * those primes is short, each takes just two long remainders.
 */
function gcdWithin(den: bigint, primes: bigint, count: number): typeof gcd {
  if (count > 1) {
    let part = gcd(den, primes);
    while (part < SHORT_DENOMINATOR) {
      const more = gcd(den, part * part);
      if (more === part) return (a, b) => gcd(b, gcd(a, more));
      part = more;
    }
  }
  return (a, b) => gcdOverPrimes(a, b, primes);
}

/** The same as `values.map(lowestTerms)`. */
export function allInLowestTerms(values: readonly Ratio[]): Ratio[] {
  const result = [...values];
  // Along a chain each denominator is a short multiple of the last, so all their primes stay few.
  let chain: { den: bigint; primes: bigint } | undefined = { den: 1n, primes: SMALL_PRIMES };
  for (const { members, den } of clustersOf(values)) {
    const own = members.map((i) => values[i]);
    const bits = bitLength(den);
    const step: readonly bigint[] | undefined =
      chain && bits - bitLength(chain.den) < 1.5 * CLUSTER_BITS
        ? divideWithRemainder(den, chain.den)
        : undefined;
    const known: bigint | undefined =
      chain && step?.[1] === 0n ? chain.primes * without(step[0], chain.primes) : undefined;
    chain =
      known !== undefined && bitLength(known) <= Math.min(MOST_PRIMES_BITS, 64 + bits / 4)
        ? { den, primes: known }
        : undefined;

    const isShort = (x: Ratio): boolean => bits < BATCH_REDUCTION_BITS || x.den < SHORT_DENOMINATOR;
    const long = own.filter((x) => !isShort(x));
    const primes = chain?.primes ?? (long.length > 1 ? primesThatMayCancel(long, den) : undefined);
    const longGcd = primes === undefined ? gcd : gcdWithin(den, primes, long.length);
    own.forEach((value, k) => {
      const factor = (isShort(value) || value.num === 0n ? gcd : longGcd)(value.num, value.den);
      watchMemory(factor === 1n ? 0 : bits / 4);
      if (factor !== 1n) result[members[k]] = { num: value.num / factor, den: value.den / factor };
    });
  }
  return result;
}

/** A number with every prime that `den` shares with any non-zero numerator. */
function primesThatMayCancel(values: readonly Ratio[], den: bigint): bigint {
  const rough = without(den, SMALL_PRIMES);
  return gcd(den, SMALL_PRIMES) * gcd(rough, productModulo(values, rough));
}
