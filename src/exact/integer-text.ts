/**
 * The decimal digits of many long integers. Like V8, this halves each number at a power of ten, again
 * and again. Unlike V8, it keeps those powers and their reciprocals from one number to the next.
 */
import { remembering } from "../common/data.js";
import { bitLength } from "./integer.js";

/** Up to this many digits, `toString` is as quick. */
export const PLAIN_DIGITS = 300;

/** Splits a number below 10^(2·digits) into its quotient and remainder by 10^digits. */
type Split = (x: bigint) => readonly [high: bigint, low: bigint];

/** Barrett's division. Each rounding is downwards, so the quotient starts low, by 2 at most. */
function splitAt(digits: number): Split {
  const twos = BigInt(digits);
  const fives = 5n ** twos;
  const power = fives << twos;
  const bits = BigInt(bitLength(power));
  const reciprocal = (1n << (2n * bits)) / power;
  const before = bits - 1n;
  const after = bits + 1n;
  return (x) => {
    let high = ((x >> before) * reciprocal) >> after;
    let low = x - ((high * fives) << twos);
    for (; low >= power; low -= power) high++;
    return [high, low];
  };
}

/** At least half of `digits`, rounded up so that numbers of like length share their splits. */
function half(digits: number): number {
  const unit = 1 << (26 - Math.clz32(digits));
  return Math.ceil(digits / 2 / unit) * unit;
}

/** A function that gives the same text as `String`, and is quicker when called on many long numbers. */
export function integerPrinter(): (x: bigint) => string {
  const splitter = remembering(splitAt);

  /** x < 10^most, padded with zeros to `least` digits. */
  const text = (x: bigint, most: number, least: number): string => {
    if (most <= PLAIN_DIGITS) return x.toString().padStart(least, "0");
    const digits = half(most);
    const parts = splitter(digits)(x);
    return text(parts[0], most - digits, least - digits) + text(parts[1], digits, digits);
  };

  return (x) => {
    const most = Math.ceil(bitLength(x) * 0.30103);
    return x < 0n ? `-${text(-x, most, 0)}` : text(x, most, 0);
  };
}
