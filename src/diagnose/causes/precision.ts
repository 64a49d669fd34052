import { fromFloat, toFloat, widenFloat32 } from "../../exact/float.js";
import { decimalText } from "../../exact/print.js";
import { compare, max, ZERO, type Ratio } from "../../exact/ratio.js";
import type { FloatTable } from "../../numeric/kernels/action-value.js";
import { MOST_UNEXPLAINED, roughText, toleranceAdvice, type Cause, type Failure } from "../case.js";

/** A residual of up to this many roundings of the largest value is put down to the arithmetic. */
const FEW_ROUNDINGS = 16;
/** At a discount of 1, a rounding is taken to be magnified this much at most. */
const UNDISCOUNTED_GAIN = 1e4;

function isFloat32(x: number): boolean {
  return Math.fround(x) === x || widenFloat32(Math.fround(x)) === x;
}

/** Whole numbers and short decimals are float32s too, and say nothing of how they were computed. */
function wasFloat32(numbers: Float64Array): boolean {
  return numbers.every(isFloat32) && numbers.some((x) => Number(x.toPrecision(6)) !== x);
}

/** The claim satisfies Bellman's equation as well as its floats can. */
export const precision: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence) return undefined;
  const { claimed, error, size, largestResidual, operator } = evidence;
  const horizon = operator.discount < 1 ? 1 / (1 - operator.discount) : UNDISCOUNTED_GAIN;
  const explains = (unit: number): boolean => {
    const roundings = FEW_ROUNDINGS * unit * size;
    return largestResidual <= roundings && error <= 2 * roundings * horizon && error < size / 10;
  };
  const narrowed = (): FloatTable[] => {
    const model = {
      ...operator,
      probability: operator.probability.map(Math.fround),
      cost: operator.cost.map(Math.fround),
    };
    return [model, { ...model, discount: Math.fround(model.discount) }];
  };
  const longerThanDoubles = (i: number): boolean =>
    decimalText(evidence.numbers.exact(i), 17) !== decimalText(evidence.numbers.exact(i), 22) &&
    compare(evidence.numbers.exact(i), fromFloat(claimed[i])) !== 0;
  const in64 = explains(2 ** -52) && !evidence.extremes().some(longerThanDoubles);
  const in32 =
    !in64 &&
    explains(2 ** -23) &&
    (wasFloat32(claimed) ||
      narrowed().some((model) => evidence.leftUnder(model) <= MOST_UNEXPLAINED));
  if (!in64 && !in32) return undefined;

  const magnified =
    operator.discount < 1
      ? `this discount magnifies up to ${roughText(horizon)} times`
      : "long runs magnify";
  const message = (): string =>
    `Bellman's equation holds to within a few roundings in ${in32 ? "float32" : "float64"}, which ${magnified}. ` +
    `Most likely the solver is sound, and its floats are too short for this tolerance. ` +
    `${in32 ? "Compute and save in float64" : "Compute with more digits"}${toleranceAdvice(failure, toFloat(largestError(failure)))}.`;
  return { code: "precision", unexplained: 0, message };
};

function largestError({ findings }: Failure): Ratio {
  return max(findings.values?.upper ?? ZERO, findings.q?.upper ?? ZERO);
}
