/** Three small float solvers: one sound, and two with faults that real ones have. */
import type { DenseArrays } from "exact-mdp";

export interface Answer {
  values: number[];
  policy: number[];
}

/** One sweep of value iteration. An action replaces an earlier one only if better by `margin`. */
function sweep(
  { P, payoffs, discount, objective }: DenseArrays,
  old: number[],
  margin: number,
): Answer {
  const sign = objective === "minimize" ? 1 : -1;
  const q = payoffs.map((row, i) =>
    row.map((payoff, u) => payoff + discount * P[u][i].reduce((sum, p, j) => sum + p * old[j], 0)),
  );
  const firstBest = (row: number[], lead: number): number =>
    row.reduce((best, x, u) => (sign * (row[best] - x) > lead ? u : best), 0);
  return {
    values: q.map((row) => row[firstBest(row, 0)]),
    policy: q.map((row) => firstBest(row, margin)),
  };
}

function iterate(model: DenseArrays, threshold: number, margin: number): Answer {
  for (let values = model.payoffs.map(() => 0); ;) {
    const next = sweep(model, values, margin);
    if (next.values.every((x, i) => Math.abs(x - values[i]) <= threshold)) return next;
    values = next.values;
  }
}

/** Stops when the contraction bound puts the values and the policy within `accuracy`. */
export function sound(model: DenseArrays, accuracy: number): Answer {
  return iterate(model, (accuracy * (1 - model.discount)) / 4, 0);
}

/** Takes a small change for a small error, which can be 1/(1 − γ) times as large. */
export function stopsEarly(model: DenseArrays, accuracy: number): Answer {
  return iterate(model, accuracy, 0);
}

/** Takes actions within `accuracy` for tied, although the difference is paid at every step. */
export function blursNearTies(model: DenseArrays, accuracy: number): Answer {
  return iterate(model, (accuracy * (1 - model.discount)) / 4, accuracy);
}
