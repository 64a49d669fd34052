/** The total at a discount of 1. It is the optimal bias, provided that the optimal gain is 0. */
import { biasOptimality } from "../../certificate/gain-and-bias.js";
import { lend } from "../../certificate/gate.js";
import { residualOf } from "../../certificate/residual.js";
import { judgeTotalInFloats, reachedInfinities } from "../../certificate/total-bounds.js";
import { option, say } from "../../common/wording.js";
import { compare, ONE, ZERO } from "../../exact/ratio.js";
import { PLAIN_FORM } from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import { checkAgainst, provedGainAndBias } from "../average/proved.js";
import type { Criterion } from "../criterion.js";
import { bracketTotal } from "./bracket.js";
import { cancellingNotes, requireFiniteTotal } from "./finite.js";

/** `--discount 1`. */
export const TOTAL: Criterion = {
  pose(model) {
    const { table, notes } = model;
    if (compare(table.discount, ONE) !== 0) return undefined;
    return { criterion: "total", form: PLAIN_FORM, model, table, notes };
  },
  solve({ model, table, actionTable }, options) {
    const optimum = provedGainAndBias(table, options);
    requireFiniteTotal(model, optimum, actionTable ? "the policy's" : "the optimal");
    const notes = cancellingNotes(model, table, optimum);
    const optimality = biasOptimality(table, optimum);
    return {
      ...optimum,
      gain: undefined,
      values: optimum.bias,
      optimality,
      method: "accelerated",
      notes,
    };
  },
  evaluate({ table }, [policy], options) {
    const { gain, bias } = provedGainAndBias(underPolicy(table, policy), options);
    return { values: bias, infinite: Int8Array.from(gain, (x) => compare(x, ZERO)) };
  },
  check: (problem, solution, options) =>
    checkAgainst(TOTAL.solve(problem, options), problem, solution, options),
  judge: {
    byFloats: (question, options) =>
      judgeTotalInFloats(question, (table, near, accuracy) =>
        bracketTotal(lend(table), near, options, accuracy),
      ),
    unboundedStates: reachedInfinities,
    limitOfBounds:
      "at a discount of 1, bounds need a model in which going on for ever costs without bound, and " +
      "that could not be proved here",
  },
  residual: residualOf,
  canLoop: true,
  words: {
    subject: () => "the undiscounted total",
    flags: say`${option("discount", 1)}, and no flag for another criterion`,
    proof: "The values are proved optimal, and so is the policy.",
  },
};
