/** Checking a stored solution or trace, whichever implementation wrote it. */
import { checkPieces } from "../certificate/pieces.js";
import { optionalList } from "../claim/stored.js";
import { asList, type Fields } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { say } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import type { StoredSolution } from "../criteria/criterion.js";
import { checkTrace } from "../paper-api/check-lemmas.js";
import { CRITERIA, criterionOf, problemOf } from "../criteria/index.js";
import type { CriterionOptions } from "../criteria/options.js";
import { toFloat } from "../exact/float.js";
import { compare, magnitude, subtract, times } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import { labelKey, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Model } from "../model/model.js";
import type { CriterionName, Problem } from "../question/problem.js";
import { LemmaViolation, type CheckName } from "../paper/lemmas/assertion.js";
import { readPieces } from "./read-pieces.js";

/** Where a stored result is first false, and why. */
interface Fault {
  readonly message: string;
  /** For a false solution: the first false state. */
  readonly state?: Label;
  /** For a false trace: the first false step, counted from 1, and the check that it fails. */
  readonly step?: number;
  readonly lemma?: CheckName;
  /** For a false solution at every discount: the first false piece, counted from 1. */
  readonly piece?: number;
}

/** The verdict on a stored result, which is the JSON of `check`. */
export interface CheckedResult extends Fault {
  readonly verdict: "pass" | "fail";
  readonly kind: "solution" | "trace" | "discounts";
  readonly criterion: CriterionName;
  readonly notes: readonly Note[];
}

/** Whether a decimal is the value cut or rounded at its last digit, or the value's double. */
function isDecimalOf(decimal: unknown, value: unknown): boolean {
  if (decimal === value) return true;
  const [written, exact] = [decimal, value].map((number) => readRatio(number));
  const text = String(decimal).trim();
  if (compare(written, exact) === 0 || text === String(toFloat(exact))) return true;
  const match = /^[+-]?\d*(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match || written.num === 0n) return false;
  const lastDigit = readRatio(`1e${Number(match[2] ?? 0) - (match[1] ?? "").length}`);
  const gap = magnitude(subtract(written, exact));
  const isCut = compare(magnitude(written), magnitude(exact)) < 0 && compare(gap, lastDigit) < 0;
  return isCut || compare(times(gap, 2n), lastDigit) <= 0;
}

/** The first state that the result calls by another name, if it lists its states. */
function misnamed(model: Model, fields: Fields): Fault | undefined {
  const states = optionalList(model, "states", fields.get("states"));
  const i = model.states.findIndex((label, k) => states && labelKey(states[k]) !== labelKey(label));
  const state = model.states[i];
  if (i < 0) return undefined;
  return { message: `state ${quote(state)}: found ${quote(states?.[i])} in its place.`, state };
}

function solutionFault(problem: Problem, fields: Fields, options: WorkOptions): Fault | undefined {
  const { model } = problem;
  const decimals = optionalList(model, "decimals", fields.get("decimals"));
  const solution = Object.fromEntries(fields) as unknown as StoredSolution;
  const check = criterionOf(problem).check(problem, solution, options);
  if (!check.valid) return { message: check.message, state: check.state };
  const i = model.states.findIndex(
    (_, k) =>
      decimals && !within(`decimals[${k}]`, () => isDecimalOf(decimals[k], solution.values[k])),
  );
  if (i < 0) return undefined;
  const state = model.states[i];
  return {
    message: `state ${quote(state)}: ${quote(decimals?.[i])} is not the value's decimal.`,
    state,
  };
}

function traceFault(mdp: Mdp, fields: Fields, options: WorkOptions): Fault | undefined {
  const steps = within("steps", () => asList(fields.get("steps"), "steps"));
  try {
    checkTrace(mdp, steps, fields.get("values") ?? undefined, options);
    return undefined;
  } catch (error) {
    if (!(error instanceof LemmaViolation)) throw error;
    return { message: `${error.message}.`, step: error.iteration, lemma: error.lemma };
  }
}

function requireSameCriterion(criterion: CriterionName, fields: Fields): void {
  const implied = fields.has("steps")
    ? "discounted"
    : fields.has("stages")
      ? "horizon"
      : fields.has("gain")
        ? "average"
        : criterion;
  const stated = oneOf(
    "criterion",
    (fields.get("criterion") ?? implied) as CriterionName,
    Object.keys(CRITERIA) as CriterionName[],
  );
  if (stated === criterion) return;
  throw new InputError(
    say`the result is for the ${stated} criterion, and not the ${criterion} one. Pass ${CRITERIA[stated].words.flags}.`,
  );
}

/** Checks the JSON of `solve`, `trace` or `discounts`. */
export function checkResult(
  mdp: Mdp,
  fields: Fields,
  options: CriterionOptions & WorkOptions = {},
): CheckedResult {
  const model = modelOf(mdp);
  const kind = fields.has("pieces") ? "discounts" : fields.has("steps") ? "trace" : "solution";
  const verdict = (proof: string, fault?: Fault): Omit<CheckedResult, "criterion" | "notes"> => ({
    verdict: fault ? "fail" : "pass",
    kind,
    message: proof,
    ...fault,
  });
  if (kind === "discounts") {
    const fault =
      misnamed(model, fields) ??
      checkPieces(model, readPieces(model, fields.get("pieces")), options);
    const proof = "Bellman's equation holds exactly at every discount, with the stated actions.";
    return { ...verdict(proof, fault), criterion: "discounted", notes: model.notes };
  }
  const problem = problemOf(model, options);
  if (kind === "solution" && !fields.has("values")) {
    throw new InputError("there are no values and no steps. Give the JSON of solve or of trace.");
  }
  const { criterion, notes } = problem;
  requireSameCriterion(criterion, fields);
  const stranger = misnamed(model, fields);
  const check =
    kind === "trace"
      ? verdict(
          "Every step keeps the invariants, and each of Lemmas 1 to 6 wherever it applies.",
          stranger ?? traceFault(mdp, fields, options),
        )
      : verdict(
          criterionOf(problem).words.proof,
          stranger ?? solutionFault(problem, fields, options),
        );
  const unread = ignored("Did not check startValue, since the start is not stored with it.");
  return { ...check, criterion, notes: fields.has("startValue") ? [...notes, unread] : notes };
}
