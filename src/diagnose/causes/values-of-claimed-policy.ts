import { underPolicy } from "../../question/under-policy.js";
import { numbersAlone, type Cause } from "../case.js";
import { fitsOtherModel } from "../other-model.js";

/** The values are those of the claimed policy, which is not optimal. */
export const valuesOfClaimedPolicy: Cause = (failure) => {
  const { question, findings } = failure;
  const { table, policy, values, horizon } = question;
  const loses = findings.optimal === false || (findings.loss?.lower.num ?? 0n) > 0n;
  if (!policy || !values || !loses || findings.values?.verdict !== "fail" || horizon)
    return undefined;
  const other = { ...numbersAlone(question), table: underPolicy(table, policy), q: undefined };
  const fit = fitsOtherModel(failure, () => other);
  const message = (): string =>
    "The values are those of the claimed policy, which is not optimal. Most likely policy evaluation works, but " +
    `policy improvement stopped too soon. Check its stopping rule${failure.passes(other) && !question.q ? ", or verify with --evaluate if an evaluation is all that was meant" : ""}.`;
  return fit && { code: "values-of-claimed-policy", ...fit, message };
};
