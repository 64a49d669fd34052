/** The long-run average: the optimal gain, and among the policies that attain it, the optimal bias. */
import { gainOptimality } from "../../certificate/gain-and-bias.js";
import { option } from "../../common/wording.js";
import { ONE } from "../../exact/ratio.js";
import { PLAIN_FORM, type ClaimForm } from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Criterion } from "../criterion.js";
import { SHARES } from "../occupancy/index.js";
import { setAside } from "../set-aside.js";
import { GAIN_TERMS } from "../terms.js";
import { byFloats, refutesAtOnce } from "./by-floats.js";
import { checkAgainst, provedGainAndBias } from "./proved.js";

/** `--average`. */
export const AVERAGE: Criterion = {
  pose(model, { average }) {
    if (!average) return undefined;
    const table = { ...model.table, discount: ONE };
    const notes = [...model.notes, ...setAside(model, "the average")];
    const form: ClaimForm = { ...PLAIN_FORM, parts: ["gain", "values", "policy"] };
    return { criterion: "average", form, model, table, notes };
  },
  solve({ table }, options) {
    const optimum = provedGainAndBias(table, options);
    const optimality = gainOptimality(optimum);
    return { ...optimum, values: optimum.bias, optimality, method: "accelerated" };
  },
  evaluate: ({ table }, [policy], options) => ({
    values: provedGainAndBias(underPolicy(table, policy), options).gain,
  }),
  check: (problem, solution, options) =>
    checkAgainst(AVERAGE.solve(problem, options), problem, solution, options),
  judge: {
    refutesAtOnce,
    byFloats,
    limitOfBounds:
      "bounds on the average need numbers that fit in doubles and, to judge relative values, " +
      "a model with one end component, so that every state has the same gain",
  },
  // Relative values are judged by their residual.
  residual: (_, { values }) => values && { ...values, state: values.worst },
  occupancy: SHARES,
  words: {
    terms: GAIN_TERMS,
    subject: () => "the long-run average",
    flags: option("average", true),
    proof: "The gain and the bias are proved optimal, and so is the policy.",
    ignoresDiscount: true,
  },
};
