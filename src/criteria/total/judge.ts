/** The attacks on a claim at a discount of 1, and on one about the average. */
import type { ProvedGainAndBias } from "../../certificate/gain-and-bias.js";
import type { Question } from "../../certificate/question.js";
import { judgeTotalInFloats } from "../../certificate/total-bounds.js";
import { judgeAverage, judgeTotal } from "../../certificate/undiscounted-judge.js";
import { underPolicy } from "../../claim/under-policy.js";
import type { WorkOptions } from "../../common/work.js";
import { exactSolveIsQuick } from "../../numeric/effort.js";
import { bracketTotal } from "./bracket.js";
import { cancellingNotes, requireFiniteTotal, solveGainAndBias } from "../average/gain-and-bias.js";
import type { Attacks } from "../criterion.js";

function ofPolicy(
  { table, policy }: Question,
  options: WorkOptions,
): ProvedGainAndBias | undefined {
  return policy && solveGainAndBias(underPolicy(table, policy), options);
}

export const TOTAL: Attacks = {
  exactIsQuick: ({ table }) => exactSolveIsQuick(table),
  byFloats: (question, options) =>
    judgeTotalInFloats(question, (table, near, accuracy) =>
      bracketTotal(table, near, options, accuracy),
    ),
  byExactSolve(question, options) {
    const optimum = solveGainAndBias(question.table, options);
    requireFiniteTotal(
      options.model,
      optimum,
      question.actionTable ? "the policy's" : "the optimal",
    );
    const notes = cancellingNotes(options.model, question.table, optimum);
    return { ...judgeTotal(question, optimum, ofPolicy(question, options)), notes };
  },
  limitOfBounds:
    "at a discount of 1, bounds need a model in which going on for ever costs without bound, and " +
    "that could not be proved here",
};

export const AVERAGE: Attacks = {
  exactIsQuick: ({ table }) => exactSolveIsQuick(table),
  byExactSolve: (question, options) =>
    judgeAverage(question, solveGainAndBias(question.table, options), ofPolicy(question, options)),
  limitOfBounds: "the average is judged only by an exact solve",
};
