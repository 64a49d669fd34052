import { once } from "../../common/data.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { calledOptimal, fitsOtherModel } from "../other-model.js";

/** The claim is optimal if a terminated transition carries on. */
export const ignoredTermination: Cause = (failure) => {
  const { question } = failure;
  const { endless, discount } = question.table;
  if (!endless || question.actionTable) return undefined;
  const other = once(() => ({ ...question, table: { ...endless(), discount } }));
  const fit = fitsOtherModel(failure, other);
  const explain = (): Explanation => ({
    observed: `${calledOptimal(failure)} if the process carries on after a transition that is marked as terminated.`,
    guess: "The solver does not read that mark.",
    advice: "Leave the next state's value out of such a transition.",
  });
  return fit && { code: "ignored-termination", ...fit, explain };
};
