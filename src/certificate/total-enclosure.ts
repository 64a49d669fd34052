/** Bounds on the optimal values at a discount of 1, from a guess on each side. */
import { largestMagnitude } from "../exact/float.js";
import { endComponents, restingStates } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { FloatEnclosure } from "./float-enclosure.js";
import { gapsOf, stepInFloats } from "./float-step.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { above } from "./rounding.js";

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
 * An enclosure from a vector on each side. Both are 0 in the resting states,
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
