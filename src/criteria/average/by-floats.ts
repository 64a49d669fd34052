/** Guesses of the relative values, from which the certificate bounds the gain. */
import { averageJudge } from "../../certificate/average-bounds.js";
import { verdictsOf, worstVerdict, type Findings } from "../../certificate/findings.js";
import type { WorkOptions } from "../../common/work.js";
import { largestMagnitude, toFloat, totalOf } from "../../exact/float.js";
import type { Table } from "../../model/table.js";
import { floatModelOf } from "../../numeric/float-model.js";
import { firstGuess, iteratePolicies } from "../../numeric/float-solve.js";
import { actionValue } from "../../numeric/kernels/action-value.js";
import { improveState } from "../../numeric/kernels/sweeps.js";
import type { Question } from "../../question/question.js";
import { underPolicy } from "../../question/under-policy.js";
import { GUESS_DISCOUNT } from "./gain-and-bias.js";

const MOST_CORRECTIONS = 4;
const MOST_ROUNDS = 40;
const ACCURACY = 2 ** -30;

/**
 * Better relative values than these. With each cost replaced by its slack at them, the gain is the same and
 * the relative values are what these lack. The optimum at a discount near 1 is close to those.
 */
function corrected(
  table: Table,
  relative: Float64Array,
  { onProgress }: WorkOptions,
): Float64Array {
  const model = floatModelOf(table);
  const { policy, values } = firstGuess(model);
  const gaps = relative.map(
    (own, state) => improveState(model, state, { values: relative, policy }) - own,
  );
  // Unless a row can stop, a constant may be taken from all costs or all values, to keep them small.
  const constantIn = (x: Float64Array): number => (table.mayStop ? 0 : totalOf(x) / x.length);
  const gain = constantIn(gaps);
  const cost = model.cost.map(
    (_, a) => actionValue(model, a, relative) - relative[table.state[a]] - gain,
  );
  const effort = { onProgress, rounds: MOST_ROUNDS };
  const slacks = { ...model, cost, discount: GUESS_DISCOUNT };
  iteratePolicies(slacks, { values, policy }, ACCURACY, effort);
  const level = constantIn(values);
  return relative.map((own, state) => own + (values[state] - level));
}

/** A claim that passes often does so by its own relative values. Any other deserves narrow bounds. */
export function byFloats(question: Question, options: WorkOptions): Findings | undefined {
  const { table, policy, values } = question;
  const judge = averageJudge(question);
  const ownTable = policy && underPolicy(table, policy);
  let relative = values?.floats ?? new Float64Array(table.stateCount);
  let ofPolicy = relative;
  let findings = judge?.(relative, ofPolicy);
  for (let done = 0; findings && done < MOST_CORRECTIONS; done++) {
    const verdicts = verdictsOf(findings);
    if (worstVerdict(verdicts) === "pass" || (done >= 2 && !verdicts.includes("undecided"))) break;
    relative = corrected(table, relative, options);
    if (ownTable) ofPolicy = corrected(ownTable, done === 0 ? relative : ofPolicy, options);
    findings = judge?.(relative, ofPolicy);
  }
  return findings;
}

/** Where there is one gain, relative values that pass imply nearly the same gain in every state. */
export function refutesAtOnce(question: Question): boolean {
  const { values, tolerance } = question;
  const findings =
    values && averageJudge({ ...question, policy: undefined })?.(values.floats, values.floats);
  const gain = findings?.optimum.at(0);
  if (!values || !findings || !gain) return false;
  const largestGain = Math.max(...gain.map((end) => Math.abs(toFloat(end))));
  const allowed = toFloat(tolerance.absolute) + toFloat(tolerance.relative) * largestGain;
  const rounding =
    2 ** -30 * (largestMagnitude(values.floats) + largestMagnitude(question.table.cost));
  return toFloat(findings.radius) > 2 * allowed + rounding;
}
