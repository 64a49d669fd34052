/** Modified policy iteration in floats, by Gauss-Seidel sweeps. */
import { actionValue, type FloatTable } from "./action-value.js";
import type { Float, Floats, Int, Ints } from "./machine.js";

/** Values and a policy, which are improved in place. */
export interface Guess {
  readonly values: Floats;
  /** For each state, its pair. */
  readonly policy: Ints;
}

/** A model to sweep, the most rounds to take, and the relative change at which to stop. */
export interface Sweeping {
  readonly model: FloatTable;
  readonly rounds: Int;
  readonly accuracy: Float;
}

/** An action must be better by this share to replace another, so that rounding cannot cycle. */
const SWITCH_MARGIN: Float = 3.6e-15;
/** The sweeps under a fixed policy that follow each sweep over all actions. */
export const SWEEPS_PER_ROUND: Int = 12;

/** Switches a state to its best pair, and returns that pair's value. */
export function improveState(model: FloatTable, state: Int, guess: Guess): Float {
  const policy = guess.policy;
  let best = actionValue(model, policy[state], guess.values);
  for (let pair = model.firstPair[state]; pair < model.firstPair[state + 1]; pair++) {
    if (pair === policy[state]) continue;
    const value = actionValue(model, pair, guess.values);
    if (value >= best - Math.abs(best) * SWITCH_MARGIN) continue;
    best = value;
    policy[state] = pair;
  }
  return best;
}

/** One sweep over all actions. Returns the largest change over the largest value. */
function improvingSweep(model: FloatTable, guess: Guess, backwards: boolean): Float {
  const values = guess.values;
  let change: Float = 0;
  let size: Float = Number.MIN_VALUE;
  for (let k = 0; k < values.length; k++) {
    const state = backwards ? values.length - 1 - k : k;
    const value = improveState(model, state, guess);
    change = Math.max(change, Math.abs(value - values[state]));
    size = Math.max(size, Math.abs(value));
    values[state] = value;
  }
  return change / size;
}

/** A sweep under the policy from the last state to the first, and one back. */
function evaluatingSweeps(model: FloatTable, values: Floats, policy: Ints): void {
  for (let i = values.length - 1; i >= 0; i--) values[i] = actionValue(model, policy[i], values);
  for (let i = 0; i < values.length; i++) values[i] = actionValue(model, policy[i], values);
}

/** Returns whether a sweep changed the values by `accuracy` or less. */
export function sweepRounds(task: Sweeping, guess: Guess): boolean {
  for (let round = 0; round < task.rounds; round++) {
    if (improvingSweep(task.model, guess, round % 2 === 0) <= task.accuracy) return true;
    for (let done = 0; done < SWEEPS_PER_ROUND; done += 2) {
      evaluatingSweeps(task.model, guess.values, guess.policy);
    }
  }
  return false;
}
