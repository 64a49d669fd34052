/** The long-run average: the optimal gain, and among the policies that attain it, the optimal bias. */
import { judgeAverage } from "../../certificate/undiscounted-judge.js";
import { underPolicy } from "../../claim/under-policy.js";
import { counted } from "../../common/text.js";
import { ONE } from "../../exact/ratio.js";
import { exactSolveIsQuick } from "../../numeric/effort.js";
import { compareSolutionAndPolicy } from "../compare-solution.js";
import type { Criterion } from "../criterion.js";
import { setAside } from "../set-aside.js";
import { byFloats } from "./by-floats.js";
import { provedGainAndBias, shortfallFrom } from "./proved.js";

/** `--average`. */
export const AVERAGE: Criterion = {
  pose(model, { average }) {
    if (!average) return undefined;
    const table = { ...model.table, discount: ONE };
    const notes = [...model.notes, ...setAside(model, "the average")];
    return { criterion: "average", hasGain: true, model, table, notes };
  },
  solve({ table }, options) {
    const optimum = provedGainAndBias(table, options);
    return { ...optimum, values: optimum.bias, method: "accelerated" };
  },
  evaluate: ({ table }, [policy], options) => ({
    values: provedGainAndBias(underPolicy(table, policy), options).gain,
  }),
  check(problem, solution, options) {
    const optimum = AVERAGE.solve(problem, options);
    const shortfall = shortfallFrom(problem.table, optimum, options);
    return compareSolutionAndPolicy(problem.model, solution, optimum, shortfall);
  },
  judge: {
    byFloats,
    byExactSolve(question, options) {
      const { table, policy } = question;
      const optimum = provedGainAndBias(table, options);
      const own = policy && provedGainAndBias(underPolicy(table, policy), options);
      return judgeAverage(question, optimum, own);
    },
    exactIsQuick: ({ table }) => exactSolveIsQuick(table),
    limitOfBounds:
      "bounds on the average need numbers that fit in doubles and, to judge relative values, " +
      "a model with one end component, so that every state has the same gain",
  },
  words: {
    subject: () => "the long-run average",
    flags: "--average",
    method: (iterations) =>
      `Policy iteration evaluated ${counted(iterations, "policy", "policies")} exactly.`,
    proof: "The gain and the bias are proved optimal, and so is the policy.",
    ignoresDiscount: true,
  },
};
