/**
 * Finding what a table holds, where it does not say. Every reading that fits the model's numbers of
 * states and actions is listed, and the table is accepted only if just one is left.
 */
import { range } from "../../common/data.js";
import { ifPossible, InputError, within } from "../../common/errors.js";
import { counted, quote } from "../../common/text.js";
import { option, say, type Wording } from "../../common/wording.js";
import { labelKey } from "../../model/labels.js";
import { indexOf, type Model } from "../../model/model.js";
import { notAClaim, partsIn } from "../keys.js";
import { Matching } from "../match.js";
import { partOf, type Part } from "../names.js";
import type { ReadClaim } from "../read.js";
import {
  areRowNumbers,
  column,
  isCell,
  isKeyed,
  isListed,
  rectangle,
  type Entry,
  type LabelledTable,
  type Listed,
  type Tables,
} from "../table.js";
import { holdsActions, isNumber, pairIn, rowsAssumed, withPolicyChosen } from "./contents.js";
import { stageAxes } from "./stages.js";
import { couldBeByAction, gridCells, squeezed, statesOf } from "./states.js";
import { gridOf, splitPair } from "./tuples.js";

/** A table of the form `bare`. */
interface BareTable extends LabelledTable {
  readonly entries: readonly Listed[];
}

/** One way to read a bare table. */
interface Reading {
  /** What the table then is, for a message. */
  readonly what: string;
  /** The options with which a user can ask for this reading. */
  readonly options: Wording;
  readonly tables: Tables;
  /**
   * Whether it goes against the way that the numbers are written, as it does if it takes "2" beside
   * "0.37" for an action value. Such a reading is used only if no other fits.
   */
  readonly strained?: boolean;
}

const VALUES_OR_POLICY = say`${option("values")} or ${option("policy")}`;
const VALUES_AND_POLICY = say`both ${option("values")} and ${option("policy")}`;

function isBare(table?: LabelledTable): table is BareTable {
  return table?.form === "bare";
}

/** Whether a table has a row for each state and a column for each action. */
function isActionTable({ states, actions }: Model, { entries }: BareTable): boolean {
  return entries.length === states.length && entries[0].length === actions.length;
}

/**
 * The cells that may be the data: the whole table, or what is left without a header or an index column.
 * A first row or column that counts could be data too, so the table is tried both with it and without.
 */
function* bodiesOf(model: Model, table: BareTable): Generator<BareTable> {
  const { entries: rows, headings, wholeColumns } = table;
  yield table;
  if (rows.length === 1 || rows[0].length === 1) return;
  const first = column(rows, 0);
  const named = new Set(first.map((label) => indexOf(model, "state").find(label)));
  const areStates =
    named.size === rows.length && !named.has(undefined) && rows.length === model.states.length;
  if (areStates || areRowNumbers(first)) {
    yield {
      entries: rows.map((row) => Array.from(row).slice(1)),
      states: areStates ? first : table.states,
      headings: headings?.slice(1),
      wholeColumns: wholeColumns?.slice(1),
    };
  }
  if (!headings && wholeColumns && areRowNumbers(rows[0]))
    yield* bodiesOf(model, { ...table, entries: rows.slice(1), headings: [] });
}

/** The rows, keyed by action if the headings name each of the model's. */
function actionRows(model: Model, { entries, headings = [] }: BareTable): Listed {
  const named = headings.every((name) => indexOf(model, "action").find(name) !== undefined);
  if (!named || new Set(headings).size !== model.actions.length) return entries;
  return entries.map((row) => new Map(headings.map((name, k) => [name, row[k]])));
}

/** The headings of a single row, if they are the states. */
function statesAlong(model: Model, { entries, headings = [] }: BareTable): Listed | undefined {
  const named = new Set(headings.map((name) => indexOf(model, "state").find(name)));
  const areStates = named.size === model.states.length && !named.has(undefined);
  return entries.length === 1 && areStates ? headings : undefined;
}

