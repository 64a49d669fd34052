/** The discounted total, for a discount below 1. Bellman's equation has one solution, the optimum. */
import { proveStep } from "../../certificate/bellman.js";
import { checkDiscounted } from "../../certificate/check-solution.js";
import { lend } from "../../certificate/gate.js";
import { residualOf } from "../../certificate/residual.js";
import { readCosts, readStoredActions } from "../../claim/stored.js";
import { option, say } from "../../common/wording.js";
import { solveAccelerated } from "../../numeric/accelerated.js";
import { PLAIN_FORM } from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Criterion } from "../criterion.js";
import { VISITS } from "../occupancy/index.js";
import { judge } from "./judge.js";
import { solveDiscounted } from "./solve.js";

/** The criterion when no other is asked for. */
export const DISCOUNTED: Criterion = {
  pose: (model) => ({
    criterion: "discounted",
    form: PLAIN_FORM,
    model,
    table: model.table,
    notes: model.notes,
  }),
  solve({ model, table }, options) {
    const found = solveDiscounted({ ...model, table: lend(table) }, options);
    return { ...found, signs: proveStep(table, found.values, found.values) };
  },
  inThePaper: true,
  evaluate({ table }, [policy], options) {
    const own = underPolicy(table, policy);
    const { values } = solveAccelerated(lend(own), options);
    proveStep(own, values, values);
    return { values };
  },
  check: ({ model }, solution) =>
    checkDiscounted(
      model,
      readCosts(model, "values", solution.values),
      readStoredActions(model, solution),
    ),
  judge,
  residual: residualOf,
  occupancy: VISITS,
  words: {
    subject: () => "the discounted total",
    flags: say`its own ${option("discount")}, and no flag for another criterion`,
    proof: "Bellman's equation holds exactly in every state.",
    greedyIsOptimal: true,
  },
};
