/** What to suggest when a solver's numbers only have too few digits. Any advice must pass the whole run. */
import { diagnosisOf, type Diagnosis, type Explanation } from "../diagnose/diagnosis.js";
import { FLOAT32_TOLERANCE } from "./scope.js";
import { judgeClaim, type Judging, type Trial } from "./trial.js";

/** Each option that can be loosened, with its flag and the largest power of ten worth suggesting. */
const LOOSER = [
  { option: "tolerance", flag: "--tolerance", most: 0 },
  { option: "relativeTolerance", flag: "--relative-tolerance", most: -2 },
] as const;

/** The least exponent e up to `most` at which every failure passes under `at(e)`, if there is one. */
function leastExponent(
  failures: readonly Trial[],
  at: (exponent: number) => Judging,
  most: number,
): number | undefined {
  let exponent = -15;
  for (const { model, claim } of failures)
    while (judgeClaim(model, claim, at(exponent)).outcome !== "pass")
      if (++exponent > most) return undefined;
  return exponent;
}

/**
 * A sentence that names a tolerance at which no answer is wrong, or nothing if there is none. The
 * smaller number is preferred, which is the relative one when the errors grow with the values.
 */
async function toleranceAdvice(
  failures: readonly Trial[],
  judging: Judging,
  passesAfresh: (judging: Judging) => Promise<boolean>,
): Promise<string | undefined> {
  const found = LOOSER.flatMap(({ option, flag, most }) => {
    const at = (exponent: number): Judging => ({ ...judging, [option]: `1e${exponent}` });
    const exponent = leastExponent(failures, at, most);
    return exponent === undefined ? [] : { option, flag, exponent, looser: at(exponent) };
  }).sort((a, b) => a.exponent - b.exponent);
  for (const { option, flag, exponent, looser } of found) {
    // The absolute tolerance is sent to the solver and shapes some models, so the run is repeated with it.
    if (option === "relativeTolerance" || (await passesAfresh(looser)))
      return `With ${flag} 1e${exponent}, no answer of this audit is wrong.`;
  }
  return undefined;
}

/** The cause, with advice that has been tried on the whole run, if it is one that an option can mend. */
export async function withAdvice<Cause extends Diagnosis>(
  cause: Cause,
  failures: readonly Trial[],
  judging: Judging,
  passesAfresh: (judging: Judging) => Promise<boolean>,
): Promise<Cause> {
  if (cause.code !== "rounded" && cause.code !== "precision") return cause;
  const narrow =
    cause.code === "precision" &&
    judging.tolerance === undefined &&
    (await passesAfresh({ ...judging, float32: true, tolerance: FLOAT32_TOLERANCE }));
  const sentences = [
    await toleranceAdvice(failures, judging, passesAfresh),
    narrow &&
      "If the solver is meant to work in float32, pass --float32, with which no answer is wrong.",
  ];
  const rerun = sentences.filter(Boolean).join(" ");
  return { ...cause, ...diagnosisOf(cause.code, { ...(cause as Explanation), rerun }) };
}
