/** The one form in which a part of a claim leaves its reader, and is matched to a model. */
import { isList } from "../common/data.js";
import type { Numeric } from "../exact/read.js";
import { labelKey } from "../model/labels.js";
import type { Part } from "./names.js";

/** A number, a label or a blank. */
export type Cell = Numeric | boolean | null | undefined;

/** An axis whose entries are told apart by their positions. */
export type Listed = ArrayLike<Entry>;

/** An axis whose entries have labels. */
export type Keyed = ReadonlyMap<string, Entry>;

/** A cell, an axis of further entries, or in a policy a set of actions. */
export type Entry = Cell | Listed | Keyed | ReadonlySet<Entry>;

/** What a reader knows about a table, beyond its entries. */
export interface Labelling {
  /**
   * - `bare`: rows and columns, of which nothing says which are states, actions or parts.
   * - `states`: a list with an entry for each state, in the model's order.
   * - `stages`: a list with an entry for each stage.
   * - `prism`, `storm`: as that model checker writes it, with choices as places in the model's file.
   */
  readonly form?: "bare" | "states" | "stages" | "prism" | "storm";
  /** The states that its lists follow, in place of the model's order. */
  readonly states?: Listed;
  /** The headings of its columns, if it has a header. */
  readonly headings?: readonly string[];
  /** For a table of text: whether each column is written without any decimal point or exponent. */
  readonly wholeColumns?: readonly boolean[];
}

/** Entries with their labels. `layout` finds which axes are the model's stages, states and actions. */
export interface LabelledTable extends Labelling {
  readonly entries: Entry;
}

/** The table of each part that a claim has. */
export type Tables = Partial<Record<Part, LabelledTable>>;

/** Whether an entry is an axis without labels. */
export function isListed(entry: Entry): entry is Listed {
  return isList(entry);
}

/** Whether an entry is an axis with labels. */
export function isKeyed(entry: Entry): entry is Keyed {
  return entry instanceof Map;
}

/** Whether an entry has no axis. */
export function isCell(entry: Entry): entry is Cell {
  return typeof entry !== "object" || !(isListed(entry) || isKeyed(entry) || entry instanceof Set);
}

/** The rows of a list of lists that all have one length. */
export function rectangle(entry: Entry): readonly Listed[] | undefined {
  if (!Array.isArray(entry) || entry.length === 0) return undefined;
  return entry.every((row) => isList(row) && row.length === entry[0].length) ? entry : undefined;
}

/** Entry `k` of each row. */
export function column(rows: readonly Listed[], k: number): Entry[] {
  return rows.map((row) => row[k]);
}

/** Whether the entries are 0, 1, 2, … or 1, 2, 3, …, as in the header and the index that pandas or R adds. */
export function areRowNumbers(entries: Listed): boolean {
  return [0, 1].some((first) => Array.from(entries).every((x, k) => labelKey(x) === first + k));
}
