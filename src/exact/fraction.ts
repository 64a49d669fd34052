/**
 * The only maker of Fractions. fraction.js approximates a JS number (1e-8 becomes 0) and runs a
 * slow gcd in its constructor, so each is filled in from a BigInt pair that is already reduced.
 */
import Fraction from "fraction.js";
import { gcdIfLarge } from "./euclid.js";
import { abs } from "./integer.js";
import { lowestTerms, type Ratio } from "./ratio.js";
import { allInLowestTerms } from "./reduce.js";

function ofReduced({ num, den }: Ratio): Fraction {
  const result = Object.create(Fraction.prototype) as Fraction;
  result.s = num < 0n ? -1n : 1n;
  result.n = abs(num);
  result.d = den;
  return result;
}

/** x as a Fraction. */
export function fraction(x: Ratio): Fraction {
  return ofReduced(lowestTerms(x));
}

/** x as a Fraction, unless its least denominator is sure to have over so many digits. That is quick to find. */
export function fractionIfShort({ num, den }: Ratio, digits: number): Fraction | undefined {
  const common = gcdIfLarge(num, den, 4 * digits);
  return common === undefined ? undefined : ofReduced({ num: num / common, den: den / common });
}

/** Many values as Fractions. For long numbers this is far quicker than one at a time. */
export function fractions(values: readonly Ratio[]): Fraction[] {
  return allInLowestTerms(values).map(ofReduced);
}

/** A Fraction as a Ratio. */
export function ratioOf({ s, n, d }: Fraction): Ratio {
  return { num: s < 0n ? -n : n, den: d };
}

/** Tells by shape, since a program can hold several copies of fraction.js. */
export function isFraction(value: unknown): value is Fraction {
  if (typeof value !== "object" || value === null) return false;
  const { s, n, d } = value as Partial<Fraction>;
  return typeof s === "bigint" && typeof n === "bigint" && typeof d === "bigint" && d > 0n;
}

/** Fractions that may not be in lowest terms. They are for reading with `ratioOf`, and never for users. */
export function unreducedFractions(values: readonly Ratio[]): Fraction[] {
  return values.map(ofReduced);
}
