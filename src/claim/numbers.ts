/** Reading the numbers of a claim, once it has an entry for each state. */
import { range } from "../common/data.js";
import { InputError, locate } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { ZERO, type Ratio } from "../exact/ratio.js";
import { nonFinite, readRatio, type Numeric } from "../exact/read.js";
import { isPlainNumeral } from "../model/build/number-column.js";
import { describePair, type Model } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { negated, type Claimed } from "../question/numbers.js";
import { byAction, zeroAssumed } from "./layout/actions.js";
import { partsOfTable } from "./layout/parts.js";
import { byState } from "./layout/states.js";
import { Matching } from "./match.js";
import { readTable } from "./read.js";
import { isKeyed, type LabelledTable, type Listed } from "./table.js";

/** Where a claim first has NaN or an infinity. */
export interface Divergence {
  readonly state: number;
  readonly pair?: number;
  readonly value: number;
  /** Each of the numbers, in the model's own sign. One that is not finite is a double. */
  numberAt(index: number): Ratio | number;
}

/** The numbers as costs, or where the first is that is not finite. There is one for each state, or `byPair`. */
export function readNumbers(
  { model, reachable, mayBeInfinite }: Matching,
  list: Listed,
  byPair: boolean = false,
): Claimed | Divergence {
  const stateOf = (index: number): number => (byPair ? model.table.state[index] : index);
  const floats = new Float64Array(list.length);
  let diverged: number | undefined;
  let infinite: Uint8Array | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    try {
      if (reachable?.[stateOf(index)] === 0) continue;
      if (isPlainNumeral(item)) floats[index] = Number(item);
      else if (mayBeInfinite && nonFinite(item) === Infinity) {
        infinite ??= new Uint8Array(list.length);
        infinite[index] = 1;
        floats[index] = Infinity;
      } else if (nonFinite(item) !== undefined) diverged ??= index;
      else
        floats[index] = typeof item === "number" ? item : toFloat(readRatio(item, model.numbers));
    } catch (error) {
      throw locate(
        error,
        byPair ? describePair(model, index) : `state ${quote(model.states[index])}`,
      );
    }
  }
  const exact = (index: number): Ratio =>
    infinite?.[index] || reachable?.[stateOf(index)] === 0
      ? ZERO
      : readRatio(list[index], model.numbers);
  const claimed = { floats, exact, infinite };
  if (diverged === undefined) return model.objective === "minimize" ? claimed : negated(claimed);
  const value = nonFinite(list[diverged]) as number;
  const numberAt = (index: number): Ratio | number =>
    reachable?.[stateOf(index)] === 0 ? ZERO : (nonFinite(list[index]) ?? exact(index));
  return { state: stateOf(diverged), pair: byPair ? diverged : undefined, value, numberAt };
}

/**
 * A Q table's number for each pair. What is given for a terminal state, or for an action that a state
 * lacks, is not judged. A learner's dict has only the pairs that it met, so a pair left out is 0.
 */
export function readActionValues(matching: Matching, rows: Listed): Claimed | Divergence {
  const { model } = matching;
  let absent = 0;
  const list = Array.from(rows).flatMap((row, state) => {
    if (isTerminal(model.table, state) || matching.reachable?.[state] === 0)
      return pairsOf(model.table, state).fill(0);
    try {
      const { entries } = byAction(matching, state, row);
      if (!isKeyed(row)) return entries;
      absent += entries.filter((entry) => entry === undefined).length;
      return entries.map((entry) => (entry === undefined ? 0 : entry));
    } catch (error) {
      throw locate(error, `state ${quote(model.states[state])}`);
    }
  });
  if (absent > 0) matching.note(zeroAssumed(counted(absent, "state-action pair")));
  return readNumbers(matching, list, true);
}

/** What each state costs when a horizon ends. */
export function readTerminalCosts(model: Model, given: unknown): Ratio[] {
  const matching = new Matching(model);
  const { values } = partsOfTable(matching, readTable(model, given), "values");
  const read = readNumbers(matching, byState(matching, values as LabelledTable, "values"));
  if ("exact" in read) return range(model.states.length).map(read.exact);
  throw new InputError(
    `state ${quote(model.states[read.state])} has ${read.value}. Give a finite number.`,
  );
}

/** The one number that is claimed for the start, as a cost. */
export function readStartValue({ model, mayBeInfinite }: Matching, given: Numeric): Claimed {
  const isInfinite = mayBeInfinite && nonFinite(given) === Infinity;
  const value = isInfinite ? ZERO : readRatio(given, model.numbers);
  const claimed = {
    floats: Float64Array.of(isInfinite ? Infinity : toFloat(value)),
    exact: (): Ratio => value,
    infinite: isInfinite ? Uint8Array.of(1) : undefined,
  };
  return model.objective === "minimize" ? claimed : negated(claimed);
}
