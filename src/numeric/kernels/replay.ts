/** One sweep of value iteration, and how it moved the error. */
import { actionValue, type FloatTable } from "./action-value.js";
import type { Float, Floats, Int } from "./machine.js";

/** What a sweep reads. */
export interface Replaying {
  readonly model: FloatTable;
  readonly optimum: Floats;
  /** The values before the sweep. */
  readonly before: Floats;
  /** 1 if each state reads the new values of those before it. */
  readonly inPlace: Int;
}

/** What a sweep writes. */
export interface Replayed {
  /** Given as a copy of `before`. */
  readonly values: Floats;
  /**
   * Receives five numbers: the least and the greatest error, the largest change, the factor that best
   * fits the change in the errors, and the most that an error departs from that.
   */
  readonly progress: Floats;
}

/** The least action value of a state at x. */
export function bestValue(model: FloatTable, state: Int, x: Floats): Float {
  let best: Float = Infinity;
  for (let pair = model.firstPair[state]; pair < model.firstPair[state + 1]; pair++) {
    best = Math.min(best, actionValue(model, pair, x));
  }
  return best;
}

/** Makes one sweep, and measures it against the optimum. */
export function replaySweep(task: Replaying, result: Replayed): boolean {
  const optimum = task.optimum;
  const before = task.before;
  const values = result.values;
  const from = task.inPlace === 1 ? values : before;
  for (let i = 0; i < values.length; i++) values[i] = bestValue(task.model, i, from);

  let low: Float = Infinity;
  let high: Float = -Infinity;
  let change: Float = 0;
  let along: Float = 0;
  let square: Float = 0;
  for (let i = 0; i < values.length; i++) {
    const now = values[i] - optimum[i];
    const last = before[i] - optimum[i];
    const moved = Math.abs(values[i] - before[i]);
    if (now < low) low = now;
    if (now > high) high = now;
    if (moved > change) change = moved;
    along += now * last;
    square += last * last;
  }
  const rate = along / square;
  let departure: Float = 0;
  for (let i = 0; i < values.length; i++) {
    const off = Math.abs(values[i] - optimum[i] - rate * (before[i] - optimum[i]));
    if (off > departure) departure = off;
  }
  result.progress[0] = low;
  result.progress[1] = high;
  result.progress[2] = change;
  result.progress[3] = rate;
  result.progress[4] = departure;
  return true;
}
