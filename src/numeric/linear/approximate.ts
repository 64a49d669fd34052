import { FLOATS } from "../kernels/arithmetic.js";
import { iterativeSolver } from "./iterative.js";
import { factor, type FloatSolver } from "./lu.js";
import type { FloatMatrix } from "./matrix.js";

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
