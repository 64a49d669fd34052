import { fromFloat, toFloat, widenFloat32 } from "../../exact/float.js";
import { decimalText } from "../../exact/print.js";
import { compare } from "../../exact/ratio.js";
import { roughText, looserTolerance, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { MOST_UNEXPLAINED } from "../evidence.js";
import { bellman, type Update } from "../update.js";

/** A residual of up to this many roundings of the largest value is put down to the arithmetic. */
const FEW_ROUNDINGS = 16;
/** At a discount of 1, a rounding is taken to be magnified this much at most. */
const UNDISCOUNTED_GROWTH = 1e4;

function isFloat32(x: number): boolean {
  return Math.fround(x) === x || widenFloat32(Math.fround(x)) === x;
}

/** Whole numbers and short decimals are float32s too, and say nothing of how they were computed. */
function wasFloat32(numbers: Float64Array): boolean {
  return numbers.every(isFloat32) && numbers.some((x) => Number(x.toPrecision(6)) !== x);
}

/** The claim satisfies Bellman's equation as well as its floats can. */
export const precision: Cause = (failure) => {
  const { evidence, findings } = failure;
  if (!evidence) return undefined;
  const { claimed, error, size, largestResidual, operator } = evidence;
  const growth = operator.discount < 1 ? 1 / (1 - operator.discount) : UNDISCOUNTED_GROWTH;
  const explains = (unit: number): boolean => {
    const roundings = FEW_ROUNDINGS * unit * size;
    return largestResidual <= roundings && error <= 2 * roundings * growth && error < size / 10;
  };
  // A solver may compute in float64 on a model that it keeps in float32.
  const narrowed = (): Update[] => {
    const model = {
      ...operator,
      probability: operator.probability.map(Math.fround),
      cost: operator.cost.map(Math.fround),
    };
    return [model, { ...model, discount: Math.fround(model.discount) }].map(bellman);
  };
  const longerThanDoubles = (i: number): boolean =>
    decimalText(evidence.numbers.exact(i), 17) !== decimalText(evidence.numbers.exact(i), 22) &&
    compare(evidence.numbers.exact(i), fromFloat(claimed[i])) !== 0;
  const in64 = explains(2 ** -52) && !evidence.extremes().some(longerThanDoubles);
  const in32 =
    !in64 &&
    explains(2 ** -23) &&
    (wasFloat32(claimed) ||
      narrowed().some((update) => evidence.leftUnder(update) <= MOST_UNEXPLAINED));
  if (!in64 && !in32) return undefined;

  const magnified =
    operator.discount < 1
      ? `this discount can magnify them ${roughText(growth)} times`
      : "they add up over a long run";
  const errors = [findings.values, findings.q].map((part) => (part ? toFloat(part.upper) : 0));
  const explain = (): Explanation => ({
    observed: `Bellman's equation holds to within a few rounding errors of ${in32 ? "float32" : "float64"}, and ${magnified}.`,
    guess: "The solver is sound, but its floats have too few digits for this tolerance.",
    advice: in32 ? "Compute and save in float64." : "Compute with more digits.",
    rerun: looserTolerance(failure, Math.max(...errors)),
  });
  return { code: "precision", unexplained: 0, explain };
};
