/** The algorithm of Section 3.3 in doubles, as one would write it from the paper, with the usual ε. */
import type { DenseArrays } from "exact-mdp";

/** The fields have the names that `exact-mdp trace` gives them. Pairs are positions, counted from 0. */
export interface StepInDoubles {
  v: number[];
  direction: number[];
  theta: number;
  entering: [state: number, action: number];
}

const dot = (x: number[], y: number[]): number => x.reduce((sum, xi, i) => sum + xi * y[i], 0);

/** Gauss-Jordan elimination on the rows [A | b]. The diagonal of I − γP dominates, so no rows are swapped. */
function solve(rows: number[][]): number[] {
  rows.forEach((_, k) => {
    const pivot = rows[k].map((x) => x / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : row.map((x, j) => x - row[k] * pivot[j])));
  });
  return rows.map((row) => row[rows.length]);
}

/** Each step of a run. Numbers within `epsilon` of each other count as equal. */
export function* primalDualInDoubles(
  model: DenseArrays,
  epsilon: number = 1e-9,
): Generator<StepInDoubles> {
  const { P, payoffs, discount, objective } = model;
  const costs = payoffs.map((row) => row.map((x) => (objective === "minimize" ? x : -x)));

  // Step 1. v = 0 is feasible if no cost is negative. Otherwise a lower constant is.
  const lowest = Math.min(...costs.flat());
  let v = costs.map((): number => (lowest > 0 ? 0 : (lowest - 1) / (1 - discount)));
  const H = costs.map((): number | null => null);

  // Step 2. Stop once every state has an action in H.
  while (H.includes(null)) {
    // Step 3. The direction is 1 outside G, and keeps the pairs of H tight.
    const equations = H.map((action, i) => {
      const unit = H.map((_, j) => (i === j ? 1 : 0));
      if (action === null) return [...unit, 1];
      return [...unit.map((x, j) => x - discount * P[action][i][j]), 0];
    });
    const direction = solve(equations);

    // Step 4. θ is the least ratio among the pairs whose rate is positive.
    const K = costs.flatMap((own, i) =>
      own.flatMap((cost, action) => {
        const slack = cost + discount * dot(P[action][i], v) - v[i];
        const rate = direction[i] - discount * dot(P[action][i], direction);
        return rate > epsilon ? [{ i, action, ratio: slack / rate }] : [];
      }),
    );
    const theta = Math.min(...K.map(({ ratio }) => ratio));

    // Step 5. The first pair that attains θ enters H, in place of its state's pair if there is one.
    const [{ i, action }] = K.filter(({ ratio }) => ratio <= theta + epsilon);
    yield { v, direction, theta, entering: [i, action] };
    v = v.map((x, j) => x + theta * direction[j]);
    H[i] = action;
  }
}
