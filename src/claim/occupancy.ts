/** Reading an occupancy: the expected visits to each state, or to each pair. */
import { range } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { readRatio } from "../exact/read.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { negated, type Claimed } from "../question/numbers.js";
import { byAction } from "./layout/actions.js";
import { partOfKeyed } from "./layout/parts.js";
import { byState, gridCells, squeezed } from "./layout/states.js";
import { Matching } from "./match.js";
import { readNumbers, type Divergence } from "./numbers.js";
import { isCell, isKeyed, isListed, type Entry, type LabelledTable, type Listed } from "./table.js";

/** An occupancy, whose sign does not follow the objective. */
export interface Occupancy {
  readonly numbers: Claimed;
  /** Whether there is a number for each pair of the model's table, and not for each state. */
  readonly byPair: boolean;
}

/** The entry of each pair, from a row for each state. A pair that is left out has 0. */
function pairsOfRows(matching: Matching, rows: Listed): Entry[] {
  const { table, states, numbers } = matching.model;
  const ofState = (row: Entry, state: number): readonly Entry[] => {
    if (isTerminal(table, state)) return pairsOf(table, state).fill(0);
    const { entries, surplus } = byAction(matching, state, row);
    if (surplus.some((entry) => readRatio(entry ?? 0, numbers).num !== 0n))
      throw new InputError("an action that the state lacks has an occupancy. Make it 0.");
    return entries;
  };
  const all = new Array<Entry>(table.pairCount);
  let state = 0;
  within(
    () => `state ${quote(states[state])}`,
    () => {
      for (; state < rows.length; state++) {
        const first = table.firstPair[state];
        ofState(rows[state], state).forEach(
          (entry, k) => (all[first + k] = entry === undefined ? 0 : entry),
        );
      }
    },
  );
  return all;
}

/** The same from one list over the model's choices, or over every action in every state. */
function pairsOfList(matching: Matching, list: readonly Entry[]): Entry[] {
  const { table, states, actions } = matching.model;
  const isChoice = range(table.pairCount).map((pair) => !isTerminal(table, table.state[pair]));
  const choices = isChoice.filter(Boolean).length;
  let next = 0;
  if (list.length === choices) return isChoice.map((real) => (real ? list[next++] : 0));
  const width = actions.length;
  if (list.length === states.length * width)
    return pairsOfRows(
      matching,
      states.map((_, i) => list.slice(i * width, (i + 1) * width)),
    );
  throw new InputError(
    `found ${counted(list.length, "entry", "entries")}, for ${counted(states.length, "state")} and ${counted(choices, "state-action pair")}. ` +
      "Give one for each state, or one for each pair.",
  );
}

/** The entry of each pair, or nothing if the table has a number for each state. */
function pairsIn(matching: Matching, table: LabelledTable): Entry[] | undefined {
  const { entries, states } = table;
  const count = (states ?? matching.model.states).length;
  const flat = squeezed(entries, true);
  if (isListed(flat) && isCell(flat[0]) && flat.length !== count && !states)
    return pairsOfList(matching, Array.from(flat));
  const hasRows = isKeyed(entries)
    ? partOfKeyed(matching, entries) === "q"
    : isListed(entries) && !isCell(squeezed(gridCells(entries, count).cells[0], false));
  return hasRows ? pairsOfRows(matching, byState(matching, table, "q")) : undefined;
}

/** The numbers of every state, even where a start leaves some unreached. */
export function readOccupancy(matching: Matching, table: LabelledTable): Occupancy | Divergence {
  const { model } = matching;
  const whole = new Matching(model, matching.indexBase);
  const pairs = pairsIn(whole, table);
  const byPair = pairs !== undefined;
  const costs = readNumbers(whole, pairs ?? byState(whole, table, "occupancy"), byPair);
  for (const note of whole.notes) matching.note(note);
  if (!("exact" in costs)) return costs;
  return { numbers: model.objective === "minimize" ? costs : negated(costs), byPair };
}
