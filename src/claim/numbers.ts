/** Reading the numbers of a claim. */
import { asFields, isRecord, range, type List } from "../common/data.js";
import { InputError, locate } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { isFraction } from "../exact/fraction.js";
import { ZERO, type Ratio } from "../exact/ratio.js";
import { lone, nonFinite, readable, readRatio } from "../exact/read.js";
import { isPlainNumeral } from "../model/build/number-column.js";
import { describePair, type Model } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { negated, type Claimed } from "../question/numbers.js";
import { BareTable, partsOfTable } from "./bare-table.js";
import { Matching, perAction, perState, rectangle, zeroAssumed } from "./match.js";
import { byPair } from "./records.js";
import { splitPair } from "./tuples.js";

/** Where a claim first has NaN or an infinity. */
export interface Divergence {
  readonly state: number;
  readonly pair?: number;
  readonly value: number;
}

/** The numbers as costs, or where the first is that is not finite. There is one for each state, or `byPair`. */
function readNumbers(
  { model, judged, mayBeInfinite }: Matching,
  list: List,
  byPair: boolean,
): Claimed | Divergence {
  const stateOf = (index: number): number => (byPair ? model.table.state[index] : index);
  const floats = new Float64Array(list.length);
  let diverged: number | undefined;
  let infinite: Uint8Array | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    try {
      if (judged?.[stateOf(index)] === 0) continue;
      if (isPlainNumeral(item)) floats[index] = Number(item);
      else if (mayBeInfinite && nonFinite(item) === Infinity)
        [floats[index], (infinite ??= new Uint8Array(list.length))[index]] = [Infinity, 1];
      else if (nonFinite(item) !== undefined) diverged ??= index;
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
    infinite?.[index] || judged?.[stateOf(index)] === 0
      ? ZERO
      : readRatio(list[index], model.numbers);
  const claimed = { floats, exact, infinite };
  if (diverged === undefined) return model.objective === "minimize" ? claimed : negated(claimed);
  const value = nonFinite(list[diverged]) as number;
  return { state: stateOf(diverged), pair: byPair ? diverged : undefined, value };
}

/** A value for each state, from a list or from a record by label. */
export function readValues(matching: Matching, given: unknown): Claimed | Divergence {
  const { model } = matching;
  const rows = rectangle(given);
  if (rows?.length === model.states.length && rows[0].length > 1) {
    const mend =
      rows[0].length === model.actions.length ? ", or if these are action values, name them q" : "";
    throw new InputError(
      `found a table of ${rows.length} × ${rows[0].length}. Give one value for each state${mend}.`,
    );
  }
  const column = rows?.[0].length === 1 && rows.map((row) => readable(row, model.numbers)[0]);
  return readNumbers(matching, perState(matching, column || given, 0), false);
}

/** A Q table that is keyed by (state, action), keyed by state and then by action. Any other is unchanged. */
function nestedByState(given: unknown): unknown {
  if (!isRecord(given)) return given;
  const rows = [];
  for (const [key, q] of asFields(given, "action values")) {
    const pair = typeof q === "object" && !isFraction(q) ? undefined : splitPair(key);
    if (!pair) return given;
    rows.push({ ...pair, q });
  }
  return byPair(rows, "q");
}

/**
 * A Q table's number for each pair. What is given for a terminal state, or for an action that a state
 * lacks, is not judged. A learner's dict has only the pairs that it met, so a pair left out is 0.
 */
export function readActionValues(matching: Matching, given: unknown): Claimed | Divergence {
  const { model } = matching;
  const rows = perState(matching, nestedByState(given), null, new Map());
  let absent = 0;
  const list = Array.from(rows).flatMap((row, state) => {
    if (isTerminal(model.table, state) || matching.judged?.[state] === 0)
      return pairsOf(model.table, state).fill(0);
    try {
      const { items } = perAction(matching, state, row);
      if (!isRecord(row)) return items;
      absent += items.filter((item) => item === undefined).length;
      return items.map((item) => (item === undefined ? 0 : item));
    } catch (error) {
      throw locate(error, `state ${quote(model.states[state])}`);
    }
  });
  if (absent > 0) matching.note(zeroAssumed(counted(absent, "state-action pair")));
  return readNumbers(matching, list, true);
}

/** One number stands for every state. */
export function readGain(matching: Matching, given: unknown): Claimed | Divergence {
  const { states, numbers } = matching.model;
  const gain = lone(given, numbers);
  const single =
    typeof gain !== "object" || isFraction(gain) || (gain !== null && "toExponential" in gain);
  const each = single && states.map(() => gain);
  return each ? readValues(new Matching(matching.model), each) : readValues(matching, given);
}

/** What each state costs when a horizon ends. */
export function readTerminalCosts(model: Model, given: unknown): Ratio[] {
  const matching = new Matching(model);
  const values =
    given instanceof BareTable ? partsOfTable(matching, given, "values").values : given;
  const read = readValues(matching, values);
  if ("exact" in read) return range(model.states.length).map(read.exact);
  throw new InputError(
    `state ${quote(model.states[read.state])} has ${read.value}. Give a finite number.`,
  );
}
