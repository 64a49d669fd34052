/** Checking a stored solution or trace, whichever implementation wrote it. */
import { checkPieces } from "../certificate/pieces.js";
import { optionalList } from "../claim/stored.js";
import { asList, type Fields } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { ignored } from "../common/notes.js";
import { quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import type { StoredSolution } from "../criteria/criterion.js";
import { CRITERIA, criterionOf, problemOf } from "../criteria/index.js";
import type { CriterionOptions } from "../criteria/options.js";
import { toFloat } from "../exact/float.js";
import { compare, magnitude, subtract, times } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import { labelKey, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Model } from "../model/model.js";
import { judgeExactTrace, judgeFloatTrace, type TraceFindings } from "../paper-api/judge-trace.js";
import type { CriterionName, Problem } from "../question/problem.js";
import { toleranceOf, type ToleranceOptions } from "../question/tolerance.js";
import { readPieces } from "./read-pieces.js";

/** Where a stored result is first false, and why. */
interface Fault {
  readonly message: string;
  /** For a false solution: the first false state. */
  readonly state?: Label;
  /** For a false solution at every discount: the first false piece, counted from 1. */
  readonly piece?: number;
}

/** The verdict on a stored result, which is the JSON of `check`. */
export interface CheckedResult extends Fault, TraceFindings {
  readonly kind: "solution" | "trace" | "discounts";
  readonly criterion: CriterionName;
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

/** The options of `checkResult`. */
type CheckOptions = CriterionOptions & ToleranceOptions & WorkOptions;

function hasTolerance({ tolerance, relativeTolerance }: ToleranceOptions): boolean {
  return (tolerance ?? relativeTolerance ?? null) !== null;
}

function traceFindings(model: Model, fields: Fields, options: CheckOptions): TraceFindings {
  const stranger = misnamed(model, fields);
  if (stranger) return { verdict: "fail", ...stranger, notes: [] };
  const steps = within("steps", () => asList(fields.get("steps"), "steps"));
  const trace = { steps, values: fields.get("values") ?? undefined };
  const { onProgress } = options;
  return hasTolerance(options)
    ? judgeFloatTrace(model, trace, toleranceOf(options), { onProgress })
    : judgeExactTrace(model, trace, { onProgress });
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
export function checkResult(mdp: Mdp, fields: Fields, options: CheckOptions = {}): CheckedResult {
  const model = modelOf(mdp);
  const kind = fields.has("pieces") ? "discounts" : fields.has("steps") ? "trace" : "solution";
  if (kind !== "trace" && hasTolerance(options)) {
    throw new InputError(
      say`there are no steps, and ${option("tolerance")} is for a run of the algorithm. To judge values within a tolerance, use verify.`,
    );
  }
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
  if (kind === "trace") {
    const { verdict, notes: own, ...findings } = traceFindings(model, fields, options);
    return { verdict, kind, ...findings, criterion, notes: [...notes, ...own] };
  }
  const fault = misnamed(model, fields) ?? solutionFault(problem, fields, options);
  const check = verdict(criterionOf(problem).words.proof, fault);
  const unread = ["startValue", "occupancy"]
    .filter((name) => fields.has(name))
    .map((name) => ignored(`Did not check ${name}, since the start is not stored with it.`));
  if (fields.has("q"))
    unread.push(ignored("Did not check q and leastGap. verify judges a Q table."));
  return { ...check, criterion, notes: [...notes, ...unread] };
}
