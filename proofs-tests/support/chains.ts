// Markov chains the plain way, on Fractions. It shares no code with the solvers, and searches no graph.
import { createMdp, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { sum } from "./reference.js";

/** One solution of a consistent system, by elimination with a search for pivots. Free unknowns are 0. */
function anySolution(matrix, rhs) {
  const rows = matrix.map((row, i) => [...row, rhs[i]]);
  const x = matrix[0].map(() => F(0));
  const pivots = [];
  x.forEach((_, column) => {
    const at = rows.findIndex((row, i) => i >= pivots.length && row[column].n !== 0n);
    if (at < 0) return;
    const [pivot] = rows.splice(at, 1);
    const unit = pivot.map((a) => a.div(pivot[column]));
    rows.forEach((row, i) => (rows[i] = row.map((a, j) => a.sub(row[column].mul(unit[j])))));
    rows.splice(pivots.length, 0, unit);
    pivots.push(column);
  });
  pivots.forEach((column, i) => (x[column] = rows[i].at(-1)));
  return x;
}

const leaving = (P, discount) =>
  P.map((_, j) => P.map((row, i) => F(+(i === j)).sub(row[j].mul(discount))));

/** x = μ + γ Pᵀx. */
export const visitsOf = (P, start, discount) => anySolution(leaving(P, F(discount)), start);

/** The x with x = Pᵀx that differs from μ by some y − Pᵀy. There is just one. */
export function sharesOf(P, start) {
  const A = leaving(P, F(1));
  const zeros = P.map(() => F(0));
  const matrix = [
    ...A.map((row) => [...row, ...zeros]),
    ...A.map((row, j) => [...zeros.with(j, F(1)), ...row]),
  ];
  return anySolution(matrix, [...zeros, ...start]).slice(0, P.length);
}

export const chainOf = (P, options = {}) =>
  createMdp({
    discount: 1,
    states: P.length,
    choices: P.map((row, state) => ({
      state,
      action: "go",
      reward: state + 1,
      next: Object.fromEntries(row.entries()),
      stop: F(1).sub(sum(row)),
    })),
    ...options,
  });

export const fractions = (rows) => rows.map((row) => row.map((p) => F(p)));
export const unit = (size, state) => Array.from({ length: size }, (_, i) => F(+(i === state)));

/** Sparse rows, so that many chains are periodic or reducible. The tiny weight makes some nearly split. */
export const anyChain = fc
  .integer({ min: 1, max: 6 })
  .chain((size) => {
    const weight = fc.constantFrom(1, 1, 2, 7, "1e-12");
    const to = fc.oneof(
      { arbitrary: fc.nat(size - 1), weight: 30 },
      { arbitrary: fc.constant(size), weight: 1 },
    );
    const row = fc.array(fc.tuple(to, weight), { minLength: 1, maxLength: 3 });
    return fc.array(row, { minLength: size, maxLength: size });
  })
  .map((rows) =>
    rows.map((row) => {
      const weightOf = (j) =>
        sum(row.filter(([to]) => j === undefined || to === j).map(([, w]) => F(w)));
      return rows.map((_, j) => weightOf(j).div(weightOf()));
    }),
  );
