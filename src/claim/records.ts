/** A claim as records, or as rows under headings: one for each state, or for each state and action. */
import { asFields, isRecord, type Fields } from "../common/data.js";
import { givenTwice, InputError } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { quote, quoteSome } from "../common/text.js";
import type { Label } from "../model/labels.js";
import { keyText } from "../model/tuples.js";
import { KeyedByState, Labelled, type RawClaim } from "./claim.js";
import { rivalsPolicy, rolesFor, type ColumnRole, type Part } from "./names.js";

/** Storm's exact numbers have no infinity, and this one stands for it. */
export const STORM_INFINITY = 100_000_000_000;

/** The cells of each column, by what it holds. */
export type Columns = Partial<Record<ColumnRole, readonly unknown[]>>;

/** A column, keyed by another of states. */
export function keyedByState<T>(states: readonly Label[], cells: ArrayLike<T>): Map<Label, T> {
  const keyed = new KeyedByState<Label, T>();
  states.forEach((state, k) => {
    if (keyed.has(state)) throw givenTwice(`state ${quote(state)}`);
    keyed.set(state, cells[k]);
  });
  return keyed;
}

/** A column with a cell for each state and action, keyed by state and then by action. */
export function keyedByPair<T>(
  states: readonly unknown[],
  actions: readonly unknown[],
  cells: readonly T[],
): Map<string, Map<string, T>> {
  const table = new KeyedByState<string, Map<string, T>>();
  states.forEach((state, k) => {
    const action = actions[k] ?? "";
    const own = table.get(keyText(state)) ?? new Map<string, T>();
    if (own.has(keyText(action)))
      throw givenTwice(`state ${quote(state)}, action ${quote(action)}`);
    table.set(keyText(state), own.set(keyText(action), cells[k]));
  });
  return table;
}

/** The parts in columns that have a row for each state and action. */
export function partsOfPairs({ state = [], action = [], q, probability }: Columns): RawClaim {
  return {
    ...(q && { q: keyedByPair(state, action, q) }),
    ...(probability && { policy: keyedByPair(state, action, probability) }),
  };
}

/** The same claim, with the one part that was read for an occupancy under that name. */
export function asOccupancy({ values, q, policy, ...rest }: RawClaim): RawClaim {
  const held = [values, q, policy].filter((part) => part !== undefined);
  if (rest.occupancy !== undefined || held.length !== 1) return { values, q, policy, ...rest };
  return { ...rest, occupancy: held[0] };
}

/** The parts in columns that have a row for each state. */
function partsOfStates({ state, value, q, action, probability }: Columns): RawClaim {
  const keyed = (cells: readonly unknown[]): unknown =>
    state ? keyedByState(state.map(keyText), cells) : cells;
  const policy = action ?? probability;
  return {
    ...(value && { values: keyed(value) }),
    ...(q && { q: keyed(q) }),
    ...(policy && { policy: keyed(policy) }),
  };
}

/** The records `{"s": state, "v": value, "l": labels}` that Storm's --exportresult writes. */
function stormResult(records: readonly Fields[]): RawClaim {
  const states = records.map((record) => record.get("s"));
  const values = records.map((record) => record.get("v"));
  // With --buildstateval, "s" holds the state's variables, and only the order tells the state.
  const byOrder = isRecord(states[0]);
  const notes: Note[] = [];
  if (byOrder) {
    const message = "Took the records in the model's order of states, and ignored their variables.";
    notes.push({ code: "states-by-position", message });
  }
  if (values.includes(null)) {
    const message = "Read each null as Infinity, since that is how Storm writes it in JSON.";
    notes.push({ code: "null-as-infinity", message });
  }
  const value = values.map((cell) => (cell === null ? Infinity : cell));
  const { values: keyed } = partsOfStates({ state: byOrder ? undefined : states, value });
  const needsModel = values.includes(STORM_INFINITY);
  return { values: needsModel ? new Labelled(keyed, { form: "storm" }) : keyed, notes };
}

function namedRecords(records: readonly Fields[], keys: readonly string[], part?: Part): RawClaim {
  const roles = rolesFor(part)(keys);
  const twice = keys.filter((_, k) => roles[k] && roles.filter((r) => r === roles[k]).length > 1);
  if (twice.length > 0)
    throw new InputError(`the keys ${quoteSome(twice)} name the same thing. Keep one of them.`);
  const columns: Columns = {};
  roles.forEach((role, k) => {
    if (role === undefined) return;
    columns[role] = records.map((record) => record.get(keys[k]));
    const gap = columns[role].indexOf(undefined);
    if (gap >= 0 && role !== "action")
      throw new InputError(`record ${gap + 1} has no ${quote(keys[k])}. Give it one.`);
  });
  const { state, action, value, q, probability } = columns;
  const hasNumbers = [q?.[0], probability?.[0]].some((x) => /^(number|string)$/.test(typeof x));
  const perPair = state && action && !value && hasNumbers;
  const parts = perPair ? partsOfPairs(columns) : partsOfStates(columns);
  const spare = action && !perPair ? "probability" : undefined;
  const unused = keys.filter((_, k) => roles[k] === undefined || roles[k] === spare);
  if (unused.length === 0) return parts;
  const unread = unused.map((name) => {
    const field = { name, shape: [records.length] };
    if (perPair || !rivalsPolicy(name, keys[roles.indexOf("action")])) return field;
    return {
      ...field,
      ...partsOfStates({ state, action: records.map((record) => record.get(name)) }),
    };
  });
  const notes = [ignored(`Ignored ${quoteSome(unused)} in the claim's records.`)];
  return { ...parts, unread, notes };
}

/**
 * The parts that a list of records holds, or nothing if `list` is not one. `part` is what the list
 * is said to hold. A list of objects can also be rows keyed by action, such as {"w", "a", "s", "d"},
 * so keys of one letter make records only where such rows would make no sense.
 */
export function partsOfRecords(list: unknown, part?: Part): RawClaim | undefined {
  if (!Array.isArray(list) || !isRecord(list[0]) || !list.every(isRecord)) return undefined;
  const first = asFields(list[0], "a record");
  const keys = [...first.keys()];
  const records = (): Fields[] => list.map((record) => asFields(record, "a record"));
  if (first.has("s") && (Array.isArray(first.get("c")) || first.get("c") === "undefined"))
    return { policy: new Labelled(list, { form: "storm" }) };
  const keyedByAction = part === "q" || part === "policy";
  if (/^(l,)?s,v$/.test(keys.toSorted().join()) && !keyedByAction) return stormResult(records());

  const roles = rolesFor(part)(keys);
  const known = keys.filter((_, k) => roles[k]);
  const allKnown = known.length === keys.length;
  const areRecords = known.some((key) => key.length > 1)
    ? allKnown || known.length > 1
    : allKnown && roles.includes("state") && !keyedByAction;
  const holdsPart = roles.some((role) => role && role !== "state");
  return areRecords && holdsPart ? namedRecords(records(), keys, part) : undefined;
}
