import { verdictOf, worstVerdict, type Findings } from "../certificate/findings.js";
import type { Claim, ClaimByStage } from "../claim/claim.js";
import { fromTheStart } from "../claim/from-start.js";
import {
  CLAIM_OPTIONS,
  matchClaim,
  type ClaimOptions,
  type MatchedClaim,
} from "../claim/match-claim.js";
import { inFile, oneOf } from "../common/errors.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import type { JudgeOptions, VerifyMethod } from "../criteria/criterion.js";
import { problemOf } from "../criteria/index.js";
import {
  CRITERION_OPTIONS,
  START_OPTIONS,
  withStart,
  type CriterionOptions,
  type StartOptions,
} from "../criteria/options.js";
import { restricted } from "../criteria/restricted.js";
import { diagnose } from "../diagnose/diagnose.js";
import type { Numeric } from "../exact/read.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Distribution, Model, StateSet } from "../model/model.js";
import type { CriterionName, Problem } from "../question/problem.js";
import type { Question } from "../question/question.js";
import { readTolerance, toleranceOf } from "../question/tolerance.js";
import { underPolicy } from "../question/under-policy.js";
import { judge, judgeIfCheap, passing } from "./judge.js";
import { withTiesBroken } from "./ties.js";
import { partVerdicts, type Verification } from "./verification.js";

/** The options of `verify`. */
export interface VerifyOptions extends WorkOptions, ClaimOptions, CriterionOptions, StartOptions {
  /** A state passes within tolerance + relativeTolerance × |optimal|. The default is 1e-6. */
  readonly tolerance?: Numeric;
  /** The default is 0. */
  readonly relativeTolerance?: Numeric;
  /** The loss that a policy may have. The default is `tolerance`. */
  readonly policyTolerance?: Numeric;
  /** "auto", the default, solves exactly where that is cheap or nothing else decides. */
  readonly method?: VerifyMethod;
}

/** A verification with what it rests on, for the reports. */
export interface FullVerification {
  readonly model: Model;
  readonly matched: MatchedClaim;
  readonly question: Question;
  readonly findings: Findings;
  readonly result: Verification<CriterionName>;
}

function questionOf(problem: Problem, matched: MatchedClaim, options: VerifyOptions): Question {
  const { table, start } = problem;
  const { absolute, relative } = toleranceOf(options);
  const ofPolicy =
    options.policyTolerance === undefined
      ? absolute
      : readTolerance("the policy tolerance", options.policyTolerance);
  const { gain, greedy } = matched;
  const policies = options.evaluate ? matched.stages.flatMap(({ policy }) => policy ?? []) : [];
  const [first, ...later] = matched.stages.map((stage) =>
    options.evaluate ? { ...stage, policy: undefined } : stage,
  );
  const tolerances = {
    tolerance: { absolute, relative },
    policyTolerance: { absolute: ofPolicy, relative, only: start && [...start.keys()] },
  };
  const question = { ...problem, ...tolerances, ...first, later, gain, greedy };
  if (policies.length === 0) return question;
  if (policies.length > 1) return { ...question, evaluated: policies };
  return { ...question, table: underPolicy(table, policies[0]), actionTable: table };
}

/** What `--from-start --judge policy` would say of a model that is being judged as a whole. */
function policyPassesFromStart(
  problem: Problem,
  { policy, policyTolerance, tolerance }: Question,
  options: JudgeOptions,
): boolean | undefined {
  if (!policy || !problem.model.start || problem.start || problem.form.stages) return undefined;
  const started = withStart(problem, { fromStart: true });
  const only = [...(started.start as Distribution).keys()];
  const findings = judgeIfCheap(
    {
      ...started,
      policy: fromTheStart(started, [policy])[0],
      tolerance,
      policyTolerance: { ...policyTolerance, only },
    },
    options,
  );
  return findings && verdictOf(findings) === "pass";
}

/** The keys of `VerifyOptions`. */
export const VERIFY_OPTIONS = [
  "tolerance",
  "relativeTolerance",
  "policyTolerance",
  "method",
  ...CLAIM_OPTIONS,
  ...CRITERION_OPTIONS,
  ...START_OPTIONS,
  ...WORK_OPTIONS,
];

/** What the command and the audit may set, and a user may not. */
export interface VerifySettings {
  /** That of the claim's file, for messages. */
  readonly name?: string;
  /** Whether a failure is diagnosed. The default is true. */
  readonly diagnoses?: boolean;
}

/** `verify`, keeping all that the reports need. */
export function verifyInFull(
  mdp: Mdp,
  claim: unknown,
  options: VerifyOptions,
  settings: VerifySettings = {},
): FullVerification {
  requireOptions(options, VERIFY_OPTIONS);
  const method = oneOf("method", options.method ?? "auto", ["auto", "exact", "bounds"]);
  const whole = problemOf(modelOf(mdp), options);
  const read = inFile(settings.name, () => matchClaim(whole.model, whole, claim, options));
  const part = read.reachable && restricted(whole, read.reachable);
  const [problem, matched] = part ? [part.problem, part.carry(read)] : [whole, read];
  const { model } = problem;
  const asked = questionOf(problem, matched, options);
  const judging = {
    method,
    model,
    onProgress: options.onProgress,
    maxIterations: options.maxIterations,
  };
  const first = { question: asked, findings: judge(asked, judging) };
  const { question, findings } = withTiesBroken(problem, first, matched.greedyOf, judging) ?? first;

  const parts = partVerdicts(model, question, findings, matched);
  const verdict = worstVerdict([parts.values?.verdict, parts.policy?.verdict, parts.gain?.verdict]);
  const quietly = { ...judging, onProgress: undefined };
  const passes = (changed: Question): Findings | undefined => passing(changed, quietly);
  const passesFromStart = (): boolean | undefined =>
    policyPassesFromStart(problem, question, quietly);
  const diagnoses =
    verdict === "fail" && settings.diagnoses !== false
      ? diagnose({ model, matched, question, findings, passes, passesFromStart })
      : [];
  const notes = [...problem.notes, ...matched.notes, ...(findings.notes ?? [])];
  const result: Verification<CriterionName> = {
    verdict,
    ...parts,
    diagnoses,
    criterion: problem.criterion,
    method: findings.solved ? "exact" : "bounds",
    notes,
  };
  return { model, matched, question, findings, result };
}

/** What a solver says: a claim, a bare list of values, or a bare table. */
type Answered = Claim | ClaimByStage | ArrayLike<Numeric> | readonly ArrayLike<Numeric>[];

/** Judges a solver's answer to a question of reachability. */
export function verify(
  mdp: Mdp,
  claim: Answered,
  options: VerifyOptions & ({ readonly reach: StateSet } | { readonly until: StateSet }),
): Verification<"reachability" | "until">;
/** Judges a solver's values and policy against the exact optimum. A bare list is taken as values. */
export function verify(mdp: Mdp, claim: Answered, options?: VerifyOptions): Verification;
export function verify(
  mdp: Mdp,
  claim: Answered,
  options: VerifyOptions = {},
): Verification<CriterionName> {
  return verifyInFull(mdp, claim, options).result;
}
