/** Testing a solver on the suites, and reducing its failures to a few small cases. */
import { JUDGED_PARTS } from "../claim/choose-parts.js";
import { asList } from "../common/data.js";
import { InputError, oneOf } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { requireOptions, type WorkOptions } from "../common/work.js";
import type { Diagnosis } from "../diagnose/diagnosis.js";
import { toNumber } from "../exact/print.js";
import { wholeParameter } from "../families/parameters.js";
import type { JudgedPart } from "../question/problem.js";
import type { Verification } from "../verify/verification.js";
import { verifyInFull } from "../verify/verify.js";
import { withAdvice } from "./advice.js";
import { weighCauses, type AuditDiagnosis } from "./causes.js";
import type { Ask, AuditModel } from "./protocol.js";
import { noClaim, runSuites, type Score, type SuiteResult, type SuiteTrial } from "./run-suites.js";
import { FLOAT32_TOLERANCE, readScope, SCOPE, type Scope } from "./scope.js";
import { shrink } from "./shrink.js";
import { confined, modelsOf, SUITES, type Suite } from "./suites.js";
import {
  examineTrial,
  JUDGING,
  mdpOf,
  tryModel,
  verifyOptions,
  signatureOf,
  type Judging,
  type Trial,
} from "./trial.js";

/** What to run, how to judge it, and what the solver promises to handle. */
export interface AuditOptions extends Judging, Scope, Pick<WorkOptions, "onProgress"> {
  /** The suites to run, by name. "default" stands for those that run if none is named. */
  readonly suite?: string | readonly string[];
  /** How many models each suite has. The defaults are from 30 to 100. */
  readonly runs?: number;
  /** Chooses the models. The default is 1. */
  readonly seed?: number;
  /** The seconds allowed for each model. The default is 10. */
  readonly timeout?: number;
}

/** A small model on which the solver goes wrong. */
export interface Counterexample {
  /** The suite of the model that it was shrunk from. */
  readonly suite: string;
  readonly outcome: "fail" | "crash" | "timeout";
  /** The model, as it was sent. */
  readonly model: AuditModel;
  /** The solver's reply, if it gave one. */
  readonly claim?: unknown;
  /** The verdict on a wrong answer. It has no diagnoses, since a model this small fits false ones. */
  readonly verification?: Verification;
  /** What went wrong, in a crash or a timeout. */
  readonly error?: string;
  /** Whatever else the solver printed. */
  readonly output?: string;
}

/** The result of an audit. */
export interface AuditReport {
  /** It is "pass" if every model that the solver did not skip was answered rightly. */
  readonly verdict: "pass" | "fail";
  readonly seed: number;
  /** The parts that were judged in every claim. */
  readonly judged: JudgedPart[];
  /** The limits that every model kept to. It is empty if none was set. */
  readonly scope?: Scope;
  readonly suites: SuiteResult[];
  /** The likely causes of the failures, the commonest first. */
  readonly diagnoses: AuditDiagnosis[];
  /** One for each way of failing, up to six. */
  readonly counterexamples: Counterexample[];
  readonly notes: readonly Note[];
}

const MOST_COUNTEREXAMPLES = 6;
const DIAGNOSED_IN_A_SUITE = 8;
/** While shrinking, a model is given this many times as long as the slowest answer took, or 1 s if that is more. */
const TIMEOUT_FACTOR = 20;

function chosenSuites(given: AuditOptions["suite"] = "default"): Suite[] {
  const known = ["default", ...SUITES.map(({ name }) => name)];
  const names = Array.from(typeof given === "string" ? [given] : asList(given, "suites"), (name) =>
    oneOf("the suite", name as string, known),
  );
  return SUITES.filter(
    ({ name, byName }) =>
      names.includes(name) || (!byName && (names.length === 0 || names.includes("default"))),
  );
}

/** The options that say how answers are judged, once they are checked. */
export function judgingOf(options: AuditOptions): Judging {
  const judging: Judging = {
    ...Object.fromEntries(JUDGING.map((name) => [name, options[name]])),
    float32: options.float32,
    tolerance: options.tolerance ?? (options.float32 ? FLOAT32_TOLERANCE : undefined),
  };
  // The options are tried on a right answer first, so that a bad one is not blamed on the solver.
  const trivial: AuditModel = { P: [[[1]]], R: [[0]], discount: 1, average: true, tolerance: 0 };
  verifyInFull(
    mdpOf(trivial),
    { values: [0], policy: [options.indexBase ?? 0], gain: 0 },
    verifyOptions(judging),
  );
  return judging;
}

/** The smallest trial of each way of failing, and of each cause. */
function representatives(
  wrong: readonly SuiteTrial[],
  causeOf: ReadonlyMap<Trial, Diagnosis>,
): SuiteTrial[] {
  const bySize = wrong.toSorted(
    ({ model: a }, { model: b }) => a.R.length - b.R.length || a.P.length - b.P.length,
  );
  const chosen = new Map<string, SuiteTrial>();
  const firstCause = new Map<string, string>();
  for (const trial of bySize) {
    const signature = signatureOf(trial);
    const cause = causeOf.get(trial)?.code;
    if (cause && !firstCause.has(signature)) firstCause.set(signature, cause);
    const key = cause && cause !== firstCause.get(signature) ? `${signature} ${cause}` : signature;
    if (!chosen.has(key)) chosen.set(key, trial);
  }
  const rank = ({ outcome }: Trial): number => ["fail", "timeout", "crash"].indexOf(outcome);
  return [...chosen.values()].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_COUNTEREXAMPLES);
}

