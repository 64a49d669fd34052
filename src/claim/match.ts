/** Matching the lists of a claim to a model's states and actions. */
import { asFields, asList, isList, type Fields, type List } from "../common/data.js";
import { givenTwice, InputError, within } from "../common/errors.js";
import { assumption, countedFromOne, type Note } from "../common/notes.js";
import { counted, quote, quoteSome } from "../common/text.js";
import { readable } from "../exact/read.js";
import { labelKey } from "../model/labels.js";
import { indexOf, type Model } from "../model/model.js";
import { isTerminal } from "../model/table.js";
import { ZeroByDefault } from "./claim.js";
import { gridOf } from "./tuples.js";

/** What is known while one claim is matched to one model, and the notes made so far. */
export class Matching {
  readonly notes: Note[] = [];
  /** Whether a policy may leave states out, as it may when judged from a start. */
  allowsGaps: boolean = false;
  /** Whether Infinity is a number like any other. */
  mayBeInfinite: boolean = false;
  /** 1 for each state whose numbers are judged, unless all are. */
  judged?: Uint8Array;

  constructor(
    readonly model: Model,
    /** Where positions count from, if the caller or the claim's own format has said. */
    public indexBase?: 0 | 1,
    /** The states that the claim's lists follow, in place of the model's order. */
    readonly order?: unknown,
  ) {}

  note(note: Note): void {
    if (!this.notes.some(({ message }) => message === note.message)) this.notes.push(note);
  }
}

/** Finds the state that a key names. The keys are read as labels if all are, and else as positions. */
function stateFinder(matching: Matching, labels: readonly unknown[]): (label: unknown) => number {
  const { model, indexBase } = matching;
  const index = indexOf(model, "state");
  const keys = labels.map(labelKey);
  const count = model.states.length;
  const fits = (base: number): boolean =>
    keys.every((key) => typeof key === "number" && key >= base && key < base + count);
  const numbered = model.states.every((label, state) => label === state);
  const areLabels = keys.every((key) => index.find(key) !== undefined);
  if (areLabels && !(numbered && indexBase === 1 && fits(1))) return (label) => index.id(label);

  const named = model.states.every((label) => typeof labelKey(label) === "string");
  const base = indexBase ?? (fits(0) ? 0 : 1);
  const complete = indexBase !== undefined || keys.length === count;
  if (!(numbered || named || indexBase !== undefined) || !complete || !fits(base))
    return (label) => index.id(label);
  if (indexBase === undefined && base === 1) matching.note(countedFromOne("the claim's states"));
  if (!numbered) {
    matching.note({
      code: "states-by-position",
      message: "Took the claim's states as positions in the model's order.",
    });
  }
  return (label) => (labelKey(label) as number) - base;
}

function noteGrid(matching: Matching, sides: readonly number[]): void {
  const message = `Read a grid of ${sides.join(" × ")} cells row by row.`;
  matching.note(
    assumption("grid-by-rows", message, "Save it as one list, in the model's order of states."),
  );
}

/** The positions of keys such as (row, column), where the model only numbers its states. */
function gridPositions(
  matching: Matching,
  labels: readonly unknown[],
): readonly number[] | undefined {
  const { states } = matching.model;
  const grid = states.every((label) => typeof label === "number")
    ? gridOf(labels, states.length)
    : undefined;
  if (grid) noteGrid(matching, grid.sides);
  return grid?.positions;
}

function byLabel(
  matching: Matching,
  labels: readonly unknown[],
  items: List,
  terminal: unknown,
  absent?: unknown,
): List {
  const { model } = matching;
  const positions = gridPositions(matching, labels);
  const stateOf = stateFinder(matching, labels);
  const list = new Array<unknown>(model.states.length);
  labels.forEach((label, k) => {
    const state = positions?.[k] ?? stateOf(label);
    if (state in list) throw givenTwice(`state ${quote(label)}`);
    list[state] = items[k];
  });
  for (let state = 0; state < list.length; state++) {
    if (state in list) continue;
    const needless = isTerminal(model.table, state) || matching.judged?.[state] === 0;
    list[state] = needless ? terminal : absent;
    if (list[state] === undefined) {
      throw new InputError(`state ${quote(model.states[state])} is missing. Give every state.`);
    }
  }
  return list;
}

/** The rows of a list of lists that all have one length. */
export function rectangle(value: unknown): readonly List[] | undefined {
  if (!Array.isArray(value) || value.length === 0) return undefined;
  return value.every((row) => isList(row) && row.length === value[0].length) ? value : undefined;
}

