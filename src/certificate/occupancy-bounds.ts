/**
 * Bounds in doubles on the occupancies of occupancy.ts. A small residual proves nothing alone, so each
 * bound also takes a guess of how far a residual can spread, and checks that guess.
 */
import { largestMagnitude, toFloat, totalOf } from "../exact/float.js";
import { multiply, ONE, ZERO, type Ratio } from "../exact/ratio.js";
import { accuracyOf, NO_ACTION, type Table } from "../model/table.js";
import { withoutCosts } from "../model/variants.js";
import { chanceOf, type ExactPolicy } from "../question/policy.js";
import { exactBounds, floatBounds, type Bounds } from "./bounds.js";
import { stepInFloats } from "./float-step.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { above, below, TINY } from "./rounding.js";

/** μ + γ Pᵀx − x as computed, with a bound on the error in each entry. */
export interface Imbalance {
  readonly residual: Float64Array;
  readonly error: Float64Array;
}

/**
 * Each probability is within ε = accuracyOf(table), so the data move an entry by at most ε times the sum A
 * of the |x| that lead to it. With d such terms, the arithmetic has at most d + 5 roundings of numbers up to
 * A + |x| + μ, which counts one each in γ and μ. The bound has twice that, which covers its own rounding.
 */
export function imbalanceOf(table: Table, x: Float64Array, source?: Float64Array): Imbalance {
  const { firstEntry, next, probability } = table;
  const residual = new Float64Array(x.length);
  const error = new Float64Array(x.length);
  const terms = new Int32Array(x.length);
  for (let state = 0; state < x.length; state++) {
    for (let k = firstEntry[state]; k < firstEntry[state + 1]; k++) {
      residual[next[k]] += probability[k] * x[state];
      error[next[k]] += Math.abs(x[state]);
      terms[next[k]]++;
    }
  }
  const discount = toFloat(table.discount);
  const data = accuracyOf(table);
  for (let state = 0; state < x.length; state++) {
    const own = source?.[state] ?? 0;
    const size = error[state] + Math.abs(x[state]) + own;
    residual[state] = own + discount * residual[state] - x[state];
    error[state] = (data + (terms[state] + 10) * 2 ** -52) * size + TINY;
  }
  return { residual, error };
}

/** The greatest size that each entry of the true residual can have. */
export function sizesOf({ residual, error }: Imbalance): Float64Array {
  return residual.map((r, state) => above(Math.abs(r) + error[state]));
}

/**
 * Bounds on the discounted visits. If t·(w − γ Pᵀw) ≥ |μ + γ Pᵀx − x| in every state, the error of x is at
 * most t·w, because (I − γ Pᵀ)⁻¹ has no negative entry. Returns nothing if no such t is found for `spread`.
 */
export function encloseVisits(
  table: Table,
  source: Float64Array,
  guess: Float64Array,
  spread: Float64Array,
): Bounds | undefined {
  requireUnchanged(table);
  const centre = ownCopy(table, guess);
  const w = ownCopy(table, spread);
  const sizes = sizesOf(imbalanceOf(table, centre, source));
  const { residual, error } = imbalanceOf(table, w);
  let factor = 0;
  for (let state = 0; state < w.length; state++) {
    const margin = below(-residual[state] - error[state]);
    if (!(margin > 0)) return undefined;
    factor = Math.max(factor, sizes[state] / margin);
  }
  const radii = w.map((each) => above(above(factor) * each));
  if (!(largestMagnitude(radii) + largestMagnitude(centre) < 1e300)) return undefined;
  return floatBounds({ centre, offset: 0, radius: 0, radii });
}

/** More than the relative rounding in a sum over the most states that a model can have. */
const LONG_SUM = 2 ** -20;

/**
 * Bounds on the stationary distribution π of a chain that never stops. Let w be 0 at one state, the anchor,
 * and let w − Pw ≥ m > 0 in every other. With w ≥ 0, the expected steps to the anchor are at most w/m, so
 * there is one closed class. The solution of (I − P)h = e_j − π_j that is 0 at the anchor has |h| ≤ w/m, and
 * multiplying by x gives |x_j − π_j·Σx| ≤ Σ |Pᵀx − x|·w/m. Returns nothing if `steps` is no such w.
 */
export function encloseShares(
  table: Table,
  guess: Float64Array,
  anchor: number,
  steps: Float64Array,
): Bounds | undefined {
  requireUnchanged(table);
  const x = ownCopy(table, guess);
  const w = ownCopy(table, steps);
  if (table.stops.includes(1) || w[anchor] !== 0 || !w.every((each) => each >= 0)) return undefined;
  const { q, rounding } = stepInFloats(withoutCosts(table), w);
  let margin = 1;
  for (let state = 0; state < w.length; state++)
    if (state !== anchor) margin = Math.min(margin, w[state] - q[state] - rounding(state));
  const total = totalOf(x);
  if (!(margin > 0 && total > 0)) return undefined;

  const spread = totalOf(sizesOf(imbalanceOf(table, x)).map((size, state) => size * w[state]));
  const doubtOfTotal = (x.length + 2) * 2 ** -52 * totalOf(x.map(Math.abs));
  const centre = x.map((each) => each / total);
  const error = ((1 + LONG_SUM) * (spread / margin + doubtOfTotal)) / total;
  const radius = above(error, error + largestMagnitude(centre));
  return radius < 1e300 ? floatBounds({ centre, offset: 0, radius }) : undefined;
}

/** Bounds for each pair, from those for each state. A terminal state's one pair is no action, and has none. */
export function spreadOverPairs(table: Table, policy: ExactPolicy, ofStates: Bounds): Bounds {
  const chance = (pair: number): Ratio =>
    table.action[pair] === NO_ACTION ? ZERO : chanceOf(table, policy, pair);
  const { ball } = ofStates;
  if (!ball) {
    const exact = (pair: number): Ratio =>
      multiply(chance(pair), ofStates.at(table.state[pair])[0]);
    return exactBounds(table.pairCount, exact);
  }
  const centre = new Float64Array(table.pairCount);
  const radii = new Float64Array(table.pairCount);
  table.state.forEach((state, pair) => {
    const share = chance(pair);
    if (share.num === 0n) return;
    const visits = ball.centre[state] + ball.offset;
    const radius = ball.radius + (ball.radii?.[state] ?? 0);
    centre[pair] = share === ONE ? visits : toFloat(share) * visits;
    radii[pair] = above(radius, radius + Math.abs(visits));
  });
  return floatBounds({ centre, offset: 0, radius: 0, radii });
}
