/** A matrix factored once, to solve for many right-hand sides. */
import type { Arithmetic } from "./arithmetic.js";
import { factorDense, solveDense } from "./dense-lu.js";
import type { FloatMatrix } from "./matrix.js";
import { eliminateSparse, type Elimination } from "./sparse-elimination.js";

export interface FloatSolver {
  /** About how many multiplications one solve takes. */
  readonly cost: number;
  /** Replaces the right-hand side x by the solution. */
  solve(x: Float64Array): void;
}

class Factors implements FloatSolver {
  readonly cost: number;
  private readonly coreValues: Float64Array;

  constructor(
    private readonly elimination: Elimination,
    private readonly numbers: Arithmetic,
  ) {
    const { lower, upper, core, coreMatrix } = elimination;
    this.cost = lower.index.length + upper.index.length + coreMatrix.length / 2;
    this.coreValues = new Float64Array(core.length);
  }

  solve(x: Float64Array): void {
    const { numbers, coreValues } = this;
    const { core, coreMatrix } = this.elimination;
    this.forward(x);
    for (let i = 0; i < core.length; i++) coreValues[i] = numbers.reduce(x[core[i]]);
    solveDense(coreMatrix, coreValues, numbers);
    for (let i = 0; i < core.length; i++) x[core[i]] = coreValues[i];
    this.backward(x);
  }

  private forward(x: Float64Array): void {
    const { pivots, lower } = this.elimination;
    const { start, index, value } = lower;
    for (let p = 0; p < pivots.length; p++) {
      const known = (x[pivots[p]] = this.numbers.reduce(x[pivots[p]]));
      for (let k = start[p], end = start[p + 1]; k < end; k++) x[index[k]] += value[k] * known;
    }
  }

  private backward(x: Float64Array): void {
    const { pivots, reciprocals, upper } = this.elimination;
    const { start, index, value } = upper;
    for (let p = pivots.length - 1; p >= 0; p--) {
      let total = x[pivots[p]];
      for (let k = start[p], end = start[p + 1]; k < end; k++) total += value[k] * x[index[k]];
      x[pivots[p]] = this.numbers.reduce(this.numbers.reduce(total) * reciprocals[p]);
    }
  }
}

/** Returns nothing if a pivot has no reciprocal, or factoring would take over `budget` steps. */
export function factor(
  matrix: FloatMatrix,
  numbers: Arithmetic,
  budget: number,
): FloatSolver | undefined {
  const elimination = eliminateSparse(matrix, numbers, budget);
  if (!elimination) return undefined;
  const sound = factorDense(elimination.coreMatrix, elimination.core.length, numbers);
  return sound ? new Factors(elimination, numbers) : undefined;
}
