/** Writing exact numbers as text and as doubles. */
import Big from "big.js";
import type Fraction from "fraction.js";
import { InputError } from "../common/errors.js";
import { toFloat } from "./float.js";
import { ratioOf } from "./fraction.js";
import { integerPrinter } from "./integer-text.js";
import { abs, bitLength, powerOfTen, rememberingLong, shortQuotient } from "./integer.js";
import { lowestTerms, type Ratio } from "./ratio.js";
import { readRatio, type Numeric } from "./read.js";

const Decimal = Big();
// From 1e20 up use an exponent, so that 20 digits are never padded with a zero that is not one.
Decimal.PE = 20;

/** Which way to round: "down" and "up" are towards and away from zero. */
export type Rounding = "nearest" | "down" | "up";

const BIG_ROUNDING = { nearest: Big.roundHalfEven, down: Big.roundDown, up: Big.roundUp } as const;

/** x to `digits` significant digits, without trailing zeros. */
export function decimalText(x: Ratio, digits: number, rounding: Rounding = "nearest"): string {
  if (x.num === 0n) return "0";
  const places = digits + 2 - Math.floor((bitLength(x.num) - bitLength(x.den)) * Math.log10(2));
  const factor = powerOfTen(Math.max(places, 0));
  const den = places < 0 ? x.den * powerOfTen(-places) : x.den;
  const { whole, isExact } = shortQuotient(abs(x.num), factor, den, 4 * (digits + 3));
  // A final 1 stands for whatever was cut off, so that big.js rounds as if it saw every digit.
  const sticky = isExact ? 0 : 1;
  const cut = new Decimal(`${x.num < 0n ? "-" : ""}${whole}.${sticky}e${-places}`);
  return cut.prec(digits, BIG_ROUNDING[rounding]).toString();
}

/** "280/19" or "10". */
export function ratioText(x: Ratio): string {
  const { num, den } = lowestTerms(x);
  return den === 1n ? String(num) : `${num}/${den}`;
}

/** Prints Fractions like `ratioText`. */
export function fractionPrinter(): (x: Fraction) => string {
  const print = integerPrinter();
  const denText = rememberingLong(print);
  return (x) => print(ratioOf(x).num) + (x.d === 1n ? "" : `/${denText(x.d)}`);
}

/** Whether `digits` significant digits hold all of x. */
export function isShortDecimal(x: Ratio, digits: number): boolean {
  return decimalText(x, digits, "down") === decimalText(x, digits, "up");
}

/** For a message: an exact decimal or fraction if either is short, and otherwise an estimate. */
export function briefText(x: Ratio): string {
  if (isShortDecimal(x, 20)) return decimalText(x, 20);
  const exact = ratioText(x);
  return exact.length <= 24 ? exact : `about ${decimalText(x, 12)}`;
}

/** A decimal of `digits` significant digits, correctly rounded, at any magnitude. */
export function toDecimal(value: Numeric, digits: number = 20): string {
  if (!Number.isInteger(digits) || digits < 1 || digits > 1e6) {
    throw new InputError(`digits is ${digits}. Give a whole number from 1 to 1,000,000.`);
  }
  return decimalText(readRatio(value), digits);
}

/** The nearest double. Unlike `Fraction.valueOf`, it is right for long fractions too. */
export function toNumber(value: Numeric): number {
  return toFloat(readRatio(value));
}
