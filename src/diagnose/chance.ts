/** Whether a policy could agree with a suspicion by chance. */
import { largestMagnitude } from "../exact/float.js";
import { actionValue } from "../numeric/kernels/action-value.js";
import { floatModelOf } from "../numeric/float-model.js";
import { pairsOf, type Table } from "../model/table.js";
import { firstGuess, floatSolve } from "../numeric/float-solve.js";
import { least } from "./update.js";

/** An agreement that is less likely than this is not put down to chance. */
export const SMALL_CHANCE = 1e-3;

/**
 * About how often a random policy would take an optimal action of `table` in all of these states.
 * Where actions tie, it has more than one way to do so.
 */
export function chanceOfAgreeing(table: Table, states: Iterable<number>): number {
  const own = floatModelOf(table);
  const model = { ...own, discount: Math.min(own.discount, 1 - 2 ** -24) };
  const guess = firstGuess(model);
  floatSolve(model, guess, 2 ** -40, { rounds: 20 });
  const tie = (1e-6 * (1 - model.discount) + 1e-11) * largestMagnitude(guess.values);
  let chance = 1;
  for (const state of states) {
    const values = pairsOf(table, state).map((pair) => actionValue(model, pair, guess.values));
    const best = least(values);
    chance *= values.filter((value) => value <= best + tie).length / values.length;
    if (chance < SMALL_CHANCE / 10) break;
  }
  return chance;
}
