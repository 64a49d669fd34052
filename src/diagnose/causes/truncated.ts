import { largestMagnitude, toFloat } from "../../exact/float.js";
import { truthOf } from "../../question/question.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { largestGap } from "../evidence.js";
import { subjectOf } from "../other-model.js";

/** Fewer numbers than this could all have lost their fractions by chance. */
const LEAST_CUT = 3;

/** The numbers were cut to whole ones, at the end or on every sweep. */
export const truncated: Cause = (failure) => {
  const { model, failing, evidence } = failure;
  if (!failing || failing.isRelative || failing.part === "gain") return undefined;
  const { optimum } = failing;
  const claimed = failing.numbers.floats;
  // Numbers that are the nearest whole ones were rounded, or may have been.
  if (!claimed.every(Number.isInteger) || largestGap(claimed, optimum) <= 0.5) return undefined;

  // The numbers are costs, so rounding a reward down rounds its cost up.
  const down = model.objective === "minimize" ? Math.floor : Math.ceil;
  const noise = 2 ** -40 * largestMagnitude(claimed);
  const radius = toFloat(failure.findings.radius);
  const isCutFrom = (whole: Float64Array, rounding: number): boolean =>
    whole.filter((x, i) => Math.abs(x - claimed[i]) > rounding).length >= LEAST_CUT &&
    [Math.trunc, down].some((cut) =>
      claimed.every((x, i) => cut(whole[i] - rounding) === x || cut(whole[i] + rounding) === x),
    );
  const fitOf = (explanation: Explanation): ReturnType<Cause> => ({
    code: "truncated",
    unexplained: 0,
    freedom: 1,
    explain: () => explanation,
  });
  if (radius < 0.1 && isCutFrom(optimum, noise + radius)) {
    return fitOf({
      observed: `${subjectOf(failure)} the ${truthOf(failure.question)} ones, cut to whole numbers.`,
      guess: "They were converted to integers, or saved as integers.",
      advice: "Keep them in floats, and save every digit.",
    });
  }
  if (
    !evidence ||
    !isCutFrom(
      claimed.map((x, i) => x + evidence.residual[i]),
      noise,
    )
  )
    return undefined;
  return fitOf({
    observed: `${subjectOf(failure)} whole numbers, which a sweep leaves as they are if it cuts each result to a whole number.`,
    guess:
      "The solver keeps them in an array of integers, as NumPy's zeros_like makes from integer payoffs.",
    advice: "Make it an array of floats.",
  });
};
