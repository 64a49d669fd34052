/** The judgement of exact-judge.ts in doubles, with every bound rounded outwards. */
import { fromFloat, largestMagnitude, toFloat } from "../exact/float.js";
import { add, max, negate, subtract } from "../exact/ratio.js";
import type { Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { reaches, supportOf, type ExactPolicy } from "../question/policy.js";
import type { Question, Tolerance } from "../question/question.js";
import { around, sizeOf } from "./exact-judge.js";
import { NO_LOSS, type Finding, type Findings, type Interval } from "./findings.js";
import { stepInFloats, type FloatEnclosure, type FloatStep } from "./float-enclosure.js";
import { above, below } from "./rounding.js";

/** Each true value lies within `radius` of centre + offset. */
export interface Ball {
  readonly centre: Float64Array;
  readonly offset: number;
  readonly radius: number;
  /** Where some values are known far more closely than others: how much further each may lie. */
  readonly radii?: Float64Array;
}

function ballOf({ centre, low, high }: FloatEnclosure): Ball {
  const radius = above((high - low) / 2, Math.abs(low) + Math.abs(high));
  return { centre, offset: (low + high) / 2, radius };
}

/** One entry of a ball, in exact numbers. */
export function intervalIn({ centre, offset, radius, radii }: Ball, index: number): Interval {
  const reach = add(fromFloat(radius), fromFloat(radii?.[index] ?? 0));
  return around(add(fromFloat(centre[index]), fromFloat(offset)), [negate(reach), reach]);
}

/** Bounds |found − optimal| in every state. Returns nothing if that overflows. */
export function compareBalls(
  found: Ball,
  optimal: Ball,
  tolerance: Tolerance,
): Finding | undefined {
  const absolute = toFloat(tolerance.absolute);
  const relative = toFloat(tolerance.relative);
  const offset = found.offset - optimal.offset;
  const offsets = Math.abs(found.offset) + Math.abs(optimal.offset);
  let lower = 0;
  let upper = 0;
  const { only } = tolerance;
  let worst = only?.[0] ?? 0;
  let worstError = 0;
  let failed = false;
  let undecided = false;
  for (let k = 0; k < (only ?? found.centre).length; k++) {
    const i = only ? only[k] : k;
    const doubt = optimal.radius + (optimal.radii?.[i] ?? 0);
    const radius = found.radius + (found.radii?.[i] ?? 0) + doubt;
    const size = Math.abs(found.centre[i]) + Math.abs(optimal.centre[i]) + offsets + radius;
    const error = Math.abs(found.centre[i] - optimal.centre[i] + offset);
    const least = below(error - radius, size);
    const most = above(error + radius, size);
    const value = Math.abs(optimal.centre[i] + optimal.offset);
    const sure = below(absolute + below(relative) * Math.max(below(value - doubt, size), 0));
    const fails = least > above(absolute + above(relative) * above(value + doubt, size));
    if (!(most <= sure)) undecided = true;
    if (fails === failed ? most > worstError : fails) {
      worst = i;
      worstError = most;
    }
    if (fails) failed = true;
    lower = Math.max(lower, least);
    upper = Math.max(upper, most);
  }
  if (!Number.isFinite(upper)) return undefined;
  const approximate = (i: number): number => Math.abs(found.centre[i] - optimal.centre[i] + offset);
  return {
    verdict: failed ? "fail" : undecided ? "undecided" : "pass",
    lower: fromFloat(lower),
    upper: fromFloat(upper),
    worst,
    bounds(i) {
      const [[a, b], [c, d]] = [intervalIn(found, i), intervalIn(optimal, i)];
      return sizeOf([subtract(a, d), subtract(b, c)]);
    },
    estimate: (i) => fromFloat(approximate(i)),
    approximate,
    optimal: (i) => fromFloat(optimal.centre[i] + optimal.offset),
    optimalFloats: () => optimal.centre.map((x) => x + optimal.offset),
  };
}

/** q*(a) − q*(b) is within high − low, and the two roundings, of the computed q(a) − q(b). */
export function judgeActionsInFloats(
  { firstPair, stateCount }: Table,
  { q, rounding, low, high }: FloatEnclosure,
  policy: ExactPolicy,
): Pick<Findings, "optimal" | "suboptimalStates"> {
  const width = above(high - low);
  const suboptimalStates: number[] = [];
  let proved = true;
  /** 2 if another pair is surely better, 1 if one may be, and 0 if all are surely worse. */
  const doubtOf = (state: number, taken: number): number => {
    let doubt = 0;
    for (let other = firstPair[state]; other < firstPair[state + 1]; other++) {
      if (other === taken) continue;
      const margin = above(width + rounding(taken) + rounding(other));
      if (q[taken] - q[other] > margin) return 2;
      if (!(q[other] - q[taken] > margin)) doubt = 1;
    }
    return doubt;
  };
  for (let state = 0; state < stateCount; state++) {
    const doubt =
      policy.mixtures.size === 0
        ? doubtOf(state, policy.pairs[state])
        : supportOf(firstPair[state], state, policy).reduce(
            (most, a) => Math.max(most, doubtOf(state, a)),
            0,
          );
    if (doubt === 0 || !reaches(policy, state)) continue;
    if (doubt === 2) suboptimalStates.push(state);
    proved = false;
  }
  return { optimal: suboptimalStates.length > 0 ? false : proved || null, suboptimalStates };
}

/** q*(a) is within γ · max(|low|, |high|), and its rounding, of the computed q(a). */
export function actionValueBall({ q, rounding }: FloatStep, low: number, high: number): Ball {
  const mostRounding = q.reduce((most, _, pair) => Math.max(most, rounding(pair)), 0);
  return { centre: q, offset: 0, radius: above(Math.max(-low, high) + mostRounding) };
}

/** A claimed number is within one rounding of its double, which compareBalls allows for. */
export function pointBall({ floats }: Claimed): Ball {
  return { centre: floats, offset: 0, radius: 0 };
}

/** Returns nothing if doubles cannot hold some part of the question. */
export function judgeInFloats(
  { table, actionTable, tolerance, policyTolerance, values, q, policy }: Question,
  optimum: FloatEnclosure,
  ofPolicy: (policy: ExactPolicy) => FloatEnclosure | undefined,
): Findings | undefined {
  const optimal = ballOf(optimum);
  const actions = policy
    ? judgeActionsInFloats(table, optimum, policy)
    : { optimal: null, suboptimalStates: [] };
  const own = policy && !actions.optimal ? ofPolicy(policy) : undefined;
  const step = q && actionTable ? stepInFloats(actionTable, optimum.centre) : optimum;
  const findings = {
    values: values && compareBalls(pointBall(values), optimal, tolerance),
    q: q && compareBalls(pointBall(q), actionValueBall(step, optimum.low, optimum.high), tolerance),
    loss: actions.optimal ? NO_LOSS : own && compareBalls(ballOf(own), optimal, policyTolerance),
    ...actions,
    optimum: (state: number) => intervalIn(optimal, state),
    radius: fromFloat(optimal.radius),
  };
  const lost = (values && !findings.values) || (q && !findings.q) || (policy && !findings.loss);
  return lost ? undefined : findings;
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
