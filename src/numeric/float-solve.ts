/** Policy iteration in floats. Everything here is a guess, and none of it is trusted. */
import type { WorkOptions } from "../common/work.js";
import { totalOf } from "../exact/float.js";
import { actionValue, type FloatTable } from "./kernels/action-value.js";
import { run } from "./kernels/run.js";
import { improveState, SWEEPS_PER_ROUND, type Guess } from "./kernels/sweeps.js";
import { oneOffSolver, type OneOffSolver } from "./linear/lu.js";
import type { FloatMatrix } from "./linear/matrix.js";

/** Sweeps are cheap, so they are tried first. This many rounds converge at a discount of 0.95. */
const SWEEP_ROUNDS = 60;
/**
 * With this many states or more, or this many successors to a pair or fewer, all those rounds cost
 * less than the linear solves of policy iteration. They are then run even if they may not converge.
 */
const LARGE_MODEL = 2000;
const SHORT_ROW = 8;

/** The spread of a step's changes must shrink by this factor in each step, for the steps to go on. */
const SLOWEST_MIXING = 0.65;

/** Modified policy iteration. Returns whether a sweep changed the values by `accuracy` or less. */
export function sweep(model: FloatTable, guess: Guess, rounds: number, accuracy: number): boolean {
  return run("sweepRounds", { model, rounds, accuracy }, guess);
}

/**
 * I − γP, for the transition matrix P of these pairs, one for each row. `position` gives each state's
 * column, or −1 if it has none. Two successors can have one column, if a loop was collapsed.
 */
export function policyMatrix(
  model: FloatTable,
  pairs: Int32Array,
  position?: Int32Array,
): FloatMatrix {
  const { firstEntry, next, probability, discount } = model;
  const size = pairs.length;
  const room = pairs.reduce((total, pair) => total + firstEntry[pair + 1] - firstEntry[pair], 0);
  const diagonal = new Float64Array(size).fill(1);
  const start = new Int32Array(size + 1);
  const columns = new Int32Array(room);
  const weights = new Float64Array(room);
  const entryOf = new Int32Array(size).fill(-1);
  for (let i = 0, end = 0; i < size; start[++i] = end) {
    for (let k = firstEntry[pairs[i]]; k < firstEntry[pairs[i] + 1]; k++) {
      const column = position ? position[next[k]] : next[k];
      if (column === i) diagonal[i] -= discount * probability[k];
      if (column === i || column < 0) continue;
      if (entryOf[column] < start[i]) columns[(entryOf[column] = end++)] = column;
      weights[entryOf[column]] += discount * probability[k];
    }
  }
  return { size, diagonal, start, columns, weights };
}

/** Sets the values to the policy's costs, by one linear solve. Returns false if they are not finite. */
function evaluate(model: FloatTable, { values, policy }: Guess, solve: OneOffSolver): boolean {
  const correction = values.map((value, i) => actionValue(model, policy[i], values) - value);
  solve(policyMatrix(model, policy), correction);
  if (!correction.every(Number.isFinite)) return false;
  for (let i = 0; i < values.length; i++) values[i] += correction[i];
  return true;
}

/** Limits and help for `floatSolve`. */
export interface FloatEffort extends Pick<WorkOptions, "onProgress"> {
  /** The most rounds of policy iteration. */
  readonly rounds?: number;
  /** Makes a second policy, which may be a better start for policy iteration than the guess. */
  readonly otherStart?: () => Int32Array | undefined;
}

/**
 * Switches the guess to `policy` in each state where that costs less. The mixture costs no more than
 * either policy, in any state. Returns false if `policy` cannot be evaluated.
 */
function mergeStart(
  model: FloatTable,
  guess: Guess,
  policy: Int32Array,
  solve: OneOffSolver,
): boolean {
  const other = { values: new Float64Array(policy.length), policy };
  if (!evaluate(model, other, solve)) return false;
  // At a discount of 1 the guess may never stop, and so have no finite cost. It is replaced whole.
  const compared = model.discount < 1 && evaluate(model, guess, solve);
  other.values.forEach((value, state) => {
    if (compared && guess.values[state] <= value) return;
    guess.values[state] = value;
    guess.policy[state] = policy[state];
  });
  return true;
}

/** Howard's policy iteration, whose speed does not depend on the discount. */
export function iteratePolicies(
  model: FloatTable,
  guess: Guess,
  accuracy: number,
  { rounds = Infinity, otherStart, onProgress }: FloatEffort,
): void {
  const { values, policy } = guess;
  const solve = oneOffSolver();
  const other =
    rounds > 0 && values.length >= LARGE_MODEL
      ? otherStart?.()
      : model.discount === 1 && otherStart?.();
  if (
    other &&
    mergeStart(model, guess, other, solve) &&
    sweep(model, guess, SWEEP_ROUNDS, accuracy)
  )
    return;
  for (let round = 0, lastTotal = Infinity; round < rounds; round++) {
    onProgress?.({
      phase: "improving a policy in floats",
      done: round,
      total: Math.min(rounds, round + 20),
    });
    // In exact arithmetic the values fall in every round. Once they do not, only rounding is left.
    if (!evaluate(model, guess, solve) || !(totalOf(values) < lastTotal)) return;
    lastTotal = totalOf(values);

    const before = policy.slice();
    for (let state = 0; state < values.length; state++) improveState(model, state, guess);
    if (before.every((pair, state) => pair === policy[state])) return;
    // Policy iteration passes an improvement along a chain by one state a round. Sweeps are quicker.
    sweep(model, guess, 2, 0);
  }
}

/**
 * On a chain that mixes well, one step soon changes every value alike, and the rest of the way is a geometric
 * sum. That is several times as quick as a linear solve. Returns false once the changes stop evening out.
 */
export function settleChain(model: FloatTable, values: Float64Array, accuracy: number): boolean {
  const { discount } = model;
  const stepped = values.slice();
  for (let allowed = Infinity; discount < 1; allowed *= SLOWEST_MIXING) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < values.length; i++) {
      stepped[i] = actionValue(model, i, values);
      low = Math.min(low, stepped[i] - values[i]);
      high = Math.max(high, stepped[i] - values[i]);
    }
    const rest = (high * discount) / (1 - discount);
    const isEven = high - low <= accuracy * Math.abs(stepped[0] + rest);
    values.set(isEven ? stepped.map((value) => value + rest) : stepped);
    if (isEven) return true;
    if (allowed === Infinity) allowed = 2 * (high - low);
    if (!(high - low < allowed)) break;
  }
  return false;
}

/** Values of 0, and the first action of each state. */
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
