/** A claim as a list of records: one object for each state, or for each state and action. */
import { asFields, isRecord, type Fields } from "../common/data.js";
import { givenTwice, InputError } from "../common/errors.js";
import { ignored, type Note } from "../common/notes.js";
import { quote, quoteSome } from "../common/text.js";
import { keyText } from "../model/tuples.js";
import type { NamedParts } from "./claim.js";
import { columnRoles, type ColumnRole, type Part } from "./names.js";
import { stormScheduler } from "./strategy.js";

/** A record's cells, by what they hold. */
export type Row = Partial<Record<ColumnRole, unknown>>;

/** From rows for each state and action: the cells of one column, keyed by state and then action. */
export function byPair(rows: readonly Row[], role: ColumnRole): Map<string, Map<string, unknown>> {
  const table = new Map<string, Map<string, unknown>>();
  for (const { state = "", action = "", [role]: cell } of rows) {
    const own = table.get(keyText(state)) ?? new Map<string, unknown>();
    if (own.has(keyText(action)))
      throw givenTwice(`state ${quote(state)}, action ${quote(action)}`);
    table.set(keyText(state), own.set(keyText(action), cell));
  }
  return table;
}

/** The cells of one column, keyed by state if the rows name theirs. */
function byState(rows: readonly Row[], role: ColumnRole): unknown {
  if (rows[0].state === undefined) return rows.map((row) => row[role]);
  const column = new Map<string, unknown>();
  for (const { state, [role]: cell } of rows) {
    if (column.has(keyText(state))) throw givenTwice(`state ${quote(keyText(state))}`);
    column.set(keyText(state), cell);
  }
  return column;
}

/** The records `{"s": state, "v": value, "l": labels}` that Storm's --exportresult writes. */
function stormResult(records: readonly Fields[]): NamedParts {
  // With --buildstateval, "s" holds the state's variables, and only the order tells the state.
  const byOrder = isRecord(records[0].get("s"));
  const rows = records.map((record) => ({
    state: byOrder ? undefined : record.get("s"),
    value: record.get("v") === null ? Infinity : record.get("v"),
  }));
  const notes: Note[] = [];
  if (byOrder) {
    const message = "Took the records in the model's order of states, and ignored their variables.";
    notes.push({ code: "states-by-position", message });
  }
  if (records.some((record) => record.get("v") === null)) {
    const message = "Read each null as Infinity, since that is how Storm writes it in JSON.";
    notes.push({ code: "null-as-infinity", message });
  }
  return { values: byState(rows, "value"), unread: [], notes };
}

function namedRecords(records: readonly Fields[], keys: readonly string[]): NamedParts {
  const roles = columnRoles(keys);
  const twice = keys.filter((_, k) => roles[k] && roles.filter((r) => r === roles[k]).length > 1);
  if (twice.length > 0) {
    throw new InputError(`the keys ${quoteSome(twice)} name the same thing. Keep one of them.`);
  }
  const rows = records.map((record, index) => {
    const row: Row = {};
    roles.forEach((role, k) => {
      if (role === undefined) return;
      row[role] = record.get(keys[k]);
      if (row[role] !== undefined || role === "action") return;
      throw new InputError(`record ${index + 1} has no ${quote(keys[k])}. Give it one.`);
    });
    return row;
  });
  const has = (role: ColumnRole): boolean => roles.includes(role);
  const perPair =
    has("state") &&
    has("action") &&
    !has("value") &&
    [rows[0].q, rows[0].probability].some((cell) => /^(number|string)$/.test(typeof cell));
  const sources: Partial<Record<Part, ColumnRole>> = perPair
    ? { q: "q", policy: "probability" }
    : { values: "value", q: "q", policy: has("action") ? "action" : "probability" };
  const used = Object.entries(sources).filter(([, role]) => has(role));
  const read = [...used.map(([, role]) => role), "state", "action"];
  const unused = keys.filter((_, k) => !read.includes(roles[k] ?? ""));
  const message = `Ignored ${quoteSome(unused)} in the claim's records.`;
  return {
    ...Object.fromEntries(
      used.map(([part, role]) => [part, (perPair ? byPair : byState)(rows, role)]),
    ),
    unread: unused.map((name) => ({ name, shape: [rows.length] })),
    notes: unused.length > 0 ? [ignored(message)] : [],
  };
}

/**
 * The parts that a list of records holds, or nothing if `list` is not one. `part` is what the list
 * is said to hold. A list of objects can also be rows keyed by action, such as {"w", "a", "s", "d"},
 * so keys of one letter make records only where such rows would make no sense.
 */
export function partsOfRecords(list: unknown, part?: Part): NamedParts | undefined {
  if (!Array.isArray(list) || !isRecord(list[0]) || !list.every(isRecord)) return undefined;
  const first = asFields(list[0], "a record");
  const keys = [...first.keys()];
  const records = (): Fields[] => list.map((record) => asFields(record, "a record"));
  if (first.has("s") && (Array.isArray(first.get("c")) || first.get("c") === "undefined"))
    return { policy: stormScheduler(records()), unread: [], notes: [] };
  const keyedByAction = part === "q" || part === "policy";
  if (/^(l,)?s,v$/.test(keys.toSorted().join()) && !keyedByAction) return stormResult(records());

  const roles = columnRoles(keys);
  const known = keys.filter((_, k) => roles[k]);
  const allKnown = known.length === keys.length;
  const areRecords = known.some((key) => key.length > 1)
    ? allKnown || known.length > 1
    : allKnown && roles.includes("state") && !keyedByAction;
  const holdsPart = roles.some((role) => role && role !== "state");
  return areRecords && holdsPart ? namedRecords(records(), keys) : undefined;
}
