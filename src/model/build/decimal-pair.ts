/**
 * The exact numbers of a pair as text, straight from the decimals that it was written in. A large
 * certificate is written several times as fast this way as through `exactPair`.
 */
import type { DecimalPair } from "../table.js";
import type { NumberColumn } from "./number-column.js";
import { SIMPLE_DENOMINATOR } from "./repair.js";
import type { Written } from "./written.js";

const DECIMAL = /^-?\d+(\.\d+)?$/;
const BELOW_ONE = /^0\.\d+$/;
const SIMPLE = Number(SIMPLE_DENOMINATOR);
/** Repair's distance of 1e-15, with room for the roundings in a number below 1 and in the test. */
const MARGIN = 4e-15;

/**
 * True only if repair cannot take x for a simple fraction. Whatever the quotients, neighbours p/q and
 * P/Q of this recurrence have |pQ − Pq| = 1, so any fraction between them has a denominator of at least q + Q.
 */
function isFarFromSimple(x: number): boolean {
  let lastP = 1;
  let lastQ = 0;
  let p = 0;
  let q = 1;
  for (let rest = x; q + lastQ <= SIMPLE;) {
    const quotient = Math.floor(1 / rest);
    if (!(quotient >= 1 && quotient < 1e9)) return false;
    rest = 1 / rest - quotient;
    const nextP = quotient * p + lastP;
    const nextQ = quotient * q + lastQ;
    lastP = p;
    lastQ = q;
    p = nextP;
    q = nextQ;
  }
  return x - Math.min(p / q, lastP / lastQ) > MARGIN && Math.max(p / q, lastP / lastQ) - x > MARGIN;
}

/** True only if the exact row is these numbers over their sum. */
function isOverItsSum(column: NumberColumn, from: number, to: number): boolean {
  for (let k = from; k < to; k++) if (isFarFromSimple(column.floats[k])) return true;
  return column.plainlySumToOne(from, to);
}

/** Gives nothing for a pair that stops, pays by outcome, or has a number in any other form. */
export function decimalPair(
  written: Written,
  pair: number,
  isReward: boolean,
  place?: Int32Array,
): DecimalPair | undefined {
  const from = written.from.values[pair];
  const to = written.to.values[pair];
  const payoff = written.payoff.numeral(pair) ?? "";
  if (from === to || from < written.outcomePayoff.length || !DECIMAL.test(payoff)) return undefined;
  const next: number[] = [];
  const probabilities: string[] = [];
  for (let k = from; k < to; k++) {
    if (written.probability.floats[k] === 0) continue;
    const numeral = written.probability.numeral(k) ?? "";
    const state = written.next.values[k];
    if (state < 0 || !BELOW_ONE.test(numeral)) return undefined;
    next.push(place ? place[state] : state);
    probabilities.push(numeral);
  }
  if (!isOverItsSum(written.probability, from, to)) return undefined;
  return { payoff, isReward, next, probabilities };
}
