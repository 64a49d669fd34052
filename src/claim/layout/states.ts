/** Finding a table's axis of states: a list, labels, a grid, a column, or keys that are pairs. */
import { givenTwice, ifPossible, InputError } from "../../common/errors.js";
import { assumption, countedFromOne, type Note } from "../../common/notes.js";
import { counted, quote } from "../../common/text.js";
import { lone } from "../../exact/read.js";
import { labelKey } from "../../model/labels.js";
import { indexOf } from "../../model/model.js";
import { isTerminal } from "../../model/table.js";
import { KeyedByState, ZeroByDefault } from "../claim.js";
import { Matching } from "../match.js";
import type { Part } from "../names.js";
import { isSymbol } from "../policy.js";
import { keyedByPair } from "../records.js";
import {
  isCell,
  isKeyed,
  isListed,
  rectangle,
  type Entry,
  type Keyed,
  type LabelledTable,
  type Listed,
} from "../table.js";
import { withActions, zeroAssumed } from "./actions.js";
import { strategyByState, withStormInfinity } from "./checkers.js";
import { gridOf, splitPair } from "./tuples.js";

function gridAssumed(sides: readonly number[]): Note {
  const message = `Read a grid of ${sides.join(" × ")} cells row by row.`;
  return assumption(
    "grid-by-rows",
    message,
    "Save it as one list, in the model's order of states.",
  );
}

/** The state that each label names. They are read as labels if all are, and else as cells or positions. */
export function statesOf(matching: Matching, labels: readonly Entry[]): readonly number[] {
  const { model, indexBase } = matching;
  const count = model.states.length;
  const index = indexOf(model, "state");
  // The order of an explored model's states is ours, so no number of the user's is a position in it.
  if (model.given) return labels.map((label) => index.id(label));
  const grid = model.states.every((label) => typeof label === "number") && gridOf(labels, count);
  if (grid) {
    matching.note(gridAssumed(grid.sides));
    return grid.positions;
  }
  const keys = labels.map(labelKey);
  const fits = (base: number): boolean =>
    keys.every((key) => typeof key === "number" && key >= base && key < base + count);
  const numbered = model.states.every((label, state) => label === state);
  const named = model.states.every((label) => typeof labelKey(label) === "string");
  const areLabels =
    keys.every((key) => index.find(key) !== undefined) && !(numbered && indexBase === 1);
  const mayBePositions = indexBase !== undefined || ((numbered || named) && keys.length === count);
  const base = indexBase ?? (fits(0) ? 0 : 1);
  if (areLabels || !mayBePositions || !fits(base)) return labels.map((label) => index.id(label));

  if (indexBase === undefined && base === 1) matching.note(countedFromOne("the claim's states"));
  if (!numbered) {
    const message = "Took the claim's states as positions in the model's order.";
    matching.note({ code: "states-by-position", message });
  }
  return keys.map((key) => (key as number) - base);
}

/** What stands for a state that a table leaves out, unless that is refused. */
function blankFor(matching: Matching, part: Part, state: number): Entry {
  const needless = isTerminal(matching.model.table, state) || matching.reachable?.[state] === 0;
  if (part === "q") return new Map();
  if (part === "policy") return needless || matching.allowsGaps ? null : undefined;
  return needless || part === "occupancy" ? 0 : undefined;
}

function inModelOrder(
  matching: Matching,
  labels: readonly Entry[],
  entries: Listed,
  blank: (state: number) => Entry,
): Listed {
  const { states } = matching.model;
  const list = new Array<Entry>(states.length);
  statesOf(matching, labels).forEach((state, k) => {
    if (state in list) throw givenTwice(`state ${quote(labels[k])}`);
    list[state] = entries[k];
  });
  for (let state = 0; state < list.length; state++) {
    if (state in list) continue;
    list[state] = blank(state);
    if (list[state] === undefined)
      throw new InputError(`state ${quote(states[state])} is missing. Give every state.`);
  }
  return list;
}

/** A Q table that is keyed by (state, action), keyed by state and then by action. Any other is unchanged. */
function nestedByState(keyed: Keyed): Keyed {
  const pairs = [];
  for (const [key, entry] of keyed) {
    const pair = entry !== null && isCell(entry) && splitPair(key);
    if (!pair) return keyed;
    pairs.push(pair);
  }
  const states = pairs.map(({ state }) => state);
  const actions = pairs.map(({ action }) => action);
  return keyedByPair(states, actions, [...keyed.values()]);
}

/** Whether one axis of keys could be all of the states, and the other all of the actions. */
function keysFit({ model, indexBase }: Matching, states: Keyed, actions: Keyed): boolean {
  if (states.size !== model.states.length || actions.size !== model.actions.length) return false;
  const trial = new Matching(model, indexBase);
  return !!ifPossible(() => withActions(trial, actions) && statesOf(trial, [...states.keys()]));
}

/** Whether a table could be keyed by action and then by state, as pandas saves one. */
export function couldBeByAction(matching: Matching, keyed: Keyed): boolean {
  if (keyed instanceof KeyedByState || keyed.size !== matching.model.actions.length) return false;
  return [...keyed.values()].every((own) => isKeyed(own) && keysFit(matching, own, keyed));
}

