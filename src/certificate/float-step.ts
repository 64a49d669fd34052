/** One step of Bellman's operator in doubles, with a proved bound on its rounding. */
import { largestMagnitude, toFloat } from "../exact/float.js";
import type { Table } from "../model/table.js";
import { ballAround, floatBounds, type Bounds } from "./bounds.js";
import { roundingBound, TINY } from "./rounding.js";

/** c(a) + γ P(a)·x for each pair, as computed, and a bound on the rounding in each. */
export interface FloatStep {
  readonly q: Float64Array;
  rounding(pair: number): number;
}

/** The proof of `roundingBound` counts the operations here. */
export function stepInFloats(table: Table, x: Float64Array): FloatStep {
  const { firstEntry, next, probability, cost } = table;
  const discount = toFloat(table.discount);
  const q = new Float64Array(table.pairCount);
  for (let pair = 0; pair < q.length; pair++) {
    let expected = 0;
    for (let k = firstEntry[pair], end = firstEntry[pair + 1]; k < end; k++)
      expected += probability[k] * x[next[k]];
    q[pair] = cost[pair] + discount * expected;
  }
  return { q, rounding: roundingBound(table, largestMagnitude(x)) };
}

/** Bounds on (Tx)_i − own_i in each state, where |own| is no larger than x. Any overflow gives NaN. */
export function gapsOf(
  { firstPair }: Table,
  { q, rounding }: FloatStep,
  own: Float64Array,
): { lows: Float64Array; highs: Float64Array } {
  const lows = new Float64Array(own.length);
  const highs = new Float64Array(own.length);
  for (let state = 0; state < own.length; state++) {
    let low = Infinity;
    let high = Infinity;
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
      const slack = q[pair] - own[state];
      // A sum can overflow on its way to a small slack, and Math.min would pass over the Infinity.
      const allowance = Number.isFinite(slack) ? rounding(pair) : NaN;
      low = Math.min(low, slack - allowance);
      high = Math.min(high, slack + allowance);
    }
    lows[state] = low;
    highs[state] = high;
  }
  return { lows, highs };
}

/** The action values, if the true values lie between x + low and x + high, where x made the step. */
export function steppedBounds(
  table: Table,
  { q, rounding }: FloatStep,
  low: number,
  high: number,
): Bounds {
  const discount = toFloat(table.discount);
  const underflow = TINY * Math.max(-low, high);
  // A row that may stop carries less of either end.
  const least = discount * (table.mayStop ? Math.min(low, 0) : low) - underflow;
  const most = discount * (table.mayStop ? Math.max(high, 0) : high) + underflow;
  const radii = new Float64Array(q.length);
  for (let pair = 0; pair < q.length; pair++) radii[pair] = rounding(pair);
  return floatBounds({ ...ballAround(q, least, most), radii });
}