function counterexampleOf(suite: string, trial: Trial, judging: Judging): Counterexample {
  const { model, claim, error, output } = trial;
  const outcome = trial.outcome as Counterexample["outcome"];
  const found =
    outcome === "fail"
      ? { claim, verification: examineTrial(trial, judging, false).result as Verification }
      : { ...(claim !== undefined && { claim }), error };
  return { suite, outcome, model, ...found, ...(output && { output }) };
}

/** The names of the options that an audit takes. */
export const AUDIT_OPTIONS = [
  "suite",
  "runs",
  "seed",
  "timeout",
  ...JUDGING,
  ...SCOPE,
  "onProgress",
] as const;

/** Runs the suites on a solver, finds the causes of its failures, and shrinks a few of them. */
export async function runAudit(ask: Ask, options: AuditOptions): Promise<AuditReport> {
  requireOptions(options, AUDIT_OPTIONS);
  const { timeout = 10, onProgress } = options;
  const seed = wholeParameter("the seed", options.seed ?? 1, 0);
  if (!(typeof timeout === "number" && timeout > 0 && timeout <= 1e6)) {
    throw new InputError(
      `the timeout is ${quote(timeout)}. Give a number of seconds above 0, and up to 1,000,000.`,
    );
  }
  const judging = judgingOf(options);
  const scope = readScope(options);
  const plans = chosenSuites(options.suite).map((suite) => ({
    suite,
    runs: wholeParameter("runs", options.runs ?? suite.runs, 1),
  }));
  const total = plans.reduce((all, { runs }) => all + runs, 0);

  let slowest = 0;
  const attempt = async (
    model: AuditModel,
    seconds: number,
    by: Judging = judging,
  ): Promise<Trial> => {
    const start = performance.now();
    const trial = await tryModel(ask, model, by, seconds);
    if (!trial.waited) slowest = Math.max(slowest, (performance.now() - start) / 1000);
    return trial;
  };
  const runAll = (by: Judging): Promise<Score> =>
    runSuites(
      plans.map(({ suite, runs }) => ({
        name: suite.name,
        models: modelsOf(suite, seed, runs, toNumber(by.tolerance ?? "1e-6"), {
          ...scope,
          float32: by.float32,
        }),
      })),
      (model) => attempt(model, timeout, by),
      (done) => onProgress?.({ phase: "models", done, total }),
    );
  const score = await runAll(judging);
  const { suites, wrong, judged, notes } = score;
  if (judged.size === 0) throw noClaim(score);

  const examined = suites.flatMap(({ name }) =>
    wrong
      .filter(({ suite, claim }) => suite === name && claim !== undefined)
      .slice(0, DIAGNOSED_IN_A_SUITE),
  );
  const { diagnoses, causeOf } = weighCauses(examined, judging);
  const failures = wrong.filter(({ outcome }) => outcome === "fail");
  const passesAfresh = async (by: Judging): Promise<boolean> => {
    const again = await runAll(by);
    return again.judged.size > 0 && again.suites.every(({ failed }) => failed === 0);
  };
  for (const [k, cause] of diagnoses.entries())
    diagnoses[k] = await withAdvice(cause, failures, judging, passesAfresh);

  const counterexamples = new Map<string, Counterexample>();
  const chosen = representatives(wrong, causeOf);
  for (const [k, start] of chosen.entries()) {
    const shortTimeout = Math.min(timeout, Math.max(TIMEOUT_FACTOR * slowest, 1));
    const onSpent = (share: number): void =>
      onProgress?.({ phase: "shrinking", done: k + share, total: chosen.length });
    const suite = SUITES.find(({ name }) => name === start.suite) as Suite;
    const least = await shrink(
      start,
      (model) => confined(model, suite, scope),
      (model) => attempt(model, shortTimeout),
      onSpent,
    );
    // A model that ran out of the shorter time must also run out of the full time.
    const confirmed =
      least.waited && least !== start && shortTimeout < timeout
        ? await attempt(least.model, timeout)
        : least;
    const trial = signatureOf(confirmed) === signatureOf(start) ? confirmed : start;
    counterexamples.set(
      signatureOf(trial) + JSON.stringify(trial.model),
      counterexampleOf(start.suite, trial, judging),
    );
  }
  const claims = suites.reduce((all, { passed, failed }) => all + passed + failed, 0);
  const inEvery = JUDGED_PARTS.filter((part) => judged.get(part) === claims);
  return {
    verdict: wrong.length === 0 ? "pass" : "fail",
    seed,
    judged: inEvery,
    scope,
    suites,
    diagnoses,
    counterexamples: [...counterexamples.values()],
    notes,
  };
}
