import { FLOATS } from "../kernels/arithmetic.js";
import { iterativeSolver } from "./iterative.js";
import { factor, type FloatSolver } from "./lu.js";
import type { FloatMatrix } from "./matrix.js";

/** Elimination may take this many steps, a few seconds' work, before iteration is preferred. */
const FACTORING_BUDGET = 6e8;

/** A solver in floats: by elimination where the factors stay sparse enough, or else iterative. */
export function approximateSolver(matrix: FloatMatrix): FloatSolver {
  return factor(matrix, FLOATS, FACTORING_BUDGET) ?? iterativeSolver(matrix);
}

/** From about this size, iterating on a random model is quicker than factoring it for one solve. */
const ITERATION_SIZE = 600;

/** Replaces the right-hand side x by an approximate solution. */
export function solveOnce(matrix: FloatMatrix, x: Float64Array): void {
  const rhs = x.slice();
  if (matrix.size >= ITERATION_SIZE && iterativeSolver(matrix).solve(x)) return;
  const factors = factor(matrix, FLOATS, FACTORING_BUDGET);
  if (!factors) return;
  x.set(rhs);
  factors.solve(x);
}
