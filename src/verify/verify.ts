import { verdictOf, worstVerdict, type Findings } from "../certificate/findings.js";
import type { Claim, ClaimByStage, ProgramClaim, ProgramPolicy } from "../claim/claim.js";
import { fromTheStart } from "../claim/from-start.js";
import { CLAIM_OPTIONS, type ClaimOptions, type MatchedClaim } from "../claim/match-claim.js";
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
import type { Diagnosis } from "../diagnose/diagnosis.js";
import type { Numeric } from "../exact/read.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Distribution, Model, StateSet } from "../model/model.js";
import type { CriterionName, Problem } from "../question/problem.js";
import type { Question } from "../question/question.js";
import { readTolerance, toleranceOf } from "../question/tolerance.js";
import { underPolicy } from "../question/under-policy.js";
import { judgeEitherVector } from "./gain-vector.js";
import { judgeIfCheap, passing } from "./judge.js";
import { causesOf, judgeOccupancy, type OccupancyFindings } from "./occupancy.js";
import { readWhole } from "./read-whole.js";
import { withTiesBroken } from "./ties.js";
import { occupancyVerdict, partVerdicts, type Verification } from "./verification.js";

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
  /** The claim's occupancy, for a caller who has it apart. */
  readonly occupancy?: Claim["occupancy"];
}

/** A verification with what it rests on, for the reports. */
export interface FullVerification {
  readonly model: Model;
  readonly matched: MatchedClaim;
  readonly question: Question;
  readonly findings: Findings;
  readonly occupancy?: OccupancyFindings;
  readonly result: Verification<CriterionName>;
}

function questionOf(problem: Problem, matched: MatchedClaim, options: VerifyOptions): Question {
  const { table, start } = problem;
  const { absolute, relative } = toleranceOf(options);
  const ofPolicy =
    options.policyTolerance === undefined
      ? absolute
      : readTolerance("the policy tolerance", options.policyTolerance);
  const { gain, startValue, greedy } = matched;
  const policies = options.evaluate ? matched.stages.flatMap(({ policy }) => policy ?? []) : [];
  const [first, ...later] = matched.stages.map((stage) =>
    options.evaluate ? { ...stage, policy: undefined } : stage,
  );
  const tolerances = {
    tolerance: { absolute, relative },
    policyTolerance: { absolute: ofPolicy, relative, only: start && [...start.keys()] },
  };
  const question = { ...problem, ...tolerances, ...first, later, gain, startValue, greedy };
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
  "occupancy",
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
  const whole = problemOf(modelOf(mdp), options, true);
  const { read, spender } = inFile(settings.name, () => readWhole(whole, claim, options));
  const part = read.reachable && restricted(whole, read.reachable);
  const problem = part ? part.problem : whole;
  const matched = part ? part.carry(read) : read;
  const { model } = problem;
  const { onProgress, maxIterations } = options;
  const judging = { method, model, onProgress, maxIterations };
  const first = judgeEitherVector(questionOf(problem, matched, options), judging);
  const { question, findings } = withTiesBroken(problem, first, matched.greedyOf, judging) ?? first;
  const occupancy =
    read.occupancy &&
    judgeOccupancy(whole, question, read.occupancy, spender, { ...judging, model: whole.model });

  const parts = {
    ...partVerdicts(model, question, findings, matched),
    ...(occupancy && { occupancy: occupancyVerdict(occupancy) }),
  };
  const { values, policy, gain, startValue } = parts;
  const ofOptimum = worstVerdict([values, policy, gain, startValue].map((each) => each?.verdict));
  const quietly = { ...judging, onProgress: undefined };
  const passes = (changed: Question): Findings | undefined => passing(changed, quietly);
  const passesFromStart = (): boolean | undefined =>
    policyPassesFromStart(problem, question, quietly);
  const seeksCauses = settings.diagnoses !== false;
  const hasCauses = [values, policy, gain].some((each) => each?.verdict === "fail");
  const { diagnoses, notes: onSearch } =
    seeksCauses && (hasCauses || matched.diverged)
      ? diagnose({ model, matched, question, findings, passes, passesFromStart })
      : { diagnoses: [] as Diagnosis[], notes: [] };
  if (seeksCauses && occupancy?.finding.verdict === "fail") diagnoses.push(...causesOf(occupancy));
  const result: Verification<CriterionName> = {
    verdict: worstVerdict([ofOptimum, parts.occupancy?.verdict]),
    ...parts,
    diagnoses,
    criterion: problem.criterion,
    method: findings.solved && occupancy?.solved !== false ? "exact" : "bounds",
    notes: [
      ...problem.notes,
      ...matched.notes,
      ...(findings.notes ?? []),
      ...(occupancy?.notes ?? []),
      ...onSearch,
    ],
  };
  return { model, matched, question, findings, occupancy, result };
}

/** What a solver says: a claim, a bare list of values, or a bare table. */
type Answered =
  | Claim
  | ClaimByStage
  | ProgramClaim
  | Extract<ProgramPolicy, (state: never) => unknown>
  | ArrayLike<Numeric>
  | readonly ArrayLike<Numeric>[];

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