/** A table with keys on two axes, with the states on the outer one. */
function statesOutside(matching: Matching, keyed: Keyed): Keyed {
  if (!couldBeByAction(matching, keyed)) return keyed;
  const columns = [...keyed] as [string, Keyed][];
  const [[, first]] = columns;
  if (!keysFit(matching, keyed, first)) {
    const rowOf = (state: string): Keyed =>
      new Map(columns.map(([action, own]) => [action, own.get(state) ?? null]));
    return new Map(Array.from(first.keys(), (state) => [state, rowOf(state)]));
  }
  const message =
    "Took the outer keys for states and the inner ones for actions, although they fit the other way too, which is how pandas saves a table's columns.";
  const settlement = `Give a list with a row for each state, as pandas' to_json(orient="values") does.`;
  if (keyed.size > 1 && !matching.model.given)
    matching.note(assumption("layout-assumed", message, settlement));
  return keyed;
}

function fromKeys(matching: Matching, given: Keyed, part: Part): Listed {
  const nested = part === "q" ? nestedByState(given) : given;
  const keyed = part === "q" || part === "policy" ? statesOutside(matching, nested) : nested;
  const zeros = keyed instanceof ZeroByDefault ? matching.model.states.length - keyed.size : 0;
  if (zeros > 0) matching.note(zeroAssumed(counted(zeros, "state")));
  const blank = (state: number): Entry => (zeros > 0 ? 0 : blankFor(matching, part, state));
  return inModelOrder(matching, [...keyed.keys()], [...keyed.values()], blank);
}

/**
 * The cells of a grid whose first axes have `count` of them, row by row, with the lengths of those axes.
 * A cell may be a list, as in Q[row][column][action]. A list that is no such grid is its own cells.
 */
export function gridCells(list: Listed, count: number): { cells: Listed; sides: number[] } {
  const sides = [list.length];
  let cells = list;
  for (let rows; cells.length < count && (rows = rectangle(cells));) {
    sides.push(rows[0].length);
    cells = rows.flatMap((row) => Array.from(row));
  }
  return cells.length === count ? { cells, sides } : { cells: list, sides: [] };
}

/** The rows of a drawing without spaces, such as "→→↓", as a grid, if the policy is one. */
function lettersApart(policy: Listed, count: number): Listed | undefined {
  if (policy.length >= count) return undefined;
  const rows = Array.from(policy, (row) =>
    typeof row === "string" ? (row.match(/\S\p{M}?/gu) ?? []) : [],
  );
  const fits = rectangle(rows) && rows.length * rows[0].length === count;
  return fits && rows.flat().every(isSymbol) ? rows : undefined;
}

/** One state's entry without its axes of length 1, which a column vector has. A row stays one if it `keepsRow`. */
export function squeezed(entry: Entry, keepsRow: boolean): Entry {
  if (!isListed(entry)) return entry;
  if (entry.length === 1)
    return keepsRow && isCell(entry[0]) ? entry : squeezed(entry[0], keepsRow);
  return isListed(entry[0]) ? Array.from(entry, (inner) => squeezed(inner, false)) : entry;
}

function fromList(matching: Matching, given: Listed, part: Part): Listed {
  const { states, actions, table } = matching.model;
  const rows = rectangle(given);
  const width = rows?.[0].length ?? 0;
  if (part !== "q" && part !== "policy" && given.length === states.length && width > 1) {
    const mend = width === actions.length ? ", or if these are action values, name them q" : "";
    throw new InputError(
      `found a table of ${given.length} × ${width}. Give one value for each state${mend}.`,
    );
  }
  // Where each state has one action, a list of one is a row of probabilities.
  const hasRows = part === "q" || (part === "policy" && table.pairCount === table.stateCount);
  const lean = (list: Listed): Listed =>
    rectangle(list)?.map((entry) => squeezed(entry, hasRows)) ?? list;
  const grid = (part === "policy" && lettersApart(lean(given), states.length)) || given;
  if (matching.model.given) return lean(given);
  const { cells, sides } = gridCells(grid, states.length);
  if (sides.filter((side) => side > 1).length > 1) matching.note(gridAssumed(sides));
  return lean(cells);
}

/** One entry for each state, in the model's order. */
export function byState(matching: Matching, table: LabelledTable, part: Part): Listed {
  const { model } = matching;
  const { entries, states } = table;
  if (table.form === "states") return entries as Listed;
  if (table.form === "prism" || table.form === "storm") {
    if (part === "policy") return strategyByState(matching, table);
    return withStormInfinity(matching, byState(matching, { entries, states }, part));
  }
  if (isKeyed(entries)) return fromKeys(matching, entries, part);
  const gain = lone(entries) as Entry;
  if (part === "gain" && isCell(gain)) return model.states.map(() => gain);
  if (!isListed(entries)) {
    throw new InputError(
      `expected an object with an entry for each state, found ${quote(entries)}.`,
    );
  }
  const list = fromList(matching, entries, part);
  const count = (states ?? model.states).length;
  if (list.length !== count) {
    throw new InputError(
      `found ${counted(list.length, "entry", "entries")} for ${counted(count, "state")}. ` +
        "Give one for each state, in the model's order.",
    );
  }
  const blank = (state: number): Entry => blankFor(matching, part, state);
  return states ? inModelOrder(matching, Array.from(states), list, blank) : list;
}
