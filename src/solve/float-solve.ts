/** Policy iteration in floats. Everything here is a guess, and none of it is trusted. */
import { actionValue } from "../kernels/action-value.js";
import { run } from "../kernels/run.js";
import { improveState, SWEEPS_PER_ROUND, type Guess } from "../kernels/sweeps.js";
import { solveOnce } from "../linear/approximate.js";
import type { FloatMatrix } from "../linear/matrix.js";
import type { FloatModel } from "../model/float-model.js";

/** Rounds of sweeps, enough to converge at a discount of 0.95, before linear solves take over. */
const SWEEP_ROUNDS = 60;

/** Modified policy iteration. Returns whether a sweep changed the values by `accuracy` or less. */
export function sweep(model: FloatModel, guess: Guess, rounds: number, accuracy: number): boolean {
  return run("sweepRounds", { model, rounds, accuracy }, guess);
}

function policyMatrix(model: FloatModel, policy: Int32Array): FloatMatrix {
  const { firstEntry, next, probability, discount } = model;
  const size = policy.length;
  const room = policy.reduce((total, pair) => total + firstEntry[pair + 1] - firstEntry[pair], 0);
  const diagonal = new Float64Array(size).fill(1);
  const start = new Int32Array(size + 1);
  const columns = new Int32Array(room);
  const weights = new Float64Array(room);
  let at = 0;
  for (let i = 0; i < size; i++) {
    for (let k = firstEntry[policy[i]]; k < firstEntry[policy[i] + 1]; k++) {
      if (next[k] === i) {
        diagonal[i] -= discount * probability[k];
      } else {
        columns[at] = next[k];
        weights[at++] = discount * probability[k];
      }
    }
    start[i + 1] = at;
  }
  return { size, diagonal, start, columns, weights };
}

/** Howard's policy iteration, whose speed does not depend on the discount. */
function iteratePolicies(model: FloatModel, guess: Guess): void {
  const { values, policy } = guess;
  for (let lastTotal = Infinity; ;) {
    const correction = values.map((value, i) => actionValue(model, policy[i], values) - value);
    solveOnce(policyMatrix(model, policy), correction);
    if (!correction.every(Number.isFinite)) return;
    for (let i = 0; i < values.length; i++) values[i] += correction[i];
    // The values fall in every round, until rounding has the last word.
    const total = values.reduce((sum, value) => sum + value, 0);
    if (!(total < lastTotal)) return;
    lastTotal = total;

    const before = policy.slice();
    for (let state = 0; state < values.length; state++) improveState(model, state, guess);
    if (before.every((pair, state) => pair === policy[state])) return;
    // Sweeps both ways carry an improvement along a chain, which would take a round a link.
    sweep(model, guess, 2, 0);
  }
}

export function firstGuess({ firstPair }: FloatModel): Guess {
  return { values: new Float64Array(firstPair.length - 1), policy: firstPair.slice(0, -1) };
}

/** Improves the guess until a sweep changes it by about `accuracy`, relative to its size. */
export function floatSolve(model: FloatModel, guess: Guess, accuracy: number): void {
  const converges = model.discount ** (4 * SWEEP_ROUNDS * SWEEPS_PER_ROUND) < accuracy;
  if (!sweep(model, guess, converges ? SWEEP_ROUNDS : 4, accuracy)) iteratePolicies(model, guess);
}
