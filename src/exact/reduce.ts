/** Putting many long fractions in lowest terms, with one long gcd in place of one each. */
import { gcd } from "./euclid.js";
import { bitLength } from "./integer.js";
import { lowestTerms, ZERO, type Ratio } from "./ratio.js";
import { cheapCommonDenominator } from "./vector.js";

/** Below this, one gcd for each value is as quick. */
export const BATCH_REDUCTION_BITS = 256;
const SMALL_PRIMES = 2n * 3n * 5n * 7n * 11n * 13n * 17n * 19n * 23n * 29n * 31n * 37n * 41n * 43n;

/** gcd(a, b), counting only the primes of `primes`. It is quick when the result is short. */
function gcdOverPrimes(a: bigint, b: bigint, primes: bigint): bigint {
  let found = gcd(gcd(a, primes), b);
  for (;;) {
    const more = gcd(gcd(a, found * found), b);
    if (more === found) return found;
    found = more;
  }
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

/** A number with every prime that `den` shares with any non-zero numerator. */
function primesThatMayCancel(values: readonly Ratio[], den: bigint): bigint {
  const rough = den / gcdOverPrimes(den, den, SMALL_PRIMES);
  return gcd(den, SMALL_PRIMES) * gcd(rough, productModulo(values, rough));
}

export function allInLowestTerms(values: readonly Ratio[]): Ratio[] {
  const common = cheapCommonDenominator(values);
  if (common === undefined || bitLength(common) < BATCH_REDUCTION_BITS) {
    return values.map(lowestTerms);
  }
  const primes = primesThatMayCancel(values, common);
  return values.map((value) => {
    if (value.num === 0n) return ZERO;
    const factor = gcdOverPrimes(value.num, value.den, primes);
    return factor === 1n ? value : { num: value.num / factor, den: value.den / factor };
  });
}
