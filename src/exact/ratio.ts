/**
 * The working form of a rational number. Unlike a Fraction it need not be in lowest terms, so
 * arithmetic runs no gcd of numerator and denominator.
 */
import { gcd } from "./euclid.js";
import { abs, bitLength } from "./integer.js";

/** The number num / den. */
export interface Ratio {
  readonly num: bigint;
  /** Always positive. */
  readonly den: bigint;
}

/** 0 as a Ratio. */
export const ZERO: Ratio = { num: 0n, den: 1n };
/** 1 as a Ratio. */
export const ONE: Ratio = { num: 1n, den: 1n };

/** num / den, for a den of either sign. */
export function ratio(num: bigint, den: bigint = 1n): Ratio {
  return den < 0n ? { num: -num, den: -den } : { num, den };
}

/** The same number, with no factor common to its numerator and denominator. */
export function lowestTerms(x: Ratio): Ratio {
  const common = x.den === 1n ? 1n : gcd(x.num, x.den);
  return common === 1n ? x : { num: x.num / common, den: x.den / common };
}

/** num / den in lowest terms, where that is likely to be whole. */
export function reducedQuotient(num: bigint, den: bigint): Ratio {
  const x = ratio(num, den);
  const quotient = x.num / x.den;
  return quotient * x.den === x.num ? { num: quotient, den: 1n } : lowestTerms(x);
}

/** x + y, over the least common multiple of their denominators. */
export function add(x: Ratio, y: Ratio): Ratio {
  if (x.num === 0n) return y;
  if (y.num === 0n) return x;
  if (x.den === y.den) return { num: x.num + y.num, den: x.den };
  if (x.den === 1n) return { num: x.num * y.den + y.num, den: y.den };
  if (y.den === 1n) return { num: x.num + y.num * x.den, den: x.den };
  const common = gcd(x.den, y.den);
  const xFactor = y.den / common;
  return { num: x.num * xFactor + y.num * (x.den / common), den: x.den * xFactor };
}

/** Adds halves, so that terms with many denominators do not each pass through the long sum. */
export function sumOf(terms: readonly Ratio[], from: number = 0, to: number = terms.length): Ratio {
  if (to - from <= 1) return terms[from] ?? ZERO;
  const middle = (from + to) >> 1;
  return add(sumOf(terms, from, middle), sumOf(terms, middle, to));
}

const WORD_BITS = 64n;
const WORD = 1n << WORD_BITS;
/** On numbers of this length, two products by one word each take less time than one by both. */
export const LONG_DENOMINATOR = 1n << 1024n;

/**
 * Σ weights[k] · values[places[k]]. V8 multiplies a long number by
 * one machine word several times as fast, word for word, as by more, so weights are taken a word at a time.
 */
export function weightedSum(
  weights: readonly bigint[],
  places: readonly number[],
  values: readonly Ratio[],
): Ratio {
  const den = places.length > 0 ? values[places[0]].den : 1n;
  const split = den >= LONG_DENOMINATOR;
  let low = 0n;
  let high = 0n;
  const others: Ratio[] = [];
  for (let k = 0; k < places.length; k++) {
    const x = values[places[k]];
    const weight = weights[k];
    if (x.den !== den) {
      others.push(times(x, weight));
    } else if (split && weight >= WORD) {
      low += x.num * (weight % WORD);
      high += x.num * (weight >> WORD_BITS);
    } else {
      low += x.num * weight;
    }
  }
  return add({ num: high === 0n ? low : low + (high << WORD_BITS), den }, sumOf(others));
}

/** −x. */
export function negate(x: Ratio): Ratio {
  return { num: -x.num, den: x.den };
}

/** x − y. */
export function subtract(x: Ratio, y: Ratio): Ratio {
  return add(x, negate(y));
}

/** x · y. */
export function multiply(x: Ratio, y: Ratio): Ratio {
  return { num: x.num * y.num, den: x.den * y.den };
}

/** x times an integer. */
export function times(x: Ratio, factor: bigint): Ratio {
  return { num: x.num * factor, den: x.den };
}

/** x / y, for y ≠ 0. */
export function divide(x: Ratio, y: Ratio): Ratio {
  return ratio(x.num * y.den, x.den * y.num);
}

/** x · 2^exponent. */
export function shift(x: Ratio, exponent: number): Ratio {
  return exponent >= 0
    ? { num: x.num << BigInt(exponent), den: x.den }
    : { num: x.num, den: x.den << BigInt(-exponent) };
}

/** |x|. */
export function magnitude(x: Ratio): Ratio {
  return { num: abs(x.num), den: x.den };
}

/** Negative, zero or positive as x is below, equal to or above y. */
export function compare(x: Ratio, y: Ratio): number {
  const direct = x.den === y.den || x.num === 0n || y.num === 0n;
  // Multiplying by 1 would copy a long number, and the lemmas compare every entry with 1.
  const left = direct || y.den === 1n ? x.num : x.num * y.den;
  const right = direct ? y.num : y.num === 1n ? x.den : y.num * x.den;
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The lesser of x and y. */
export function min(x: Ratio, y: Ratio): Ratio {
  return compare(x, y) <= 0 ? x : y;
}

/** The greater of x and y. */
export function max(x: Ratio, y: Ratio): Ratio {
  return compare(x, y) >= 0 ? x : y;
}

/** A short number with the sign of x and about its first `bits` bits. */
export function leadingBits({ num, den }: Ratio, bits: number = 100): Ratio {
  const [above, below] = [num, den].map((x) => Math.max(bitLength(x) - bits, 0));
  return shift({ num: num >> BigInt(above), den: den >> BigInt(below) }, above - below);
}
