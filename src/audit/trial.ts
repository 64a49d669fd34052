/** Asking a solver about one model, and judging what comes back. */
import type Fraction from "fraction.js";
import { InputError, tried } from "../common/errors.js";
import { fromFloat } from "../exact/float.js";
import { fraction } from "../exact/fraction.js";
import { add, min, shift } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { createMdp } from "../formats/create-mdp.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { isDiscounted } from "../question/problem.js";
import type { Verification } from "../verify/verification.js";
import { verifyInFull, type FullVerification, type VerifyOptions } from "../verify/verify.js";
import { STRAY_LINE, type Ask, type AuditModel, type NoAnswer } from "./protocol.js";
import type { Scope } from "./scope.js";

/** The options of `verify` that an audit passes on. */
export const JUDGING = [
  "tolerance",
  "relativeTolerance",
  "policyTolerance",
  "judge",
  "indexBase",
  "strict",
] as const;

/** How each answer is judged. */
export type Judging = Pick<VerifyOptions, (typeof JUDGING)[number]> & Pick<Scope, "float32">;

/** One model, and what came of sending it. */
export interface Trial extends Partial<NoAnswer> {
  readonly model: AuditModel;
  readonly outcome: "pass" | "skip" | "fail" | "crash" | "timeout";
  readonly claim?: unknown;
  readonly verification?: Verification;
}

/** The options with which `verify` judges as the audit does. */
export function verifyOptions(judging: Judging): VerifyOptions {
  const given = Object.fromEntries(JUDGING.map((name) => [name, judging[name]]));
  return { ...given, indexBase: judging.indexBase ?? 0 };
}

/** The model as `verify` reads it, with each number standing for its double. */
export function mdpOf({ P, R, discount, horizon, average }: AuditModel): Mdp {
  return createMdp(
    { P, R, discount },
    { numbers: "double", layout: "action-first", horizon, average },
  );
}

/**
 * A stopping rule that is sound in real numbers can overshoot by its own rounding. So each tolerance is
 * widened by what its floats can lose on values of this size, but never by more than a sixteenth.
 */
function forgiving({ R, discount }: AuditModel, judging: Judging): Judging {
  const horizon = discount < 1 ? 1 / (1 - discount) : 100;
  const rounding = fromFloat(
    Math.min(
      2 ** (judging.float32 ? -19 : -48) * Math.max(...R.flat().map(Math.abs)) * horizon ** 2,
      1e300,
    ),
  );
  const widened = (given: Numeric): Fraction =>
    fraction(add(readRatio(given), min(shift(readRatio(given), -4), rounding)));
  const tolerance = judging.tolerance ?? "1e-6";
  return {
    ...judging,
    tolerance: widened(tolerance),
    policyTolerance: widened(judging.policyTolerance ?? tolerance),
  };
}

/** Bounds settle nearly every claim, and are far quicker than an exact solve. */
function quickVerdict(mdp: Mdp, claim: unknown, options: VerifyOptions): Verification {
  const bounded = isDiscounted(modelOf(mdp));
  const by = (method: VerifyOptions["method"]): Verification =>
    verifyInFull(mdp, claim, { ...options, method }, { diagnoses: false }).result as Verification;
  const rough = bounded && by("bounds");
  return rough && rough.verdict !== "undecided" ? rough : by("auto");
}

/** Judges one answer. One that cannot be read as an answer to this model counts as a crash. */
export function judgeClaim(model: AuditModel, claim: unknown, judging: Judging): Trial {
  const found = tried(() =>
    quickVerdict(mdpOf(model), claim, verifyOptions(forgiving(model, judging))),
  );
  return found instanceof InputError
    ? { model, outcome: "crash", claim, error: `the reply cannot be judged: ${found.message}` }
    : { model, outcome: found.verdict === "pass" ? "pass" : "fail", claim, verification: found };
}

/** Sends a model to the solver, and judges its reply. */
export async function tryModel(
  ask: Ask,
  model: AuditModel,
  judging: Judging,
  timeout: number,
): Promise<Trial> {
  const reply = await ask(model, timeout);
  if (reply.kind === "skip") return { model, outcome: "skip", error: reply.reason };
  if (reply.kind !== "claim") {
    const { kind, ...noAnswer } = reply;
    return { model, outcome: kind, ...noAnswer };
  }
  const trial = { ...judgeClaim(model, reply.claim, judging), output: reply.output };
  if (trial.outcome !== "crash" || !ask.restart) return trial;
  // Actions counted from 1 are still an answer to this model. Anything else may have been a stray
  // line, and the real answer, which would then come next, must not be paired with the next model.
  if (judgeClaim(model, reply.claim, { ...judging, indexBase: 1 }).outcome !== "crash")
    return trial;
  ask.restart();
  return { ...trial, error: `${trial.error} ${STRAY_LINE}`, fatal: true };
}

/** The whole verdict on a failure, as `verify` would give it. */
export function examineTrial(
  { model, claim }: Trial,
  judging: Judging,
  diagnoses: boolean,
): FullVerification {
  return verifyInFull(mdpOf(model), claim, verifyOptions(judging), { diagnoses });
}

/** A name for the way in which a trial went wrong, without its particular numbers. Shrinking keeps it. */
export function signatureOf({ outcome, verification, error = "" }: Trial): string {
  if (outcome === "crash")
    return `crash ${error
      .replace(/[-+]?\d[\d.e+-]*|"[^"]*"/g, "")
      .replace(/[\s,[\]()]+/g, " ")
      .slice(0, 120)}`;
  if (outcome !== "fail" || !verification) return outcome;
  if (verification.values?.error === null) return "not finite";
  return verification.policy?.verdict === "fail" ? "policy" : "numbers";
}
