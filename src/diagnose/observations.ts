/** What is worth knowing about any failure, whether or not it has a cause. */
import { statesTaking } from "../certificate/exact-judge.js";
import type { Findings } from "../certificate/findings.js";
import { stepInFloats } from "../certificate/float-enclosure.js";
import { stageOf, type Question } from "../certificate/question.js";
import { largestMagnitude, toFloat } from "../exact/float.js";
import {
  compare,
  divide,
  min,
  multiply,
  ONE,
  shift,
  subtract,
  type Ratio,
} from "../exact/ratio.js";
import { somePair } from "../model/graph.js";

export interface Observations {
  /** The largest error over the largest optimal value. */
  readonly relativeError?: number;
  /** The states where the policy is plainly not greedy for the claim's own values. */
  readonly notGreedy?: readonly number[];
  /** Value iteration is within the tolerance once no value changes by more than this. */
  readonly threshold?: Ratio;
}

function notGreedyStates({
  table,
  values,
  policy,
  greedy,
  horizon,
  hasGain,
}: Question): number[] | undefined {
  if (!values || !policy || greedy || horizon || hasGain) return undefined;
  const { q, rounding } = stepInFloats(table, values.floats);
  return statesTaking(table, policy, (taken) =>
    somePair(
      table,
      table.state[taken],
      (other) => q[taken] - q[other] > rounding(taken) + rounding(other),
    ),
  );
}

export function observe(question: Question, findings: Findings): Observations {
  const { horizon, hasGain, table, tolerance, policyTolerance, policy } = question;
  const failing = [findings.values, findings.q].find((part) => part?.verdict === "fail");
  const claimed =
    failing && stageOf(question, failing.stage)[failing === findings.q ? "q" : "values"];
  const optimum =
    failing &&
    claimed &&
    (failing.optimalFloats?.() ?? claimed.floats.map((_, i) => toFloat(failing.optimal(i))));
  const relativeError =
    optimum && !hasGain ? failing.approximate(failing.worst) / largestMagnitude(optimum) : NaN;

  // After a change of δ the values are within γδ/(1 − γ), and their greedy policy loses at most twice that.
  const allowed = policy
    ? min(tolerance.absolute, shift(policyTolerance.absolute, -1))
    : tolerance.absolute;
  const hasThreshold =
    !horizon && compare(table.discount, ONE) < 0 && allowed.num > 0n && table.discount.num > 0n;
  return {
    relativeError: Number.isFinite(relativeError) ? relativeError : undefined,
    notGreedy: notGreedyStates(question),
    threshold: hasThreshold
      ? divide(multiply(allowed, subtract(ONE, table.discount)), table.discount)
      : undefined,
  };
}
