/** Approximate solves without factoring, for matrices whose factors would be too full. */
import { dot } from "../kernels/machine.js";
import type { FloatMatrix } from "./matrix.js";

const MAX_ROUNDS = 400;
const ACCURACY = 2 ** -46;

const inner = (x: Float64Array, y: Float64Array): number => dot(x, 0, y, 0, x.length);

/** With L the lower triangle, sets solved = L⁻¹ source and product = matrix · solved. */
function precondition(
  { size, diagonal, start, columns, weights }: FloatMatrix,
  source: Float64Array,
  solved: Float64Array,
  product: Float64Array,
): void {
  solved.fill(0);
  for (let i = 0; i < size; i++) {
    let total = source[i];
    for (let k = start[i]; k < start[i + 1]; k++) total += weights[k] * solved[columns[k]];
    solved[i] = total / diagonal[i];
  }
  for (let i = 0; i < size; i++) {
    let total = diagonal[i] * solved[i];
    for (let k = start[i]; k < start[i + 1]; k++) total -= weights[k] * solved[columns[k]];
    product[i] = total;
  }
}

/** BiCGSTAB, preconditioned by a Gauss-Seidel sweep. It can stall, so `solve` returns whether it converged. */
export function iterativeSolver(matrix: FloatMatrix): { solve(x: Float64Array): boolean } {
  const { size } = matrix;
  const vector = (): Float64Array => new Float64Array(size);
  const [residual, search, moved, solved, product] = Array.from({ length: 5 }, vector);
  // An irregular shadow vector avoids the breakdowns that structured models cause.
  const shadow = vector().map((_, i) => 1 + Math.sin(i));

  const move = (x: Float64Array, length: number, change: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      x[i] += length * solved[i];
      residual[i] -= length * change[i];
    }
  };

  const solve = (x: Float64Array): boolean => {
    residual.set(x);
    search.set(x);
    const goal = inner(x, x) * ACCURACY ** 2;
    let rho = inner(shadow, residual);
    x.fill(0);
    for (let round = 0; round < MAX_ROUNDS && inner(residual, residual) > goal; round++) {
      precondition(matrix, search, solved, moved);
      const alpha = rho / inner(shadow, moved);
      if (!Number.isFinite(alpha)) break;
      move(x, alpha, moved);
      precondition(matrix, residual, solved, product);
      const omega = inner(product, residual) / inner(product, product);
      if (!Number.isFinite(omega)) break;
      move(x, omega, product);
      const nextRho = inner(shadow, residual);
      const beta = (nextRho / rho) * (alpha / omega);
      for (let i = 0; i < size; i++)
        search[i] = residual[i] + beta * (search[i] - omega * moved[i]);
      rho = nextRho;
    }
    return inner(residual, residual) <= goal;
  };
  return { solve };
}
