/** Judging a claim under a finite horizon. */
import { judgeStagesInFloats, judgeStagesInFractions } from "../../certificate/horizon-judge.js";
import type { Horizon } from "../../claim/problem.js";
import { requireRoomForBits } from "../../common/limits.js";
import { bitLength } from "../../exact/integer.js";
import { bitsPerStage, exactStagesAreQuick, passSize } from "../../numeric/effort.js";
import type { Judge } from "../criterion.js";

/** The binary places kept, beyond those of the tolerance. */
const SPARE_BITS = 128;

/** The ways to judge a claim under a horizon. */
export const judge: Judge = {
  exactIsQuick: ({ table, horizon }) => exactStagesAreQuick(table, (horizon as Horizon).stages),
  byFloats: (question, options) =>
    judgeStagesInFloats(question, question.horizon as Horizon, options),
  byMoreDigits(question, options) {
    const bits =
      SPARE_BITS +
      bitLength(question.tolerance.absolute.den) +
      bitLength(question.policyTolerance.absolute.den);
    return judgeStagesInFractions(question, question.horizon as Horizon, options, bits);
  },
  byExactSolve(question, options) {
    const horizon = question.horizon as Horizon;
    // Each stage is a pass over numbers that end up this long.
    const bits = horizon.stages * bitsPerStage(question.table);
    requireRoomForBits((bits * horizon.stages * passSize(question.table)) / 100);
    return judgeStagesInFractions(question, horizon, options);
  },
};
