import { once } from "../../common/data.js";
import { criterionOf } from "../../criteria/index.js";
import { withNegatedCosts } from "../../model/variants.js";
import { greedyPolicy, negated } from "../../question/numbers.js";
import type { Question } from "../../question/question.js";
import { withNumbers, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { fitsOtherModel, SMALL_CHANCE, subjectOf } from "../other-model.js";
import { greatest } from "../update.js";

/** The claim is optimal if minimising and maximising are exchanged. */
export const oppositeObjective: Cause = (failure) => {
  const { model, question } = failure;
  const { table, q, greedy } = question;
  if (table.pairCount === table.stateCount) return undefined;
  const other = once((): Question => ({
    ...withNumbers(question, negated),
    ...criterionOf(question).opposite?.(question),
    table: withNegatedCosts(table),
    ...(q && greedy && { policy: greedyPolicy(table, negated(q)) }),
  }));
  const fit = fitsOtherModel(failure, other, { choose: greatest });
  if (!fit) return undefined;

  const opposite = model.objective === "minimize" ? "maximize" : "minimize";
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} optimal if the payoffs are ${opposite}d, but the model has them ${model.objective}d.`,
    guess: "The solver has min and max exchanged.",
    advice: "Correct the solver, or the model's objective.",
    rerun: failure.passes(other()) && `With --${opposite}, the claim passes.`,
  });
  // Among few policies, a solver that never improves its first one may hold the worst by chance.
  const manyPolicies = table.pairCount - table.stateCount >= -Math.log2(SMALL_CHANCE);
  return {
    code: "opposite-objective",
    ...fit,
    supersedes: manyPolicies ? ["values-of-claimed-policy"] : [],
    explain,
  };
};
