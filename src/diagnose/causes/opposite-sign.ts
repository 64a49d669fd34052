import { negated } from "../../question/numbers.js";
import { truthOf } from "../../question/question.js";
import { numbersAlone, withNumbers, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { subjectOf } from "../other-model.js";

/** The numbers are the optimal ones, negated. */
export const oppositeSign: Cause = (failure) => {
  const { evidence, numbersFail, question, failing, passes } = failure;
  if (!numbersFail) return undefined;
  if (failing && question.form.stages) {
    // Judging every stage again is costly, so first see whether negating helps the worst number.
    const { numbers, optimum, finding } = failing;
    if (!(numbers.floats[finding.worst] * optimum[finding.worst] < 0)) return undefined;
  }
  const unexplained = evidence
    ? evidence.leftByMultiple(-1)
    : passes(withNumbers(numbersAlone(question), negated)) && 0;
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} the ${truthOf(failure.question)} ones with the opposite sign.`,
    guess: "Costs were reported as rewards, or the reverse.",
    advice: "Negate them.",
  });
  return unexplained === undefined
    ? undefined
    : {
        code: "opposite-sign",
        unexplained,
        freedom: 0,
        supersedes: ["scaled", "other-layout"],
        explain,
      };
};
