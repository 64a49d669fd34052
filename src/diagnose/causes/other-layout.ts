import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { fitsOtherModel } from "../other-model.js";

/** The claim passes if the array of transitions has its indices in another order. */
export const otherLayout: Cause = (failure) => {
  const { model, question, passes } = failure;
  for (const [layout, read] of question.actionTable ? [] : (model.otherLayouts ?? [])) {
    const other = { ...question, table: { ...read(), discount: question.table.discount } };
    const fit =
      other.table.pairCount === question.table.pairCount && fitsOtherModel(failure, () => other);
    if (!fit || !passes(other)) continue;
    const explain = (): Explanation => ({
      observed:
        "The claim passes if the axes of the transition array are read in another order, which its shape allows.",
      guess: "The solver uses that order.",
      advice: "Give the solver and the judge the same order.",
      rerun: `With --layout ${layout}, the claim passes.`,
    });
    return { code: "other-layout", ...fit, explain };
  }
  return undefined;
};
