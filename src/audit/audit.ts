/** Testing a solver on the suites, and reducing its failures to a few small cases. */
import { JUDGED_PARTS, type JudgedPart } from "../claim/choose-parts.js";
import { asList } from "../common/data.js";
import { InputError, oneOf } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { requireOptions, type WorkOptions } from "../common/work.js";
import type { Diagnosis } from "../diagnose/case.js";
import { toNumber } from "../exact/print.js";
import { wholeParameter } from "../families/parameters.js";
import type { Verification } from "../verify/verification.js";
import { examine } from "../verify/verify.js";
import { weighCauses, type AuditDiagnosis } from "./causes.js";
import { sizeOfModel, type Ask, type AuditModel } from "./protocol.js";
import { runSuites, type SuiteResult, type SuiteTrial } from "./run-suites.js";
import { FLOAT32_TOLERANCE, readScope, SCOPE, type Scope } from "./scope.js";
import { shrink } from "./shrink.js";
import { confined, modelsOf, SUITES, type Suite } from "./suites.js";
import {
  examineTrial,
  JUDGING,
  mdpOf,
  tryModel,
  verifyOptions,
  wayOf,
  type Judging,
  type Trial,
} from "./trial.js";

export interface AuditOptions extends Judging, Scope, Pick<WorkOptions, "onProgress"> {
  /** The suites to run, by name. "default" stands for those that run if none is named. */
  readonly suite?: string | readonly string[];
  /** The models in each suite. */
  readonly runs?: number;
  /** The default is 1. */
  readonly seed?: number;
  /** The seconds allowed for each model. The default is 10. */
  readonly timeout?: number;
}

export interface Counterexample {
  readonly suite: string;
  readonly outcome: "fail" | "crash" | "timeout";
  /** Shrunk, and as it was sent. */
  readonly model: AuditModel;
  readonly claim?: unknown;
  /** For a `fail`. It has no diagnoses, since a model this small fits false ones. */
  readonly verification?: Verification;
  /** For a crash or a timeout. */
  readonly error?: string;
  /** Whatever else the solver printed. */
  readonly output?: string;
}

export interface AuditReport {
  readonly verdict: "pass" | "fail";
  readonly seed: number;
  /** The parts that were judged in every claim. */
  readonly judged: JudgedPart[];
  /** The limits that every model kept to. It is empty if none was set. */
  readonly scope?: Scope;
  readonly suites: SuiteResult[];
  readonly diagnoses: AuditDiagnosis[];
  readonly counterexamples: Counterexample[];
  readonly notes: readonly Note[];
}

const MOST_COUNTEREXAMPLES = 6;
const DIAGNOSED_IN_A_SUITE = 8;
/** While a timeout is shrunk, a model gets this many times the slowest answer, and at least the next number of seconds. */
const [PATIENCE, LEAST_PATIENCE] = [20, 1];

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

export function judgingOf(options: AuditOptions): Judging {
  const judging: Judging = {
    ...Object.fromEntries(JUDGING.map((name) => [name, options[name]])),
    float32: options.float32,
    tolerance: options.tolerance ?? (options.float32 ? FLOAT32_TOLERANCE : undefined),
  };
  // A bad option must not be taken for a bad reply, so they are tried on a claim that has every part.
  const trivial: AuditModel = { P: [[[1]]], R: [[0]], discount: 1, average: true, tolerance: 0 };
  examine(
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
  const bySize = wrong.toSorted((a, b) => sizeOfModel(a.model) - sizeOfModel(b.model));
  const chosen = new Map<string, SuiteTrial>();
  const firstCause = new Map<string, string>();
  for (const trial of bySize) {
    const [way, cause] = [wayOf(trial), causeOf.get(trial)?.code];
    if (cause && !firstCause.has(way)) firstCause.set(way, cause);
    const key = cause && cause !== firstCause.get(way) ? `${way} ${cause}` : way;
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
      ? { claim, verification: examineTrial(trial, judging, false).result }
      : { error };
  return { suite, outcome, model, ...found, ...(output && { output }) };
}

const AUDIT_OPTIONS = ["suite", "runs", "seed", "timeout", ...JUDGING, ...SCOPE, "onProgress"];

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
  const tolerance = toNumber(judging.tolerance ?? "1e-6");
  const plans = chosenSuites(options.suite).map((suite) => {
    const runs = wholeParameter("runs", options.runs ?? suite.runs, 1);
    return { name: suite.name, runs, models: modelsOf(suite, seed, runs, tolerance, scope) };
  });
  const total = plans.reduce((all, { runs }) => all + runs, 0);

  let slowest = 0;
  const attempt = async (model: AuditModel, seconds: number = timeout): Promise<Trial> => {
    const start = performance.now();
    const trial = await tryModel(ask, model, judging, seconds);
    if (trial.outcome !== "timeout")
      slowest = Math.max(slowest, (performance.now() - start) / 1000);
    return trial;
  };
  const { suites, wrong, judged, notes } = await runSuites(plans, attempt, (done) =>
    onProgress?.({ phase: "models", done, total }),
  );

  const examined = suites.flatMap(({ name }) =>
    wrong
      .filter(({ suite, claim }) => suite === name && claim !== undefined)
      .slice(0, DIAGNOSED_IN_A_SUITE),
  );
  const { diagnoses, causeOf } = weighCauses(examined, judging);
  const counterexamples = new Map<string, Counterexample>();
  const chosen = representatives(wrong, causeOf);
  for (const [k, start] of chosen.entries()) {
    const patience = Math.min(timeout, Math.max(PATIENCE * slowest, LEAST_PATIENCE));
    const onSpent = (share: number): void =>
      onProgress?.({ phase: "shrinking", done: k + share, total: chosen.length });
    const suite = SUITES.find(({ name }) => name === start.suite) as Suite;
    const least = await shrink(
      start,
      (model) => confined(model, suite, scope),
      (model) => attempt(model, patience),
      onSpent,
    );
    const confirmed =
      least.outcome === "timeout" && least !== start && patience < timeout
        ? await attempt(least.model)
        : least;
    const trial = wayOf(confirmed) === wayOf(start) ? confirmed : start;
    counterexamples.set(
      wayOf(trial) + JSON.stringify(trial.model),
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
