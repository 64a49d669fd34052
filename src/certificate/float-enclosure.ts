/** The bounds of enclosure.ts in doubles, widened by a proved bound on every rounding. */
import { largestMagnitude, toFloat } from "../exact/float.js";
import { ONE, subtract } from "../exact/ratio.js";
import { endComponents, restingStates } from "../model/graph.js";
import type { Table } from "../model/table.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { above, below, roundingBound, TINY } from "./rounding.js";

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
  const [lows, highs] = [new Float64Array(own.length), new Float64Array(own.length)];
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

/** centre + low ≤ v* ≤ centre + high. */
export interface FloatEnclosure extends FloatStep {
  readonly centre: Float64Array;
  readonly low: number;
  readonly high: number;
  /** A lower bound on ‖δ‖, and so on (1 + γ) · ‖centre − v*‖, and a state where δ is that large. */
  readonly residual: number;
  readonly residualState: number;
}

/** Returns nothing if the numbers are too large for doubles. */
export function encloseInFloats(table: Table, guess: Float64Array): FloatEnclosure | undefined {
  requireUnchanged(table);
  const centre = ownCopy(table, guess);
  const step = stepInFloats(table, centre);
  const { lows, highs } = gapsOf(table, step, centre);
  let least = table.mayStop ? 0 : Infinity;
  let most = table.mayStop ? 0 : -Infinity;
  let [residual, residualState] = [0, 0];
  for (let state = 0; state < centre.length; state++) {
    least = Math.min(least, lows[state]);
    most = Math.max(most, highs[state]);
    const size = Math.max(lows[state], -highs[state]);
    if (size > residual) [residual, residualState] = [size, state];
  }

  const remainder = toFloat(subtract(ONE, table.discount));
  const [low, high] = [below(least / remainder), above(most / remainder)];
  // Math.min and Math.max pass NaN on, so any overflow above shows here.
  const size = largestMagnitude(centre) + Math.abs(low) + Math.abs(high);
  if (!(size < 1e300 && remainder > TINY)) return undefined;
  return { ...step, centre, low, high, residual, residualState };
}

/** A lower bound on c(a) + P(a)·x that needs no rounding: the least value that a free pair leads to. */
export function floorOf(
  { costSize, stops, firstEntry, next }: Table,
  pair: number,
  x: Float64Array,
): number {
  if (costSize[pair] !== 0) return -Infinity;
  let least = stops[pair] ? 0 : Infinity;
  for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) least = Math.min(least, x[next[k]]);
  return least;
}

/**
 * Whether no slack at x is negative, and whoever goes on for ever without resting takes pairs of
 * positive slack again and again. Where values are level, rounding hides the sign of a slack. But a
 * free pair that leads to no lower value has a slack of at least 0, and that takes no arithmetic.
 */
function isBelowOptimum(table: Table, x: Float64Array, resting: Uint8Array): boolean {
  const { q, rounding } = stepInFloats(table, x);
  const level = new Uint8Array(table.pairCount);
  for (let pair = 0; pair < table.pairCount; pair++) {
    const state = table.state[pair];
    const slack = q[pair] - x[state];
    if (resting[state] || (slack > rounding(pair) && slack < Infinity)) continue;
    if (!(floorOf(table, pair, x) >= x[state])) return false;
    level[pair] = 1;
  }
  return (
    !level.includes(1) || !endComponents(table, (pair) => level[pair] === 1).lasting.includes(1)
  );
}

/**
 * The same bounds at a discount of 1, from a vector on each side. Both are 0 in the resting states,
 * which are worth 0. `under` must pass the test above. Then a policy that can go on for ever without
 * resting pays without bound, and one that ends pays at least `under`. And every other state must
 * have a pair of negative slack at `over`. The policy of those pairs cannot go on for ever, for it
 * would then gain without bound, so it pays at most `over`. Returns nothing if either fails.
 */
export function encloseTotal(
  table: Table,
  ...guesses: readonly [under: Float64Array, over: Float64Array]
): FloatEnclosure | undefined {
  requireUnchanged(table);
  const [under, over] = guesses.map((guess) => ownCopy(table, guess));
  const resting = restingStates(table);
  const { highs } = gapsOf(table, stepInFloats(table, over), over);
  const holds = (rests: number, i: number): boolean =>
    rests ? under[i] === 0 && over[i] === 0 : highs[i] < 0;
  if (!resting.every(holds) || !isBelowOptimum(table, under, resting)) return undefined;

  const centre = under.map((x, i) => (x + over[i]) / 2);
  const radius = above(centre.reduce((most, x, i) => Math.max(most, over[i] - x, x - under[i]), 0));
  if (!(largestMagnitude(centre) + radius < 1e300)) return undefined;
  return {
    ...stepInFloats(table, centre),
    centre,
    low: -radius,
    high: radius,
    residual: 0,
    residualState: 0,
  };
}
