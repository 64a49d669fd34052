/**
 * The update that a solver repeats, in doubles and in costs. Most causes are Bellman's update with one
 * part changed, and a claim that such an update leaves as it is was most likely computed with it.
 */
import type { Table, WrittenPair } from "../model/table.js";
import type { FloatTable } from "../numeric/kernels/action-value.js";

/** Gives the value of a state. */
type ValueOf = (state: number) => number;

/** An update in its two steps. */
export interface Update {
  /** The pairs of state i run from firstPair[i] up to firstPair[i + 1]. */
  readonly firstPair: Int32Array;
  /** The value of a state-action pair, from the values of the states. */
  lookAhead(pair: number, valueOf: ValueOf): number;
  /** The value of a state, from the values of its actions. */
  choose(actionValues: readonly number[]): number;
}

/** Bellman's choice. The numbers are costs, so the best is the least. */
export function least(actionValues: readonly number[]): number {
  return actionValues.reduce((a, b) => Math.min(a, b));
}

/** The choice of the opposite objective. */
export function greatest(actionValues: readonly number[]): number {
  return actionValues.reduce((a, b) => Math.max(a, b));
}

/** The expected value of the state that a pair leads to. Stopping is worth 0. */
export function expectedNext(model: FloatTable, pair: number, valueOf: ValueOf): number {
  let total = 0;
  for (let k = model.firstEntry[pair]; k < model.firstEntry[pair + 1]; k++)
    total += model.probability[k] * valueOf(model.next[k]);
  return total;
}

/** Bellman's own update, which the causes change. */
export function bellman(model: FloatTable): Update {
  return {
    firstPair: model.firstPair,
    lookAhead: (pair, valueOf) =>
      model.cost[pair] + model.discount * expectedNext(model, pair, valueOf),
    choose: least,
  };
}

/** The first step of an update that reads each pair as the file gave it, if the table knows that. */
export function fromWritten(
  { asWritten }: Table,
  lookAhead: (pair: WrittenPair, valueOf: ValueOf) => number,
): Pick<Update, "lookAhead"> | undefined {
  return asWritten && { lookAhead: (pair, valueOf) => lookAhead(asWritten(pair), valueOf) };
}

/**
 * Applies an update to `numbers`, which are values, or action values if `byPair`. The result is worked
 * out one index at a time, so that a wrong guess at the cause is dropped after a few states.
 */
export function applied(
  update: Update,
  numbers: Float64Array,
  byPair: boolean,
): (index: number) => number {
  const { firstPair } = update;
  const choice = (state: number, valueOfPair: (pair: number) => number): number => {
    const actionValues = [];
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++)
      actionValues.push(valueOfPair(pair));
    return update.choose(actionValues);
  };
  const given = (index: number): number => numbers[index];
  if (!byPair) return (state) => choice(state, (pair) => update.lookAhead(pair, given));
  const known: number[] = [];
  const valueOf: ValueOf = (state) => (known[state] ??= choice(state, given));
  return (pair) => update.lookAhead(pair, valueOf);
}

/**
 * The first step of an update that takes each probability as the file gave it.
 * If it `readsEnds`, an outcome that ends goes on all the same.
 */
export function asWritten(
  table: Table,
  discount: number,
  readsEnds: boolean,
): Partial<Update> | undefined {
  return fromWritten(table, ({ cost, outcomes }, valueOf) =>
    outcomes.reduce((total, { probability, cost: own, next, ends }) => {
      const later = next === undefined || (ends && !readsEnds) ? 0 : discount * valueOf(next);
      return total + probability * (own + later);
    }, cost),
  );
}
