import { counted } from "../../common/text.js";
import { largestMagnitude, toFloat } from "../../exact/float.js";
import { looserTolerance, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { distinctCount } from "../evidence.js";

const MOST_DIGITS = 12;

interface Rounding {
  readonly words: string;
  /** What one unit in the last digit of a number is worth. */
  unit(x: number): number;
}

/** The fewest decimal places, and the fewest significant digits, that hold every number. */
function roundingsOf(numbers: Float64Array): Rounding[] {
  const fewest = (least: number, print: (x: number, digits: number) => string): number[] => {
    let digits = least;
    for (const x of numbers)
      while (digits <= MOST_DIGITS && Number(print(x, digits)) !== x) digits++;
    return digits <= MOST_DIGITS ? [digits] : [];
  };
  return [
    ...fewest(0, (x, digits) => x.toFixed(digits)).map((places) => ({
      words: counted(places, "decimal place"),
      unit: () => 10 ** -places,
    })),
    ...fewest(1, (x, digits) => x.toPrecision(digits)).map((digits) => ({
      words: counted(digits, "significant digit"),
      unit: (x: number) => (x === 0 ? 0 : 10 ** (Math.floor(Math.log10(Math.abs(x))) + 1 - digits)),
    })),
  ];
}

/** The claim is right to the digits that it gives. */
export const rounded: Cause = (failure) => {
  const { question, findings, failing } = failure;
  if (!failing || failing.isRelative) return undefined;
  const { part, finding, optimum } = failing;
  const numbers = failing.numbers.floats;
  const size = largestMagnitude(numbers);
  const error = toFloat(finding.upper);
  const radius = toFloat(findings.radius);
  const spare = toFloat(question.tolerance.absolute) + radius + 2 ** -48 * size;

  const fit = roundingsOf(numbers).find(({ unit }) => {
    const last = unit(size);
    // Too few digits agree with anything, and an error far inside the last digit has another cause.
    // Nor can a digit be checked against an optimum that is known less closely.
    const telling =
      radius <= last / 10 &&
      last <= size / (distinctCount(numbers, 3) === 3 ? 10 : 500) &&
      error >= last / 50;
    // Digits that were cut off, and not rounded, leave up to a whole unit, always towards 0.
    const isCut = (x: number, i: number): boolean => Math.abs(x) <= Math.abs(optimum[i]) + spare;
    const within = (units: number): boolean =>
      numbers.every((x, i) => finding.approximate(i) <= units * unit(x) + spare);
    return telling && (within(0.5) || (last <= size / 500 && within(1) && numbers.every(isCut)));
  });
  if (!fit) return undefined;
  const explain = (): Explanation => ({
    observed: `The ${part === "gain" ? "gain is" : "values are"} right to the ${fit.words} given.`,
    guess: "The rest were lost in printing or saving.",
    advice: "Save every digit.",
    rerun: looserTolerance(failure, Math.max(error, fit.unit(size) / 2)),
  });
  return { code: "rounded", unexplained: 0, explain };
};
