/** Checking a stored solution or trace, whichever implementation wrote it. */
import type { ClaimedSolution } from "../certificate/check-solution.js";
import { checkPieces } from "../certificate/pieces.js";
import { type CriterionName, type CriterionOptions } from "../claim/problem.js";
import { asList, type Fields, type List } from "../common/data.js";
import { InputError, LemmaViolation, oneOf, within, type CheckName } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import type { WorkOptions } from "../common/work.js";
import { CRITERIA, criterionOf, problemOf } from "../criteria/index.js";
import { toFloat } from "../exact/float.js";
import { compare, magnitude, subtract, times } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import { labelKey, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { checkTrace } from "../criteria/discounted/paper/check-trace.js";
import { checkSolution } from "./check-solution.js";
import { readPieces } from "./read-pieces.js";

/** The verdict on a stored result, and where it is first false. */
export interface ResultCheck {
  readonly verdict: "pass" | "fail";
  readonly kind: "solution" | "trace" | "discounts";
  readonly message: string;
  /** For a false solution: the first false state. */
  readonly state?: Label;
  /** For a false trace: the first false step, counted from 1, and the check that it fails. */
  readonly step?: number;
  readonly lemma?: CheckName;
  /** For a false solution at every discount: the first false piece, counted from 1. */
  readonly piece?: number;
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

function perStateList({ states }: Mdp, fields: Fields, name: string): List | undefined {
  if ((fields.get(name) ?? null) === null) return undefined;
  const list = within(name, () => asList(fields.get(name), "entries"));
  if (list.length === states.length) return list;
  throw new InputError(
    `${name} has ${list.length} entries. Give one for each of ${states.length} states.`,
  );
}

/** The first state that the result calls by another name, if it lists its states. */
function misnamed(mdp: Mdp, fields: Fields): Pick<ResultCheck, "state" | "message"> | undefined {
  const states = perStateList(mdp, fields, "states");
  const i = mdp.states.findIndex((label, k) => states && labelKey(states[k]) !== labelKey(label));
  const state = mdp.states[i];
  return i < 0
    ? undefined
    : { message: `state ${quote(state)}: found ${quote(states?.[i])} in its place.`, state };
}

function checkStoredSolution(
  mdp: Mdp,
  fields: Fields,
  options: CriterionOptions & WorkOptions,
): ResultCheck {
  const fail = (state: Label, message: string): ResultCheck => ({
    verdict: "fail",
    kind: "solution",
    message,
    state,
  });
  const [values, decimals] = ["values", "decimals"].map((name) => perStateList(mdp, fields, name));
  const check = checkSolution(
    mdp,
    Object.fromEntries(fields) as unknown as ClaimedSolution,
    options,
  );
  if (!check.valid) return fail(check.state, check.message);

  const wrong = mdp.states.findIndex(
    (_, i) => decimals && !within(`decimals[${i}]`, () => isDecimalOf(decimals[i], values?.[i])),
  );
  if (wrong < 0) {
    return {
      verdict: "pass",
      kind: "solution",
      message: criterionOf(problemOf(modelOf(mdp), options)).words.proof,
    };
  }
  const label = mdp.states[wrong];
  return fail(
    label,
    `state ${quote(label)}: ${quote(decimals?.[wrong])} is not the value's decimal.`,
  );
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
    `the result is for the ${stated} criterion, and not the ${criterion} one. Pass ${CRITERIA[stated].words.flags}.`,
  );
}

function checkAtOneDiscount(
  mdp: Mdp,
  fields: Fields,
  options: CriterionOptions & WorkOptions,
): ResultCheck {
  if (!fields.has("steps") && !fields.has("values")) {
    throw new InputError("there are no values and no steps. Give the JSON of solve or of trace.");
  }
  const kind = fields.has("steps") ? "trace" : "solution";
  requireSameCriterion(problemOf(modelOf(mdp), options).criterion, fields);
  const stranger = misnamed(mdp, fields);
  if (stranger) return { verdict: "fail", kind, ...stranger };
  if (kind === "solution") return checkStoredSolution(mdp, fields, options);

  const steps = within("steps", () => asList(fields.get("steps"), "steps"));
  try {
    checkTrace(mdp, steps, fields.get("values") ?? undefined, options);
    return {
      verdict: "pass",
      kind: "trace",
      message: "Every step keeps the invariants and Lemmas 1 to 6.",
    };
  } catch (error) {
    if (!(error instanceof LemmaViolation)) throw error;
    const { iteration: step, lemma } = error;
    return { verdict: "fail", kind: "trace", message: `${error.message}.`, step, lemma };
  }
}

function checkAtEveryDiscount(mdp: Mdp, fields: Fields, options: WorkOptions): ResultCheck {
  const model = modelOf(mdp);
  const fault =
    misnamed(mdp, fields) ?? checkPieces(model, readPieces(model, fields.get("pieces")), options);
  const message = "Bellman's equation holds exactly at every discount, with the stated actions.";
  return fault
    ? { verdict: "fail", kind: "discounts", ...fault }
    : { verdict: "pass", kind: "discounts", message };
}

/** The JSON of `check`. */
export interface CheckedResult extends ResultCheck {
  readonly criterion: CriterionName;
  readonly notes: readonly Note[];
}

/** Checks the JSON of `solve`, `trace` or `discounts`. */
export function checkResult(
  mdp: Mdp,
  fields: Fields,
  options: CriterionOptions & WorkOptions = {},
): CheckedResult {
  if (fields.has("pieces"))
    return {
      ...checkAtEveryDiscount(mdp, fields, options),
      criterion: "discounted",
      notes: mdp.notes,
    };
  const { criterion, notes } = problemOf(modelOf(mdp), options);
  const unread = {
    code: "ignored-fields",
    message: "Did not check startValue, since the start is not stored with it.",
  };
  const check = checkAtOneDiscount(mdp, fields, options);
  return { ...check, criterion, notes: fields.has("startValue") ? [...notes, unread] : notes };
}
