/** The whole public interface of `exact-mdp`. Nothing here needs Node. */
export { InputError, LemmaViolation, LimitError } from "./common/errors.js";
export { toDecimal, toNumber } from "./exact/print.js";
export { toFraction } from "./exact/read.js";

export { createMdp } from "./formats/create-mdp.js";
export { parseClaim } from "./formats/parse-claim.js";
export { parseModel } from "./formats/parse-model.js";
export { forest, garnet, slipperyGrid, stoppingTrap, twoStateExample } from "./model/families.js";

export { checkSolution } from "./certificate/check-solution.js";
export { evaluatePolicy } from "./solve/evaluate-policy.js";
export { solve } from "./solve/solve.js";
export { verify } from "./verify/verify.js";

export { checkLemmas } from "./paper/check-lemmas.js";
export { firstPassageProblem } from "./paper/first-passage.js";
export { iterationBounds } from "./paper/iteration-bounds.js";
export { solveLinearProgram } from "./paper/linear-program.js";
export { primalDual } from "./paper/primal-dual.js";
export { valueIteration } from "./paper/value-iteration.js";

export type { Note } from "./common/data.js";
export type { Progress } from "./common/work.js";
export type { Numeric } from "./exact/read.js";
export type { MdpSource } from "./formats/create-mdp.js";
export type { ParseOptions } from "./formats/parse-model.js";
export type { Claim, Policy } from "./model/claim.js";
export type { Label } from "./model/labels.js";
export type { Mdp } from "./model/mdp.js";
export type { ModelOptions } from "./model/options.js";
export type { DenseArrays, SparseArrays } from "./model/views.js";
export type { LinearProgram, LinearProgramResult } from "./paper/linear-program.js";
export type { Pair, Step } from "./paper/primal-dual.js";
export type { ValueIterationStep } from "./paper/value-iteration.js";
export type { Solution, SolveOptions } from "./solve/solve.js";
export type { Verification, VerifyOptions } from "./verify/verify.js";
