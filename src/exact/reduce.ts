/**
 * Putting many long fractions in lowest terms. A gcd of two long numbers is slow, and usually small. A
 * prime can cancel from a fraction only if it divides the product of all the numerators, so one long gcd
 * with that product finds every such prime. Each fraction then needs only gcds with short numbers.
 */
import { watchMemory } from "../common/memory.js";
import { gcd } from "./euclid.js";
import { log2 } from "./integer.js";
import type { Ratio } from "./ratio.js";
import { clustersOf } from "./vector.js";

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

/** A number with every prime that `den` shares with any non-zero numerator. */
function primesThatMayCancel(values: readonly Ratio[], den: bigint): bigint {
  // Most denominators are largely powers of small primes, and the product is quicker without them.
  const rough = den / gcdOverPrimes(den, den, SMALL_PRIMES);
  const product = values.reduce((soFar, { num }) => (soFar * (num || 1n)) % rough, 1n);
  return gcd(den, SMALL_PRIMES) * gcd(rough, product);
}

/** gcd(a, b) for any long numerator of these values, and any b that divides `den`. */
function sharedGcd(values: readonly Ratio[], den: bigint): typeof gcd {
  const primes = primesThatMayCancel(values, den);
  const part = gcdOverPrimes(den, den, primes);
  // Where those primes make up little of den, two long remainders will do.
  return part < SHORT_DENOMINATOR
    ? (a, b) => gcd(b, gcd(a, part))
    : (a, b) => gcdOverPrimes(a, b, primes);
}

/** The same as `values.map(lowestTerms)`. */
export function allInLowestTerms(values: readonly Ratio[]): Ratio[] {
  const result = [...values];
  const isLong = ({ num, den }: Ratio): boolean => num !== 0n && den >= SHORT_DENOMINATOR;
  for (const { members, den } of clustersOf(values)) {
    const long = members.map((i) => values[i]).filter(isLong);
    const longGcd = long.length > 1 ? sharedGcd(long, den) : gcd;
    for (const i of members) {
      const x = values[i];
      const factor = (isLong(x) ? longGcd : gcd)(x.num, x.den);
      if (factor === 1n) continue;
      watchMemory(log2(den) / 4);
      result[i] = { num: x.num / factor, den: x.den / factor };
    }
  }
  return result;
}
