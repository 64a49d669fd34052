/**
 * A table that does not say what it holds. Every reading that fits the model's numbers of states and
 * actions is listed, and the table is accepted only if just one is left.
 */
import { isList, range, type List } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { counted } from "../common/text.js";
import { asFlag, option, say, spell, type Wording } from "../common/wording.js";
import { nonFinite, readable } from "../exact/read.js";
import { labelKey } from "../model/labels.js";
import { indexOf, type Model } from "../model/model.js";
import type { Parts } from "./claim.js";
import { Matching, rectangle, ungridded } from "./match.js";
import type { Part } from "./names.js";
import { couldBeActions } from "./policy.js";

/** Rows of cells that name no part of a claim. `partsOfTable` finds their meaning, given the model. */
export class BareTable {
  constructor(
    readonly rows: readonly List[],
    /** The headings of its columns, if it has a header. */
    readonly headings?: readonly string[],
    /** For a table of text: whether each column is written without any decimal point or exponent. */
    readonly wholeColumns?: readonly boolean[],
    /** The state of each row, if a column named them. */
    readonly states?: readonly unknown[],
  ) {}
}

/** One way to read a table. */
interface Meaning {
  /** What the table then is, for a message. */
  readonly what: string;
  /** The flags with which a user can ask for this reading. */
  readonly flags: Wording;
  readonly parts: () => Parts;
  /**
   * Whether it goes against the way that the numbers are written, as it does if it takes "2" beside
   * "0.37" for an action value. Such a reading is used only if no other fits.
   */
  readonly strained?: boolean;
}

/** Whether the items are 0, 1, 2, … or 1, 2, 3, …, as in the header and the index that pandas or R adds. */
export function areRowNumbers(items: List): boolean {
  return [0, 1].some((first) => Array.from(items).every((item, k) => labelKey(item) === first + k));
}

function column({ rows }: BareTable, k: number): unknown[] {
  return rows.map((row) => row[k]);
}

/**
 * The cells that may be the data: the whole table, or what is left without a header or an index column.
 * A first row or column that counts could be data too, so the table is tried both with it and without.
 */
function bodiesOf({ model }: Matching, table: BareTable): BareTable[] {
  const rows = table.rows.map((row) => readable(row, model.numbers));
  const [index, width] = [indexOf(model, "state"), rows[0].length];
  const isHeader =
    !table.headings && table.wholeColumns && rows.length > 1 && width > 1 && areRowNumbers(rows[0]);
  return [rows, ...(isHeader ? [rows.slice(1)] : [])].flatMap((own) => {
    const body = { ...table, rows: own };
    const first = width > 1 ? column(body, 0) : [];
    const named = new Set(first.map((label) => index.find(label)));
    const areStates =
      named.size === own.length && !named.has(undefined) && own.length === model.states.length;
    if (body.states || first.length < 2 || !(areStates || areRowNumbers(first))) return [body];
    const rest = own.map((row) => Array.from(row).slice(1));
    const [headings, whole] = [table.headings?.slice(1), table.wholeColumns?.slice(1)];
    return [body, new BareTable(rest, headings, whole, areStates ? first : undefined)];
  });
}

function isNumber(cell: unknown): boolean {
  return (
    typeof cell !== "string" ||
    /^[-+]?[\d.][-+\d.e/]*$/i.test(cell) ||
    nonFinite(cell) !== undefined
  );
}