/**
 * The cells of a grid whose first axes have one for each state, row by row. A cell may be a list, as
 * in Q[row][column][action]. Anything that is no such grid is returned as it is.
 */
export function ungridded(matching: Matching, value: unknown): unknown {
  const { states, numbers } = matching.model;
  if (!Array.isArray(value) || value.length === states.length) return value;
  const sides = [value.length];
  let cells: unknown[] = value;
  for (let rows; cells.length < states.length && (rows = rectangle(cells));) {
    sides.push(rows[0].length);
    cells = rows.flatMap((row) => Array.from(readable(row, numbers)));
  }
  if (cells.length !== states.length) return value;
  if (sides[0] > 1 || sides.length > 2) noteGrid(matching, sides);
  return cells;
}

/** The note that entries which a learner never made were taken as 0. */
export function zeroAssumed(count: string): Note {
  return assumption(
    "missing-as-zero",
    `The claim has no entry for ${count}. Took each as 0, where a learner's table usually starts.`,
    "Give every entry.",
  );
}

/**
 * One item for each state, in the model's order. If the claim is keyed by state, a terminal state
 * that it leaves out gets `terminal`. Any other gets `absent`, or is refused if that is not given.
 */
export function perState(
  matching: Matching,
  value: unknown,
  terminal: unknown,
  absent?: unknown,
): List {
  const { model, order } = matching;
  if (!isList(value)) {
    const fields = asFields(value, "an entry for each state");
    const lacking = value instanceof ZeroByDefault ? model.states.length - fields.size : 0;
    if (lacking > 0) matching.note(zeroAssumed(counted(lacking, "state")));
    const filler = lacking > 0 ? 0 : absent;
    return byLabel(matching, [...fields.keys()], [...fields.values()], terminal, filler);
  }
  const list = readable(ungridded(matching, value) as List, model.numbers);
  const labels =
    order === undefined ? model.states : within("states", () => asList(order, "labels"));
  if (list.length !== labels.length) {
    throw new InputError(
      `found ${counted(list.length, "entry", "entries")} for ${counted(labels.length, "state")}. ` +
        "Give one for each state, in the model's order.",
    );
  }
  return labels === model.states
    ? list
    : byLabel(matching, Array.from(labels), list, terminal, absent);
}

/** One state's row of a Q table or of a policy's probabilities. */
export interface ActionRow {
  /** One item for each of the state's pairs, undefined where none was given. */
  readonly items: readonly unknown[];
  /** The items given for actions that the state does not have. */
  readonly surplus: readonly unknown[];
}

/** A row keyed by action, or a list over all of the model's actions or just the state's own. */
export function perAction(matching: Matching, state: number, row: unknown): ActionRow {
  const { model } = matching;
  const { table, actions } = model;
  const own = table.action.subarray(table.firstPair[state], table.firstPair[state + 1]);
  const list = isList(row) ? Array.from(readable(row, model.numbers)) : undefined;
  if (list?.length === own.length) {
    if (list.length !== actions.length || own.every((action, k) => action === k))
      return { items: list, surplus: [] };
    const message = `Read each row in the model's order of actions, ${quoteSome(actions)}, although some states list theirs in another.`;
    matching.note(
      assumption("order-assumed", message, "Key each row by the names of the actions."),
    );
  } else if (list && list.length !== actions.length) {
    throw new InputError(
      `found ${counted(list.length, "entry", "entries")} for ${counted(actions.length, "action")}. ` +
        "Give one for each action.",
    );
  }
  const given = list?.entries() ?? byAction(matching, asFields(row, "a number for each action"));
  const places = new Map(Array.from(own, (action, k) => [action, k]));
  const items = new Array<unknown>(own.length).fill(undefined);
  const surplus: unknown[] = [];
  for (const [action, item] of given) {
    const place = places.get(action);
    if (place === undefined) surplus.push(item);
    else items[place] = item;
  }
  return { items, surplus };
}

function byAction({ model, indexBase }: Matching, fields: Fields): (readonly [number, unknown])[] {
  const index = indexOf(model, "action");
  const shifted = indexBase === 1 && actionsAreNumbered(model);
  return Array.from(
    fields,
    ([key, item]) => [index.id(shifted ? Number(key) - 1 : key), item] as const,
  );
}

/** Whether the labels of the actions are only their positions from 0. */
export function actionsAreNumbered({ actions }: Model): boolean {
  return actions.every((label, action) => labelKey(label) === action);
}
