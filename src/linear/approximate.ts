import { FLOATS } from "./arithmetic.js";
import { iterativeSolver } from "./iterative.js";
import { factor, type FloatSolver } from "./lu.js";
import type { FloatMatrix } from "./matrix.js";

/** Elimination may take this many steps, a few seconds' work, before iteration is preferred. */
const FACTORING_BUDGET = 6e8;

/** A solver in floats: by elimination where the factors stay sparse enough, or else iterative. */
export function approximateSolver(matrix: FloatMatrix): FloatSolver {
  return factor(matrix, FLOATS, FACTORING_BUDGET) ?? iterativeSolver(matrix);
}
