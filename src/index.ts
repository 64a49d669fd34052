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

export type { Note } from "./common/notes.js";
export type { Progress } from "./common/work.js";
export type { Numeric } from "./exact/read.js";
export type { MdpSource } from "./formats/create-mdp.js";
export type { ParseOptions } from "./formats/parse-model.js";
export type { Claim, Policy } from "./claim/claim.js";
export type { ExploredClaim, ExploredPolicy } from "./explored.js";
export type { ExploreOptions } from "./model/explore/explore.js";
export type { ExploredMdp } from "./model/explore/given.js";
export type { Label } from "./model/labels.js";
export type { Mdp } from "./model/mdp.js";
export type { ModelOptions } from "./model/options.js";
export type { DenseArrays, SparseArrays } from "./model/views.js";
export type { LinearProgram } from "./paper-api/linear-program.js";
export type { LinearProgramResult } from "./paper/2-general-method.js";
export type { Pair, Step } from "./paper-api/primal-dual.js";
export type { ValueIterationStep } from "./paper-api/value-iteration.js";
export type { AllDiscounts } from "./solve/all-discounts/solve.js";
export type { Evaluation } from "./solve/evaluate.js";
export type { ReachabilitySolution, Solution, SolveOptions, UntilSolution } from "./solve/solve.js";
export type { Verification } from "./verify/verification.js";
export type { VerifyOptions } from "./verify/verify.js";
