/** Why a claim fails. Each explanation is offered only after the claim has passed under it. */
import { worstVerdict, type Findings } from "../certificate/findings.js";
import type { Question } from "../certificate/question.js";
import { greedyPolicy, negated, shifted, type Claimed } from "../claim/numbers.js";
import { underPolicy } from "../claim/under-policy.js";
import { LimitError } from "../common/errors.js";
import { decimalText } from "../exact/print.js";
import {
  add,
  compare,
  magnitude,
  max,
  min,
  multiply,
  ONE,
  shift,
  subtract,
  type Ratio,
} from "../exact/ratio.js";
import { signed, type Model } from "../model/model.js";
import { withNegatedCosts, withTransposedCosts } from "../model/variants.js";
import { passes, type JudgeOptions } from "../verify/judge.js";
import { withoutTermination } from "./endless.js";

export interface Diagnosis {
  readonly code:
    | "constant-offset"
    | "opposite-sign"
    | "opposite-objective"
    | "transposed-payoffs"
    | "ignored-termination"
    | "values-of-claimed-policy"
    | "not-finite";
  readonly message: string;
}

/** The middle of the constants that may bring every value within tolerance, if there are any. */
function likelyOffset(
  { tolerance }: Question,
  values: Claimed,
  findings: Findings,
): Ratio | undefined {
  if (findings.values?.verdict !== "fail") return undefined;
  let [least, most]: (Ratio | undefined)[] = [];
  const doubt = multiply(findings.radius, add(ONE, tolerance.relative));
  for (let state = 0; state < values.floats.length; state++) {
    const optimal = findings.values.optimal(state);
    const gap = subtract(optimal, values.exact(state));
    const allowed = add(
      add(tolerance.absolute, doubt),
      multiply(tolerance.relative, magnitude(optimal)),
    );
    const [low, high] = [subtract(gap, allowed), add(gap, allowed)];
    [least, most] = [max(least ?? low, low), min(most ?? high, high)];
    if (compare(least, most) > 0) return undefined;
  }
  return least && most && shift(add(least, most), -1);
}

/** An explanation, and the question that must pass for it to be given. */
interface Suspicion extends Diagnosis {
  readonly test: Question;
}

function* aboutValues(model: Model, question: Question, findings: Findings): Generator<Suspicion> {
  const { table, tolerance, values, q, policy } = question;
  const offset = values && likelyOffset(question, values, findings);
  if (offset) {
    yield {
      code: "constant-offset",
      message:
        `The values pass once ${decimalText(signed(model, offset), 10)} is added to each. Value ` +
        "iteration leaves such an offset when it stops on the span of a sweep's changes.",
      test: { table, tolerance, values: shifted(values, offset) },
    };
  }
  yield {
    code: "opposite-sign",
    message: "The values pass once negated: costs were reported as rewards, or the reverse.",
    test: { table, tolerance, values: values && negated(values), q: q && negated(q) },
  };
  const loses = findings.optimal === false || (findings.loss?.lower.num ?? 0n) > 0n;
  if (values && policy && loses) {
    yield {
      code: "values-of-claimed-policy",
      message:
        "The values are right for the claimed policy, which is not optimal: the evaluation " +
        "works, and the improvement stopped too soon.",
      test: { table: underPolicy(table, policy), tolerance, values },
    };
  }
}

function* aboutModel({ objective }: Model, question: Question): Generator<Suspicion> {
  const { table, values, q } = question;
  const other = objective === "minimize" ? "maximize" : "minimize";
  yield {
    code: "opposite-objective",
    message: `The claim passes if the payoffs are ${other}d. The model has them ${objective}d.`,
    test: {
      ...question,
      table: withNegatedCosts(table),
      values: values && negated(values),
      q: q && negated(q),
      policy: q && question.greedy ? greedyPolicy(table, negated(q)) : question.policy,
    },
  };
  const transposed = withTransposedCosts(table);
  if (transposed) {
    yield {
      code: "transposed-payoffs",
      message: "The claim passes with the payoff table transposed: states were taken for actions.",
      test: { ...question, table: transposed },
    };
  }
  const endless = withoutTermination(table);
  if (endless) {
    yield {
      code: "ignored-termination",
      message: "The claim passes if a terminated transition carries on: that flag was ignored.",
      test: { ...question, table: endless },
    };
  }
}

export function diagnose(
  model: Model,
  question: Question,
  findings: Findings,
  options: JudgeOptions,
): Diagnosis[] {
  const valuesFail = worstVerdict([findings.values?.verdict, findings.q?.verdict]) === "fail";
  const suspicions = [
    ...(valuesFail ? aboutValues(model, question, findings) : []),
    ...aboutModel(model, question),
  ];
  const confirmed = suspicions.filter(({ test }) => {
    try {
      return passes(test, options);
    } catch (error) {
      // The verdict stands, so an explanation that is too costly to test is only left out.
      if (error instanceof LimitError) return false;
      throw error;
    }
  });
  return confirmed.map(({ code, message }) => ({ code, message }));
}
