import { underPolicy } from "../../question/under-policy.js";
import { numbersAlone, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { fitsOtherModel } from "../other-model.js";

/** The values are those of the claimed policy, which is not optimal. */
export const valuesOfClaimedPolicy: Cause = (failure) => {
  const { question, findings } = failure;
  const { table, policy, values, form } = question;
  const loses = findings.optimal === false || (findings.loss?.lower.num ?? 0n) > 0n;
  if (!policy || !values || !loses || findings.values?.verdict !== "fail" || form.stages)
    return undefined;
  const other = { ...numbersAlone(question), table: underPolicy(table, policy), q: undefined };
  const fit = fitsOtherModel(failure, () => other);
  const explain = (): Explanation => ({
    observed: "The values are those of the claimed policy, which is not optimal.",
    guess: "Policy evaluation works, but policy improvement stopped too soon.",
    advice: "Check its stopping rule.",
    rerun: question.q
      ? undefined
      : failure.passes(other) &&
        "With --evaluate, which judges them as that policy's values, they pass.",
  });
  return fit && { code: "values-of-claimed-policy", ...fit, explain };
};
