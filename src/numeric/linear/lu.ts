/** Solvers in doubles: by factors of the matrix, or by iteration where those would be too full. */
import { FLOATS } from "../kernels/arithmetic.js";
import { solveFactored, type Factors } from "../kernels/factors.js";
import { run } from "../kernels/run.js";
import { iterativeSolver } from "./iterative.js";
import type { FloatMatrix } from "./matrix.js";
import { eliminateSparse } from "./sparse-elimination.js";

/** Solves with one matrix, approximately in floats or exactly modulo a prime. */
export interface FloatSolver {
  /** What it solves with, unless it iterates. */
  readonly factors?: Factors;
  /** Replaces the right-hand side x by the solution. */
  solve(x: Float64Array): void;
}

/**
 * Factors modulo `prime`, or in FLOATS. Returns nothing if a pivot has no reciprocal, or factoring
 * would take over `budget` steps.
 */
export function factor(
  matrix: FloatMatrix,
  prime: number,
  budget: number,
): FloatSolver | undefined {
  const factors = eliminateSparse(matrix, prime, budget);
  if (!factors) return undefined;
  const { core, coreMatrix } = factors;
  if (!run("factorDense", { size: core.length, prime }, coreMatrix)) return undefined;
  return { factors, solve: (x) => solveFactored(factors, x) };
}

/** The steps that elimination may take before iteration is preferred. */
export interface Budgets {
  readonly fewSolves: number;
  readonly manySolves: number;
}

/** These take a few seconds and half a minute. Factoring pays more, the more solves will follow. */
export const BUDGETS: Budgets = { fewSolves: 6e8, manySolves: 6e9 };

/** A solver in floats: by elimination where the factors stay sparse enough, or else iterative. */
export function approximateSolver(matrix: FloatMatrix, budget: number): FloatSolver {
  return factor(matrix, FLOATS, budget) ?? iterativeSolver(matrix);
}

/** An iterative solve passes over the matrix about so many times. */
const ITERATIVE_PASSES = 100;

/** About the products that one solve takes. */
export function solveWork({ factors }: FloatSolver, matrix: FloatMatrix): number {
  if (!factors) return ITERATIVE_PASSES * matrix.weights.length;
  return factors.lower.value.length + factors.upper.value.length + factors.coreMatrix.length;
}

/** From about this size, iterating on a random model is quicker than factoring it for one solve. */
const ITERATION_SIZE = 600;

/** Replaces the right-hand side x by an approximate solution. */
export type OneOffSolver = (matrix: FloatMatrix, x: Float64Array) => void;

/** For a run of like matrices that are each solved once. Where iteration has stalled, it is not tried again. */
export function oneOffSolver(): OneOffSolver {
  let stalls = false;
  return (matrix, x) => {
    const rhs = x.slice();
    // With one successor each, elimination fills nothing in, and iteration can crawl.
    const branches = matrix.start[matrix.size] > matrix.size;
    const iterates = !stalls && matrix.size >= ITERATION_SIZE && branches;
    if (iterates && iterativeSolver(matrix).solve(x)) return;
    const factors = factor(matrix, FLOATS, BUDGETS.fewSolves);
    stalls = factors !== undefined && (stalls || iterates);
    if (!factors) return;
    x.set(rhs);
    factors.solve(x);
  };
}
