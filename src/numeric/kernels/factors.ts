/** Solving with a matrix that has been factored: sparse pivots first, and then a dense core. */
import { reduce } from "./arithmetic.js";
import { solveDense } from "./dense-lu.js";
import type { Float, Floats, Ints } from "./machine.js";

/** Pivot p has the entries from start[p] up to start[p + 1]. */
export interface PivotLists {
  readonly start: Ints;
  readonly index: Ints;
  readonly value: Floats;
}

/** The LU factors of a matrix, modulo a prime or in FLOATS. */
export interface Factors {
  readonly prime: Float;
  readonly pivots: Ints;
  readonly reciprocals: Floats;
  /** For each pivot, the multiple of its row that was added to each other row. */
  readonly lower: PivotLists;
  /** For each pivot, the weights of its row. */
  readonly upper: PivotLists;
  /** The rows that are left, their dense matrix, and room for their unknowns. */
  readonly core: Ints;
  readonly coreMatrix: Floats;
  readonly coreValues: Floats;
}

function forward(factors: Factors, x: Floats): void {
  const start = factors.lower.start;
  const index = factors.lower.index;
  const value = factors.lower.value;
  for (let p = 0; p < factors.pivots.length; p++) {
    const known = reduce(x[factors.pivots[p]], factors.prime);
    x[factors.pivots[p]] = known;
    for (let k = start[p], end = start[p + 1]; k < end; k++) x[index[k]] += value[k] * known;
  }
}

function backward(factors: Factors, x: Floats): void {
  const start = factors.upper.start;
  const index = factors.upper.index;
  const value = factors.upper.value;
  const prime = factors.prime;
  for (let p = factors.pivots.length - 1; p >= 0; p--) {
    let total = x[factors.pivots[p]];
    for (let k = start[p], end = start[p + 1]; k < end; k++) total += value[k] * x[index[k]];
    x[factors.pivots[p]] = reduce(reduce(total, prime) * factors.reciprocals[p], prime);
  }
}

/** Replaces the right-hand side x by the solution. */
export function solveFactored(factors: Factors, x: Floats): void {
  const core = factors.core;
  const coreValues = factors.coreValues;
  forward(factors, x);
  for (let i = 0; i < core.length; i++) coreValues[i] = reduce(x[core[i]], factors.prime);
  solveDense(factors.coreMatrix, coreValues, factors.prime);
  for (let i = 0; i < core.length; i++) x[core[i]] = coreValues[i];
  backward(factors, x);
}
