import { largestMagnitude } from "../../exact/float.js";
import { truthOf } from "../../question/question.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { distinctCount, largestGap, MOST_UNEXPLAINED } from "../evidence.js";
import { subjectOf } from "../other-model.js";
import { least } from "../update.js";

/** The numbers are 0 wherever they should be worse than 0, on every sweep or at the end. */
export const neverWorseThan0: Cause = (failure) => {
  const { evidence, model } = failure;
  if (!evidence) return undefined;
  const { claimed, optimum, error, byPair } = evidence;
  const best = model.objective === "minimize" ? "minimum" : "maximum";
  const inSweeps = evidence.leftUnder({
    choose: (actionValues) => Math.min(least(actionValues), 0),
  });
  const observed = `${subjectOf(failure)} the fixed point of an update that takes the ${best} of the actions and 0.`;
  const guess = "The search for the best action starts at 0";
  const advice = "Start it at the first action's value.";
  const fitOf = (unexplained: number, explanation: Explanation): ReturnType<Cause> => ({
    code: "other-backup",
    unexplained,
    // Exact zeros in just the right states are no chance, so values need no other numbers to agree.
    freedom: byPair || claimed.filter((x) => x === 0).length < 2 ? 0 : undefined,
    explain: () => explanation,
  });
  if (!byPair && distinctCount(claimed, 1) === 0) {
    if (evidence.residual.some((change) => change < 0)) return undefined;
    return fitOf(0, {
      observed: `Every value is 0, which is the fixed point of an update that takes the ${best} of the actions and 0.`,
      guess: `${guess}, unless the values are never updated at all.`,
      advice,
    });
  }
  if (inSweeps <= MOST_UNEXPLAINED)
    return fitOf(inSweeps, { observed, guess: `${guess}.`, advice });
  const clipped = optimum.map((x) => Math.min(x, 0));
  if (!clipped.every((x, i) => x !== 0 || claimed[i] === 0)) return undefined;
  return fitOf(largestGap(claimed, clipped) / Math.min(error, largestMagnitude(claimed)), {
    observed: `${subjectOf(failure)} the ${best} of the ${truthOf(failure.question)} ones and 0.`,
    guess: `${guess} when the answer is put together, or the numbers are clipped.`,
    advice: "Let a value have either sign.",
  });
};
