import type { Cause } from "../case.js";
import { fitsOtherModel, subjectOf } from "../other-model.js";

/** The claim is optimal if a terminated transition carries on. */
export const ignoredTermination: Cause = (failure) => {
  const { question } = failure;
  if (!question.table.endless || question.actionTable) return undefined;
  const fit = fitsOtherModel(failure, {
    ...question,
    table: { ...question.table.endless(), discount: question.table.discount },
  });
  const message = (): string =>
    `${subjectOf(failure)} optimal if a terminated transition carries on. Most likely that flag was ` +
    "not read. Leave the next state's value out of such a transition.";
  return fit && { code: "ignored-termination", ...fit, message };
};
