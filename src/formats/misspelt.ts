/** A label that is misspelt in one row of a table, which silently makes a state or an action of its own. */
import { quote } from "../common/text.js";
import type { ModelBuilder } from "../model/build/builder.js";
import { isOneEditApart } from "../model/build/lookalikes.js";
import { endingAt, STOP } from "../model/build/written.js";
import type { Runs } from "./runs.js";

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

/** How many outcomes name each label: as their own state or action, and as their next state. */
function mentions(kind: Misspelling["kind"], builder: ModelBuilder, runs: Runs): Int32Array {
  const counts = new Int32Array(builder[`${kind}s`].size);
  for (let run = 0; run < runs.count; run++) {
    counts[runs[kind].values[run]] += runs.end.values[run] - runs.from(run);
  }
  if (kind === "action") return counts;
  for (const next of builder.written.next.view()) {
    if (next !== STOP) counts[next < 0 ? endingAt(next) : next]++;
  }
  return counts;
}

function* among(
  kind: Misspelling["kind"],
  builder: ModelBuilder,
  runs: Runs,
): Generator<Misspelling> {
  const labels = builder[`${kind}s`];
  if (!labels.inferred || !labels.hasNames) return;
  const cells = mentions(kind, builder, runs);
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

/** The states and actions of these outcomes that may be misspelt. */
export function findMisspellings(builder: ModelBuilder, runs: Runs): Misspelling[] {
  return [...among("state", builder, runs), ...among("action", builder, runs)];
}
