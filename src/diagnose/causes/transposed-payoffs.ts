import { gather } from "../../model/column.js";
import { costOf } from "../../model/table.js";
import { withCosts } from "../../model/variants.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { calledOptimal, fitsOtherModel } from "../other-model.js";

/** The claim is optimal with the table of payoffs transposed, where there are as many actions as states. */
export const transposedPayoffs: Cause = (failure) => {
  const { table } = failure.question;
  const { stateCount: size, action, state } = table;
  if (table.pairCount !== size * size || !action.every((u, pair) => u === pair % size))
    return undefined;
  const mirror = action.map((u, pair) => u * size + state[pair]);
  const cost = gather(table.cost, mirror);
  const costSize = gather(table.costSize, mirror);
  const other = withCosts(table, (pair) => costOf(table, mirror[pair]), cost, costSize);
  const fit = fitsOtherModel(failure, () => ({ ...failure.question, table: other }));
  const explain = (): Explanation => ({
    observed: `${calledOptimal(failure)} with the table of payoffs transposed.`,
    guess: "States were taken for actions, since there are as many of each.",
    advice: "Transpose it, in the solver or in the file.",
  });
  return fit && { code: "transposed-payoffs", ...fit, explain };
};
