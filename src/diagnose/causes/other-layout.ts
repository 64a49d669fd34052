import type { Cause } from "../case.js";
import { fitsOtherModel } from "../other-model.js";

/** The claim passes if the array of transitions has its indices in another order. */
export const otherLayout: Cause = (failure) => {
  const { model, question, passes } = failure;
  for (const [layout, read] of question.actionTable ? [] : (model.otherLayouts ?? [])) {
    const other = { ...question, table: { ...read(), discount: question.table.discount } };
    const fit =
      other.table.pairCount === question.table.pairCount && fitsOtherModel(failure, () => other);
    if (!fit || !passes(other)) continue;
    const message = (): string =>
      "The claim passes if the axes of the transition array are read in another order, which its shape allows. " +
      `Most likely the solver uses that order. Verify with --layout ${layout}.`;
    return { code: "other-layout", ...fit, message };
  }
  return undefined;
};