/** The readings that fit the shape of `body`. If the user named a `part`, only those that give it. */
function* readingsOf(matching: Matching, body: BareTable, part?: Part): Generator<Reading> {
  const { model } = matching;
  const { entries: rows, states, wholeColumns: whole } = body;
  const width = rows[0].length;
  const numeric = (k: number): boolean => rows.every((row) => isNumber(row[k]));
  const hasCellForEachState = rows.length * width === model.states.length && part !== "q";

  if (hasCellForEachState) {
    const what = width === 1 || rows.length === 1 ? "one entry for each state" : "a grid";
    const entries = width === 1 ? column(rows, 0) : rows;
    const tables = { [part ?? "values"]: { entries, states: statesAlong(model, body) ?? states } };
    yield { what, options: VALUES_OR_POLICY, tables };
  } else if (isActionTable(model, body) && part !== "values" && range(width).every(numeric)) {
    const tables = { [part ?? "q"]: { entries: actionRows(model, body), states } };
    const strained = whole?.includes(true) && whole.includes(false);
    yield { what: "a Q table", options: option("q"), tables, strained };
  }
  if (rows.length !== model.states.length || width !== 2 || part === "q" || part === "occupancy")
    return;
  // Two columns can be each state's value and action, in either order. Column k has the actions.
  for (const k of [1, 0]) {
    const policy = { entries: column(rows, k), states };
    if (!numeric(1 - k) || !holdsActions(matching, policy)) continue;
    const both: Tables = { values: { entries: column(rows, 1 - k), states }, policy };
    yield {
      what: k === 1 ? "a value and an action" : "an action and a value",
      options: VALUES_AND_POLICY,
      tables: part ? { [part]: both[part] } : both,
      strained: whole?.[1 - k] && !whole[k] && numeric(k),
    };
  }
}

/** The error for a table that has no reading, or several. */
function unsettled(
  { states, actions }: Model,
  rows: readonly Listed[],
  readings: readonly Reading[],
  part?: Part,
): InputError {
  const found = `a table of ${rows.length} × ${rows[0].length}`;
  if (readings.length === 0) {
    const transposed = rows.length === actions.length && rows[0].length === states.length;
    return new InputError(
      `found ${found}, for ${counted(states.length, "state")} and ${counted(actions.length, "action")}. ` +
        (transposed
          ? "If it has a row for each action, transpose it."
          : `Give ${part === "values" ? "one value" : "a row"} for each state.`),
    );
  }
  const options = [...new Set(readings.map((reading) => reading.options))];
  const mend =
    part || options.length === 1
      ? "Add a header, such as state,value,action."
      : say`Name the file ${options.map((each) => say`with ${each}, or `)}add a header such as state,value,action.`;
  return new InputError(
    say`${found} could be ${readings.map(({ what }) => what).join(", or ")}. ${mend}`,
  );
}

/** The parts of a table with two axes, if just one reading is left. */
function soleReading(matching: Matching, table: BareTable, part?: Part): Tables {
  const { model } = matching;
  const all = [...bodiesOf(model, table)].flatMap((body) => [...readingsOf(matching, body, part)]);
  const natural = all.filter(({ strained }) => !strained);
  const readings = natural.length > 0 ? natural : all;
  if (readings.length === 1) return readings[0].tables;
  // Readings that agree on the one part that was asked for leave no doubt about it.
  const texts = new Set(part && readings.map(({ tables }) => String(tables[part]?.entries)));
  if (texts.size === 1) return readings[0].tables;
  throw unsettled(model, table.entries, readings, part);
}

