/** The whole public interface of `exact-mdp`. Nothing here needs Node. */
export { InputError, LimitError } from "./common/errors.js";
export { LemmaViolation } from "./paper/lemmas/assertion.js";
export { toDecimal, toNumber } from "./exact/print.js";
export { toFraction } from "./exact/read.js";

export { createMdp } from "./formats/create-mdp.js";
export { exploreMdp } from "./model/explore/explore.js";
export { parseClaim } from "./formats/parse-claim.js";
export { parseModel } from "./formats/parse-model.js";
export { foldedLadder } from "./families/folded-ladder.js";
export { forest } from "./families/forest.js";
export { garnet } from "./families/garnet.js";
export { slipperyGrid } from "./families/slippery-grid.js";
export { stoppingTrap } from "./families/stopping-trap.js";
export { twoStateExample } from "./families/two-state-example.js";

export { solve, solveAverage, solveHorizon, solveReachability, solveUntil } from "./explored.js";
export { evaluate, evaluatePolicy, solveAllDiscounts, verify } from "./explored.js";
export { checkSolution } from "./verify/check-solution.js";
export { checkTrace } from "./verify/check-trace.js";

export { lemma5, lemma6 } from "./paper-api/appendix.js";
export { slacks, tightSet } from "./paper-api/slacks.js";
export { checkLemmas } from "./paper-api/check-lemmas.js";
export { firstPassageProblem } from "./paper-api/first-passage.js";
export { iterationBounds } from "./paper-api/iteration-bounds.js";
export { solveLinearProgram } from "./paper-api/linear-program.js";
export { policyIteration } from "./paper-api/policy-iteration.js";
export { primalDual } from "./paper-api/primal-dual.js";
export { valueIteration } from "./paper-api/value-iteration.js";

export type { default as Fraction } from "fraction.js";
export type { SolutionCheck } from "./certificate/check-solution.js";
export type { Verdict } from "./certificate/findings.js";
export type { Claim, Policy } from "./claim/claim.js";
export type { Note } from "./common/notes.js";
export type { Progress, WorkOptions } from "./common/work.js";
export type { SolveMethod, StoredSolution } from "./criteria/criterion.js";
export type { CriterionOptions, StartOptions } from "./criteria/options.js";
export type { Diagnosis } from "./diagnose/diagnosis.js";
export type { Numeric } from "./exact/read.js";
export type { ExploredClaim, ExploredPolicy } from "./explored.js";
export type { FoldedLadderOptions } from "./families/folded-ladder.js";
export type { ForestOptions } from "./families/forest.js";
export type { GarnetOptions } from "./families/garnet.js";
export type { SlipperyGridOptions } from "./families/slippery-grid.js";
export type { StoppingTrapOptions } from "./families/stopping-trap.js";
export type { Source } from "./formats/contents.js";
export type { MdpSource } from "./formats/create-mdp.js";
export type { PayoffOptions } from "./formats/payoffs.js";
export type { ClaimFileOptions } from "./formats/parse-claim.js";
export type { ParseOptions } from "./formats/parse-model.js";
export type { ExploreOptions } from "./model/explore/explore.js";
export type { ExploredMdp } from "./model/explore/given.js";
export type { Label } from "./model/labels.js";
export type { Mdp } from "./model/mdp.js";
export type { Objective, StateSet } from "./model/model.js";
export type { ModelOptions } from "./model/options.js";
export type { Choice, DenseArrays, NativeChoice, NativeJson, SparseArrays } from "./model/views.js";
export type { Lemma5Result, Lemma6Result } from "./paper-api/appendix.js";
export type { ClaimedStep } from "./paper-api/check-lemmas.js";
export type { IterationBounds } from "./paper-api/iteration-bounds.js";
export type { Pair } from "./paper-api/labels.js";
export type { LinearProgram } from "./paper-api/linear-program.js";
export type {
  PolicyIterationOptions,
  PolicyIterationStep,
  PolicyIterationStepSoFar,
  RuleName,
} from "./paper-api/policy-iteration.js";
export type { PrimalDualOptions, Step, StepSoFar } from "./paper-api/primal-dual.js";
export type { Slack } from "./paper-api/slacks.js";
export type { StartingPoint } from "./paper-api/start.js";
export type {
  ValueIterationOptions,
  ValueIterationStep,
  ValueIterationVariant,
} from "./paper-api/value-iteration.js";
export type { LinearProgramResult, LinearProgramStep } from "./paper/2-general-method.js";
export type { LemmaCounts, LemmaOutcome, LemmaOutcomes } from "./paper/3.3-step.js";
export type { CheckName } from "./paper/lemmas/assertion.js";
export type { CriterionName } from "./question/problem.js";
export type { AllDiscounts, Piece, PieceEnd } from "./solve/all-discounts/solve.js";
export type { EvaluateOptions, Evaluation } from "./solve/evaluate.js";
export type {
  GoalOptions,
  HorizonOptions,
  ReachabilitySolution,
  Solution,
  SolveOptions,
  StageSolution,
  UntilSolution,
} from "./solve/solve.js";
export type { Value } from "./solve/value.js";
export type { CheckTraceOptions, ClaimedTrace, RunStep, TraceCheck } from "./verify/check-trace.js";
export type {
  PolicyVerdict,
  StartValues,
  ValuesVerdict,
  Verification,
} from "./verify/verification.js";
export type { VerifyOptions } from "./verify/verify.js";
