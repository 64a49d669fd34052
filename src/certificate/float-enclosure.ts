/** The bounds of enclosure.ts in doubles, widened by a proved bound on every rounding. */
import { fromFloat, largestMagnitude, toFloat } from "../exact/float.js";
import { max, ONE, subtract } from "../exact/ratio.js";
import type { Table } from "../model/table.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Question } from "../question/question.js";
import { judgeActions } from "./actions.js";
import { ballAround, floatBounds, type Bounds } from "./bounds.js";
import type { Findings } from "./findings.js";
import { gapsOf, stepInFloats, steppedBounds, type FloatStep } from "./float-step.js";
import { ownCopy, requireUnchanged } from "./gate.js";
import { judgeGreedily, type ActionFindings } from "./judge.js";
import { above, below, TINY } from "./rounding.js";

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
  let residual = 0;
  let residualState = 0;
  for (let state = 0; state < centre.length; state++) {
    least = Math.min(least, lows[state]);
    most = Math.max(most, highs[state]);
    const size = Math.max(lows[state], -highs[state]);
    if (size > residual) {
      residual = size;
      residualState = state;
    }
  }

  const remainder = toFloat(subtract(ONE, table.discount));
  const low = below(least / remainder);
  const high = above(most / remainder);
  // Math.min and Math.max pass NaN on, so any overflow above shows here.
  const size = largestMagnitude(centre) + Math.abs(low) + Math.abs(high);
  if (!(size < 1e300 && remainder > TINY)) return undefined;
  return { ...step, centre, low, high, residual, residualState };
}

/** The values that an enclosure holds. */
export function floatValueBounds({ centre, low, high }: FloatEnclosure): Bounds {
  return floatBounds(ballAround(centre, low, high));
}

/** What the action values of an enclosure prove of a policy. */
export function judgeActionsInFloats(
  table: Table,
  optimum: FloatEnclosure,
  policy: ExactPolicy,
): ActionFindings {
  return judgeActions(table, steppedBounds(table, optimum, optimum.low, optimum.high), policy);
}

/** Judges by an enclosure of the optimum. `evaluate` bounds a policy that is not proved optimal. */
export function judgeInFloats(
  question: Question,
  optimum: FloatEnclosure,
  evaluate: (policy: ExactPolicy) => Bounds | undefined,
): Findings | undefined {
  const { table, actionTable, policy } = question;
  const { centre, low, high } = optimum;
  const actionValues = (): Bounds =>
    actionTable
      ? steppedBounds(actionTable, stepInFloats(actionTable, centre), low, high)
      : steppedBounds(table, optimum, low, high);
  const proved = { optimum: floatValueBounds(optimum), actionValues };
  const actions = policy && judgeActionsInFloats(table, optimum, policy);
  return judgeGreedily(question, proved, actions, evaluate);
}

/** The claimed values' least error, if that surely fails by ‖v − v*‖ ≥ ‖δ‖ / (1 + γ) alone. */
export function refutingError(
  { tolerance }: Question,
  atClaim: FloatEnclosure,
): number | undefined {
  const { centre, low, high, residual } = atClaim;
  const size = largestMagnitude(centre);
  const largestOptimal = size + Math.max(-low, high);
  const allowed = toFloat(tolerance.absolute) + above(toFloat(tolerance.relative)) * largestOptimal;
  const least = below(residual / 2, residual + size);
  return least > above(allowed) ? least : undefined;
}

/** The findings, with the failure of the values that their residual proves where the bounds do not. */
export function withRefutation(
  question: Question,
  findings: Findings,
  atClaim: FloatEnclosure,
): Findings {
  const { values } = findings;
  const least = refutingError(question, atClaim);
  if (values?.verdict !== "undecided" || least === undefined) return findings;
  const lower = max(values.lower, fromFloat(least));
  return {
    ...findings,
    values: { ...values, verdict: "fail", lower, worst: atClaim.residualState },
  };
}
