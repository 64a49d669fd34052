/** What is worth knowing about any failure, whether or not it has a cause. */
import type { Finding, Findings } from "../certificate/findings.js";
import { stepInFloats } from "../certificate/float-step.js";
import { largestMagnitude } from "../exact/float.js";
import { decimalText } from "../exact/print.js";
import { compare, divide, min, multiply, ONE, shift, subtract } from "../exact/ratio.js";
import { somePair } from "../model/graph.js";
import { statesTaking } from "../question/policy.js";
import type { Question } from "../question/question.js";
import type { Diagnosis } from "./diagnosis.js";
import { failingNumbers, isFixedPoint } from "./evidence.js";

/** Each is left out where it has no meaning. */
interface Observations {
  /** The largest error over the largest optimal value. */
  readonly relativeError?: number;
  /** The states where the policy is plainly not greedy for the claim's own values. */
  readonly notGreedy?: readonly number[];
  /** A next step that suits the claim and its causes, as a sentence. */
  readonly advice?: string;
}

function notGreedyStates(question: Question): number[] | undefined {
  const { table, values, policy, greedy } = question;
  if (!values || !policy || greedy || !isFixedPoint(question)) return undefined;
  const { q, rounding } = stepInFloats(table, values.floats);
  return statesTaking(table, policy, (taken) =>
    somePair(
      table,
      table.state[taken],
      (other) => q[taken] - q[other] > rounding(taken) + rounding(other),
    ),
  );
}

/** The stopping rule with which value iteration meets the tolerance, as the end of a sentence. */
function stoppingRule(question: Question): string | undefined {
  const { table, tolerance, policyTolerance, policy } = question;
  const { discount } = table;
  // After a change of δ the values are within γδ/(1 − γ), and their greedy policy loses at most twice that.
  const allowed = policy
    ? min(tolerance.absolute, shift(policyTolerance.absolute, -1))
    : tolerance.absolute;
  const product = multiply(allowed, subtract(ONE, discount));
  if (!isFixedPoint(question) || product.num === 0n || discount.num === 0n) return undefined;
  const threshold = decimalText(divide(product, discount), 2, "down");
  return `must go on until no value changes by more than ${threshold}.`;
}

/** More sweeps are advised only where they could help: not for another model's answer, nor for a learned table. */
function adviceOn(
  question: Question,
  findings: Findings,
  diagnoses: readonly Diagnosis[],
  notGreedy: readonly number[] = [],
): string | undefined {
  const rule = stoppingRule(question);
  const [cause] = diagnoses;
  if (cause?.code === "stopped-early" || cause?.code === "constant-offset")
    return rule && `For this tolerance, value iteration ${rule}`;
  if (cause) return undefined;
  if (findings.q?.verdict === "fail" && !question.values) {
    return (
      "A table that was learned from samples is seldom this accurate, even where its policy is good. " +
      "To judge only the policy, pass --judge policy."
    );
  }
  if (findings.values?.verdict === "pass" && notGreedy.length > 0) return undefined;
  return question.values && rule && `If the values come from value iteration, it ${rule}`;
}

/** Whether a failure's size is known so roughly that an estimate of it would mislead. */
export function isRoughlyKnown({ verdict, lower, upper }: Finding): boolean {
  return verdict === "fail" && compare(upper, shift(lower, 1)) > 0;
}

/** Measures a failure, given the causes that were found for it. */
export function observe(
  question: Question,
  findings: Findings,
  diagnoses: readonly Diagnosis[],
): Observations {
  const failing = question.criterion === "average" ? undefined : failingNumbers(question, findings);
  const relativeError =
    failing && !isRoughlyKnown(failing.finding)
      ? failing.finding.approximate(failing.finding.worst) / largestMagnitude(failing.optimum)
      : NaN;
  const notGreedy = notGreedyStates(question);
  return {
    relativeError: relativeError > 0 && relativeError < Infinity ? relativeError : undefined,
    notGreedy,
    advice: adviceOn(question, findings, diagnoses, notGreedy),
  };
}
