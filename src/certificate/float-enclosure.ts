/** The bounds of enclosure.ts in doubles, widened by a proved bound on every rounding. */
import { toFloat } from "../exact/float.js";
import { ONE, subtract } from "../exact/ratio.js";
import { actionValue } from "../kernels/action-value.js";
import { floatModelOf, largestMagnitude, roundingBound, TINY } from "../model/float-model.js";
import type { Table } from "../model/table.js";

/** Sixteen roundings' worth: more than any expression passed to `below` or `above` has. */
const SLOP = 2 ** -49;

/** A number at most x's exact value, if x was computed in a few steps from terms up to `size`. */
export function below(x: number, size: number = Math.abs(x)): number {
  return x - (size * SLOP + TINY);
}

export function above(x: number, size: number = Math.abs(x)): number {
  return x + (size * SLOP + TINY);
}

/** centre + low ≤ v* ≤ centre + high. */
export interface FloatEnclosure {
  readonly centre: Float64Array;
  /** c(a) + γ P(a)·centre for each pair, as computed. */
  readonly q: Float64Array;
  /** A bound on the rounding in q(a). */
  rounding(pair: number): number;
  readonly low: number;
  readonly high: number;
  /** A lower bound on ‖δ‖, and so on (1 + γ) · ‖centre − v*‖. */
  readonly residual: number;
}

/** Returns nothing if the numbers are too large for doubles. */
export function encloseInFloats(table: Table, centre: Float64Array): FloatEnclosure | undefined {
  const model = floatModelOf(table);
  const { firstPair } = model;
  const size = largestMagnitude(centre);
  const rounding = roundingBound(model, size);

  const q = new Float64Array(table.pairCount);
  let least = table.mayStop ? 0 : Infinity;
  let most = table.mayStop ? 0 : -Infinity;
  let residual = 0;
  for (let state = 0; state < centre.length; state++) {
    let gapLow = Infinity;
    let gapHigh = Infinity;
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
      const slack = (q[pair] = actionValue(model, pair, centre)) - centre[state];
      const allowance = rounding(pair);
      gapLow = Math.min(gapLow, slack - allowance);
      gapHigh = Math.min(gapHigh, slack + allowance);
    }
    least = Math.min(least, gapLow);
    most = Math.max(most, gapHigh);
    residual = Math.max(residual, gapLow, -gapHigh);
  }

  const remainder = toFloat(subtract(ONE, table.discount));
  const [low, high] = [below(least / remainder), above(most / remainder)];
  // Math.min and Math.max pass NaN on, so any overflow above shows here.
  if (!(size + Math.abs(low) + Math.abs(high) < 1e300 && remainder > TINY)) return undefined;
  return { centre, q, rounding, low, high, residual };
}
