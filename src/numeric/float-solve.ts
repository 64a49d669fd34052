/** Policy iteration in floats. Everything here is a guess, and none of it is trusted. */
import type { WorkOptions } from "../common/work.js";
import { actionValue, type FloatTable } from "./kernels/action-value.js";
import { run } from "./kernels/run.js";
import { improveState, SWEEPS_PER_ROUND, type Guess } from "./kernels/sweeps.js";
import { solveOnce } from "./linear/approximate.js";
import type { FloatMatrix } from "./linear/matrix.js";

/** Rounds of sweeps, enough to converge at a discount of 0.95, before linear solves take over. */
const SWEEP_ROUNDS = 60;
/** From this many states, or up to this many successors, linear solves cost more than all of those. */
const [LARGE_MODEL, SHORT_ROW] = [2000, 8];

/** Modified policy iteration. Returns whether a sweep changed the values by `accuracy` or less. */
export function sweep(model: FloatTable, guess: Guess, rounds: number, accuracy: number): boolean {
  return run("sweepRounds", { model, rounds, accuracy }, guess);
}

function policyMatrix(model: FloatTable, policy: Int32Array): FloatMatrix {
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

/** Replaces the values by the policy's own. Returns false if that fails. */
function evaluate(model: FloatTable, { values, policy }: Guess): boolean {
  const correction = values.map((value, i) => actionValue(model, policy[i], values) - value);
  solveOnce(policyMatrix(model, policy), correction);
  if (!correction.every(Number.isFinite)) return false;
  for (let i = 0; i < values.length; i++) values[i] += correction[i];
  return true;
}

export interface FloatEffort extends Pick<WorkOptions, "onProgress"> {
  /** The most rounds of policy iteration. */
  readonly rounds?: number;
  /** Another policy to start those from. */
  readonly otherStart?: () => Int32Array | undefined;
}

function totalOf(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Takes the other policy in each state where it does better. Together they do no worse than either. */
function mergeStart(model: FloatTable, guess: Guess, policy: Int32Array): boolean {
  const other = { values: new Float64Array(policy.length), policy };
  if (!evaluate(model, other)) return false;
  // At a discount of 1, only the other policy is known to end.
  const compared = model.discount < 1 && evaluate(model, guess);
  other.values.forEach((value, state) => {
    if (compared && guess.values[state] <= value) return;
    guess.values[state] = value;
    guess.policy[state] = policy[state];
  });
  return true;
}

/** Howard's policy iteration, whose speed does not depend on the discount. */
function iteratePolicies(
  model: FloatTable,
  guess: Guess,
  accuracy: number,
  { rounds = Infinity, otherStart, onProgress }: FloatEffort,
): void {
  const { values, policy } = guess;
  const other =
    rounds > 0 && values.length >= LARGE_MODEL
      ? otherStart?.()
      : model.discount === 1 && otherStart?.();
  if (other && mergeStart(model, guess, other) && sweep(model, guess, SWEEP_ROUNDS, accuracy))
    return;
  for (let round = 0, lastTotal = Infinity; round < rounds; round++) {
    onProgress?.({
      phase: "improving a policy in floats",
      done: round,
      total: Math.min(rounds, round + 20),
    });
    // The values fall in every round, until rounding has the last word.
    if (!evaluate(model, guess) || !(totalOf(values) < lastTotal)) return;
    lastTotal = totalOf(values);

    const before = policy.slice();
    for (let state = 0; state < values.length; state++) improveState(model, state, guess);
    if (before.every((pair, state) => pair === policy[state])) return;
    // Sweeps both ways carry an improvement along a chain, which would take a round a link.
    sweep(model, guess, 2, 0);
  }
}

export function firstGuess({ firstPair }: Pick<FloatTable, "firstPair">): Guess {
  return { values: new Float64Array(firstPair.length - 1), policy: firstPair.slice(0, -1) };
}

/** Improves the guess until a sweep changes it by about `accuracy`, relative to its size. */
export function floatSolve(
  model: FloatTable,
  guess: Guess,
  accuracy: number,
  effort: FloatEffort = {},
): void {
  const converges = model.discount ** (4 * SWEEP_ROUNDS * SWEEPS_PER_ROUND) < accuracy;
  const cheap =
    guess.values.length >= LARGE_MODEL || model.next.length <= SHORT_ROW * model.cost.length;
  const rounds = converges || cheap ? SWEEP_ROUNDS : 4;
  if (!sweep(model, guess, rounds, accuracy)) iteratePolicies(model, guess, accuracy, effort);
}
