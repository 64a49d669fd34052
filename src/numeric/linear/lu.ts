/** A matrix factored once, to solve for many right-hand sides. */
import { solveFactored, type Factors } from "../kernels/factors.js";
import { run } from "../kernels/run.js";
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
