/** A label that is misspelt in one row of a CSV, which silently makes a state or an action of its own. */
import { quote } from "../../common/text.js";
import { isOneEditApart } from "../../model/build/lookalikes.js";
import type { ModelBuilder } from "../../model/build/builder.js";
import { endingAt } from "../../model/build/written.js";
import type { Labels } from "../../model/labels.js";
import type { CsvRows } from "./plain-rows.js";

/** Each is compared with every other label, so a large model has only its first few examined. */
const MOST_SUSPECTS = 20;

/** Names as short as N and S differ by one letter without any mistake. */
const SHORTEST_NAME = 3;

/** A label that stands in one cell only, and the one other that it nearly spells. */
export interface Misspelling {
  readonly kind: "state" | "action";
  readonly ids: readonly number[];
  /** Whether the other label stands in several cells, which makes this one the likely mistake. */
  readonly isSuspect: boolean;
  readonly message: string;
}

function* among(
  kind: Misspelling["kind"],
  labels: Labels,
  columns: readonly Int32Array[],
): Generator<Misspelling> {
  const cells = new Int32Array(labels.size);
  for (const column of columns) {
    for (let row = 0; row < column.length; row++) {
      const id = Math.max(column[row], endingAt(column[row]));
      if (id >= 0) cells[id]++;
    }
  }
  const nameOf = (id: number): string => {
    const label = labels.label(id);
    return typeof label === "string" && label.length >= SHORTEST_NAME ? label : "";
  };
  for (let id = 0, suspects = 0; id < cells.length && suspects < MOST_SUSPECTS; id++) {
    if (cells[id] !== 1 || !nameOf(id)) continue;
    suspects++;
    const similar: number[] = [];
    for (let other = 0; other < cells.length; other++) {
      if (isOneEditApart(nameOf(id), nameOf(other))) similar.push(other);
    }
    if (similar.length !== 1) continue;
    const message = `The ${kind} ${quote(nameOf(id))} is written only once. If it is meant to be ${quote(nameOf(similar[0]))}, spell it so.`;
    yield { kind, ids: [id, similar[0]], isSuspect: cells[similar[0]] > 1, message };
  }
}

/** The states and actions of these rows that may be misspelt. */
export function findMisspellings(
  { states, actions, written }: ModelBuilder,
  rows: CsvRows,
): Misspelling[] {
  return [
    ...among("state", states, [rows.state.view(), written.next.view()]),
    ...among("action", actions, [rows.action.view()]),
  ];
}