/** The readings that fit the shape of `body`. If the user named a `part`, only those that give it. */
function* meaningsOf(matching: Matching, body: BareTable, part?: Part): Generator<Meaning> {
  const { states, actions } = matching.model;
  const { rows, headings, wholeColumns: whole } = body;
  const [n, m, width] = [states.length, actions.length, rows[0].length];
  const keyed = (items: readonly unknown[]): unknown =>
    body.states ? new Map(items.map((item, k) => [body.states?.[k], item])) : items;
  const numeric = (k: number): boolean => rows.every((row) => isNumber(row[k]));
  const single = part ?? "values";
  const flags = say`${option("values")} or ${option("policy")}`;

  const isVector = (rows.length === n && width === 1) || (rows.length === 1 && width === n);
  if (isVector && part !== "q") {
    const vector = width === 1 ? keyed(column(body, 0)) : rows[0];
    yield { what: "one entry for each state", flags, parts: () => ({ [single]: vector }) };
  } else if (rows.length === n && width === m && part !== "values" && range(width).every(numeric)) {
    const index = indexOf(matching.model, "action");
    const named =
      headings?.every((heading) => index.find(heading) !== undefined) &&
      new Set(headings).size === m;
    const table =
      named && headings
        ? rows.map((row) => new Map(headings.map((name, k) => [name, row[k]])))
        : rows;
    const strained = whole?.includes(true) && whole.includes(false);
    yield {
      what: "a Q table",
      flags: option("q"),
      strained,
      parts: () => ({ [part ?? "q"]: keyed(table) }),
    };
  }
  if (!isVector && rows.length * width === n && part !== "q") {
    yield { what: "a grid", flags, parts: () => ({ [single]: ungridded(matching, rows) }) };
  }
  if (rows.length !== n || width !== 2 || part === "q") return;
  // Two columns can be each state's value and action, in either order. Column k has the actions.
  for (const k of [1, 0]) {
    if (!numeric(1 - k) || !couldBeActions(matching, column(body, k))) continue;
    const both = { values: keyed(column(body, 1 - k)), policy: keyed(column(body, k)) };
    yield {
      what: k === 1 ? "a value and an action" : "an action and a value",
      flags: say`both ${option("values")} and ${option("policy")}`,
      strained: whole?.[1 - k] && !whole[k] && numeric(k),
      parts: () => (part ? { [part]: both[part as "values"] } : both),
    };
  }
}

/** What a table holds, or the one part of it that is asked for. It is refused if that is in doubt. */
export function partsOfTable(matching: Matching, table: BareTable, part?: Part): Parts {
  const { states, actions } = matching.model;
  const { rows } = table;
  // Rows of several lengths can only be a Q table that follows each state's own actions.
  if (!rectangle(rows)) return { [part ?? "q"]: rows };
  // With three axes or more, the last is the action, unless there is just one number for each state.
  if (isList(rows[0][0])) {
    const cells = ungridded(new Matching(matching.model), rows) as List;
    return { [part ?? (isList(cells[0]) ? "q" : "values")]: rows };
  }
  const all = bodiesOf(matching, table).flatMap((body) => [...meaningsOf(matching, body, part)]);
  const natural = all.filter(({ strained }) => !strained);
  const fitting = natural.length > 0 ? natural : all;
  if (fitting.length === 1) return fitting[0].parts();
  // Readings that agree on the one part that was asked for leave no doubt about it.
  const texts = part && fitting.map(({ parts }) => String(listed(parts()[part])));
  if (texts?.length && texts.every((text) => text === texts[0])) return fitting[0].parts();

  const found = `a table of ${rows.length} × ${rows[0].length}`;
  if (fitting.length === 0) {
    const transposed = rows.length === actions.length && rows[0].length === states.length;
    throw new InputError(
      `found ${found}, for ${counted(states.length, "state")} and ${counted(actions.length, "action")}. ` +
        (transposed
          ? "If it has a row for each action, transpose it."
          : `Give ${part === "values" ? "one value" : "a row"} for each state.`),
    );
  }
  const flags = [...new Map(fitting.map(({ flags }) => [spell(flags, asFlag), flags])).values()];
  const mend =
    part || flags.length === 1
      ? "Add a header, such as state,value,action."
      : say`Name the file ${flags.map((each) => say`with ${each}, or `)}add a header such as state,value,action.`;
  throw new InputError(
    say`${found} could be ${fitting.map(({ what }) => what).join(", or ")}. ${mend}`,
  );
}

function listed(part: unknown): unknown[] {
  return part instanceof Map ? [...part.values()] : Array.from(part as List);
}

/** Whether a table has a row for each state and a column for each action. */
export function isActionTable({ states, actions }: Model, { rows }: BareTable): boolean {
  return rows.length === states.length && rows[0].length === actions.length;
}
