import type { Question } from "../../certificate/question.js";
import { greedyPolicy, negated } from "../../claim/numbers.js";
import { negate } from "../../exact/ratio.js";
import { withNegatedCosts } from "../../model/variants.js";
import { withNumbers, type Cause } from "../case.js";
import { SMALL_CHANCE } from "../chance.js";
import { Evidence } from "../evidence.js";
import { fitsOtherModel, subjectOf } from "../other-model.js";

/** The claim is optimal if minimising and maximising are exchanged. */
export const oppositeObjective: Cause = (failure) => {
  const { model, question, evidence } = failure;
  const { table, q, greedy, horizon } = question;
  if (table.pairCount === table.stateCount) return undefined;
  const other: Question = {
    ...withNumbers(question, negated),
    table: withNegatedCosts(table),
    horizon: horizon && { ...horizon, terminalCosts: horizon.terminalCosts.map(negate) },
    ...(q && greedy && { policy: greedyPolicy(table, negated(q)) }),
  };
  const mirrored =
    evidence &&
    new Evidence(
      other.table,
      negated(evidence.numbers),
      evidence.optimum,
      evidence.doubt,
      evidence.byPair,
    );
  const fit = fitsOtherModel(
    failure,
    other,
    evidence && mirrored && mirrored.largestResidual / evidence.largestResidual,
  );
  if (!fit) return undefined;

  const opposite = model.objective === "minimize" ? "maximize" : "minimize";
  const message = (): string =>
    `${subjectOf(failure)} optimal if the payoffs are ${opposite}d, and the model has them ${model.objective}d. ` +
    `Most likely min and max are exchanged. Correct the solver${failure.passes(other) ? `, or pass --${opposite}, with which the claim passes` : ""}.`;
  // A solver that never improves may hold the worst policy by chance, if there are few.
  const manyPolicies = table.pairCount - table.stateCount >= -Math.log2(SMALL_CHANCE);
  return {
    code: "opposite-objective",
    ...fit,
    supersedes: manyPolicies ? ["values-of-claimed-policy"] : [],
    message,
  };
};