/** What a table holds, or the one part of it that is asked for. It is refused if that is in doubt. */
export function partsOfTable(
  matching: Matching,
  given: LabelledTable,
  part?: Part,
  stages?: number,
): Tables {
  const { model } = matching;
  if (!isBare(given)) return { [part ?? partOfKeyed(matching, given.entries)]: given };
  // The labels of a grid's rows, or of stages, name no states.
  const namesStates = !part || given.states?.length === model.states.length;
  const table = namesStates ? given : { ...given, states: undefined };
  const rows = table.entries;
  const pair = part === "q" || part === "occupancy" ? undefined : pairIn(matching, table);
  const ofPair = pair && (part ? { [part]: pair.tables[part] } : pair.tables);
  if (ofPair && pair.typed) return ofPair;
  if (stages && stageAxes(model, table, part ?? "values", stages).length > 0) {
    const trial = new Matching(model, matching.indexBase);
    if (part && !ifPossible(() => statesOf(trial, Array.from(table.states ?? []))))
      return { [part]: { ...table, states: undefined } };
    if (part || stages === 1 || !isActionTable(model, table)) return { [part ?? "values"]: table };
    throw new InputError(
      say`the table could be values by stage, or a Q table. Name the file with ${option("values")} or with ${option("q")}.`,
    );
  }
  const { cells } = gridCells(rows, model.states.length);
  const hasStateRows = cells.length === model.states.length && rows.every(isListed);
  if (ofPair && !hasStateRows) {
    if (model.actions.length === 2)
      matching.note(rowsAssumed("values and a policy", "the columns of a Q table"));
    return ofPair;
  }
  if (pair && !part) matching.note(rowsAssumed("states", "values and a policy"));
  // Rows of several lengths can only be a Q table that follows each state's own actions.
  if (!rectangle(rows)) return { [part ?? "q"]: table };
  // With three axes or more, the last is the action, unless there is just one number for each state.
  if (isListed(rows[0][0])) {
    const first = squeezed(cells[0], model.actions.length === 1);
    return { [part ?? (isCell(first) ? "values" : "q")]: table };
  }
  // One row can also have an occupancy for each pair.
  if (part === "occupancy" && rows.length === 1 && !hasStateRows) return { occupancy: table };
  return soleReading(matching, table, part);
}

/** The part that an object holds, if its keys name states, cells of a grid, or pairs. */
export function partOfKeyed(matching: Matching, keyed: Entry): Part {
  const { model } = matching;
  if (!isKeyed(keyed))
    throw new InputError(`expected an object with an entry for each state, found ${quote(keyed)}.`);
  const index = indexOf(model, "state");
  const keys = [...keyed.keys()];
  if (keys.length === 0) throw notAClaim(keys);
  if (couldBeByAction(matching, keyed)) return "q";
  const part = isCell(keyed.get(keys[0])) ? "values" : "q";
  if (keys.every((key) => index.find(key) !== undefined || typeof labelKey(key) === "number"))
    return part;
  const grid = model.given ? undefined : gridOf(keys, model.states.length);
  if (!grid && keys.every(splitPair)) return "q";
  if (!grid) throw notAClaim(keys);
  // The few pairs that a learner has met can happen to span a grid with one cell for each state.
  const couldBePairs =
    part === "values" && grid.sides.length === 2 && grid.sides[1] <= model.actions.length;
  if (!couldBePairs || keys.length === model.states.length) return part;
  throw new InputError(
    say`the keys could be the cells of a ${grid.sides.join(" × ")} grid, or pairs of a state and an action. Name the file with ${option("values")} or with ${option("q")}.`,
  );
}

/** Refuses an object whose keys are the actions, such as u, d, l and r, of which one was taken for a part. */
function refuseActionKeys({ actions }: Model, { tables, unread }: ReadClaim): void {
  const names = new Set(unread.map(({ name }) => name));
  const rest = actions.map(String).filter((action) => !names.has(action));
  const part = names.size > 0 && rest.length === 1 ? partOf(rest[0]) : undefined;
  if (!part || partsIn(tables).join() !== part || names.size !== actions.length - 1) return;
  throw new InputError(
    `the keys are the model's actions, and ${quote(rest[0])} is also a name for the ${part}. If this is a Q table, put it under the key q.`,
  );
}

/** The same claim, in which every table has its part. */
export function withPartsFound(matching: Matching, claim: ReadClaim, stages?: number): ReadClaim {
  const { tables, unnamed, notes } = claim;
  const named = partsIn(tables);
  if (unnamed && named.length === 0)
    return { tables: partsOfTable(matching, unnamed, undefined, stages), unread: [], notes };
  // A header such as u,d,l,r names actions, although one of its letters also names a part.
  if (isBare(unnamed) && isActionTable(matching.model, unnamed)) {
    const others = notes.filter(({ code }) => code !== "ignored-columns");
    return withPartsFound(matching, { tables: {}, unnamed, unread: [], notes: others }, stages);
  }
  refuseActionKeys(matching.model, claim);
  const found = (part: Part): Tables =>
    within(`the ${part}`, () =>
      partsOfTable(matching, tables[part] as LabelledTable, part, stages),
    );
  return withPolicyChosen(matching, { ...claim, tables: Object.assign({}, ...named.map(found)) });
}
