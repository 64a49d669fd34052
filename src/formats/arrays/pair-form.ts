/** A model with one row for each pair: QuantEcon's pair form, dense or in SciPy's compressed rows. */
import { isList } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { countedFromOne } from "../../common/notes.js";
import { quote } from "../../common/text.js";
import { lone } from "../../exact/read.js";
import { labelKey, Labels } from "../../model/labels.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import type { ModelFields } from "../fields.js";
import {
  addPair,
  labelsFor,
  payoffsOf,
  tensorOf,
  type PairNumbers,
  type Payoffs,
} from "./pairs.js";

/** The keys that give the state and the action of each row. */
export const INDEX_NAMES = ["s_indices", "a_indices"];

interface Indexes {
  readonly name: string;
  readonly values: Int32Array;
  readonly least: number;
  readonly most: number;
}

function indexesOf(fields: ModelFields, name: string): Indexes {
  const given = fields.get(name);
  if (given === undefined) {
    throw new InputError(
      `${name} is missing. A model with a row for each state-action pair needs s_indices and a_indices. If its rows are compressed, it needs data, indices and indptr too.`,
    );
  }
  const list = isList(given) ? given : [given];
  const values = new Int32Array(list.length);

  let least = Infinity;
  let most = -Infinity;
  for (let k = 0; k < list.length; k++) {
    const index = list instanceof BigInt64Array ? Number(list[k]) : labelKey(list[k]);
    if (typeof index !== "number" || index < 0 || index >= 2 ** 31) {
      throw new InputError(
        `${name}[${k}] is ${quote(list[k])}. Give a whole number, counted from 0 or 1.`,
      );
    }
    values[k] = index;
    if (index < least) least = index;
    if (index > most) most = index;
  }
  return { name, values, least, most };
}

/** Counts the indexes from 0, in place, and refuses any that is not among `count`. */
function rebase({ name, values, least, most }: Indexes, base: number, count: number): void {
  if (least < base || most >= base + count) {
    const k = values.findIndex((index) => index < base || index >= base + count);
    throw new InputError(
      `${name}[${k}] is ${values[k]}. Count from ${base} to ${base + count - 1}.`,
    );
  }
  if (base > 0) for (let k = 0; k < values.length; k++) values[k] -= base;
}

/** The rows of the transitions, with the payoffs that go with them. */
interface Rows {
  readonly count: number;
  readonly stateCount: number;
  /** Whether their own indexes count from 1. */
  readonly fromOne?: boolean;
  /** The outcomes to make room for. */
  readonly entries: number;
  readonly byEntry: boolean;
  numbersOf(pair: number): PairNumbers;
}

function denseRows(fields: ModelFields, { tensor }: Payoffs, options: ModelOptions): Rows {
  const transitions = tensorOf(fields, fields.keyOf("transitions") as string, options);
  const [count, stateCount] = transitions.shape;
  const byEntry = tensor.hasShape(count, stateCount);
  const misfit =
    transitions.shape.length !== 2 ? transitions : !byEntry && !tensor.hasShape(count) && tensor;
  if (misfit) {
    throw new InputError(
      `${misfit}. Give each state-action pair one row of ${transitions.name}, and one payoff or one row of payoffs.`,
    );
  }
  const numbersOf = (pair: number): PairNumbers => ({
    probabilities: transitions.row([pair]),
    from: 0,
    to: stateCount,
    payoff: byEntry ? tensor.row([pair]) : tensor.at([pair]),
    byEntry,
    place: (ofPayoff, k) =>
      (ofPayoff ? tensor : transitions).place(k === undefined ? [pair] : [pair, k]),
  });
  return { count, stateCount, entries: count, byEntry, numbersOf };
}

function compressedRows(
  fields: ModelFields,
  { tensor }: Payoffs,
  states: Indexes,
  options: ModelOptions,
): Rows {
  const format = lone(fields.get("format")) ?? "csr";
  if (format !== "csr") {
    throw new InputError(`the sparse format is ${quote(format)}. Convert the matrix with tocsr().`);
  }
  const data = tensorOf(fields, "data", options);
  const [indices, indptr] = ["indices", "indptr"].map((name) => indexesOf(fields, name));
  const starts = indptr.values;
  const next = indices.values;
  const count = starts.length - 1;
  const base = starts[0];
  requireWithinLimit("transitions", next.length);
  const rises = starts.every((start, k) => k === 0 || starts[k - 1] <= start);
  if (
    !data.hasShape(next.length) ||
    !(base <= 1) ||
    !rises ||
    starts[count] - base !== next.length
  ) {
    throw new InputError(
      `indptr must rise from 0 to the length of indices, ${next.length}, and data must be as long. Save all three from one CSR matrix.`,
    );
  }
  const byEntry = !tensor.hasShape(count);
  if (byEntry && !tensor.hasShape(next.length)) {
    throw new InputError(
      `${tensor}. Give a payoff for each of ${count} pairs, or for each of ${next.length} stored entries.`,
    );
  }
  const shape = fields.all.has("shape") ? indexesOf(fields, "shape").values : undefined;
  if (shape && (shape.length !== 2 || shape[0] !== count)) {
    throw new InputError(
      `shape is ${shape.join(" × ")}, and indptr has ${count} rows. Save the matrix in CSR form.`,
    );
  }
  // With no shape, pairs that have no state 0 and end one past the last column are counted from 1.
  const onePast =
    states.least > 0 && states.most === indices.most - base + 1 && indices.least === base;
  const statesFrom = Math.min(options.indexBase ?? (onePast ? 1 : base), states.least);
  const reached = Math.max(indices.most - base, states.most - statesFrom) + 1;
  const stateCount = shape?.[1] ?? fields.labels("state", reached)?.size ?? reached;
  rebase(indices, base, stateCount);

  const probabilities = data.row([]);
  const payoffs = tensor.row([]);
  let current = 0;
  const place = (ofPayoff: boolean, k?: number): string =>
    (ofPayoff ? tensor : data).place([k ?? current]);
  const numbersOf = (pair: number): PairNumbers => {
    current = pair;
    const payoff = byEntry ? payoffs : payoffs[pair];
    return {
      probabilities,
      from: starts[pair] - base,
      to: starts[pair + 1] - base,
      next,
      payoff,
      byEntry,
      place,
    };
  };
  return { count, stateCount, fromOne: base === 1, entries: next.length, byEntry, numbersOf };
}

/** Reads a model that has s_indices and a_indices. */
export function readPairForm(fields: ModelFields, options: ModelOptions): Mdp {
  const [states, actions] = INDEX_NAMES.map((name) => indexesOf(fields, name));
  const payoffs = payoffsOf(fields, options, states.values.length);
  const key = fields.keyOf("transitions");
  const compressed = fields.all.has("indptr") && key !== "P" && key !== "Q";
  const rows = compressed
    ? compressedRows(fields, payoffs, states, options)
    : denseRows(fields, payoffs, options);
  const misfit = [states, actions].find(({ values }) => values.length !== rows.count);
  if (misfit) {
    throw new InputError(
      `${misfit.name} has ${misfit.values.length} entries, for ${rows.count} rows. Give it one entry for each row of the transitions.`,
    );
  }

  const onlyFromOne = ({ least, most }: Indexes, count: number): boolean =>
    least > 0 && most === count;
  // The flag is also for the claim, so it may say 1 beside a model that plainly counts from 0.
  const stated = states.least === 0 ? 0 : options.indexBase;
  const base = stated ?? Number(rows.fromOne || onlyFromOne(states, rows.stateCount));
  const declared = fields.labels("action", actions.most + 1 - base);
  const actionBase = Number(
    actions.least > 0 && options.indexBase !== 0 && (base === 1 || actions.most === declared?.size),
  );
  const labels = labelsFor(fields, "state", rows.stateCount, base);
  const builder = fields.builder(labels, declared ?? Labels.open("action"));
  if (options.indexBase === undefined && (base === 1 || (declared && actionBase === 1))) {
    builder.note(countedFromOne(base === 1 ? "s_indices" : "a_indices"));
  }
  rebase(states, base, rows.stateCount);
  if (declared) rebase(actions, actionBase, declared.size);

  builder.written.reserve(rows.count, rows.entries, rows.byEntry);
  for (let pair = 0; pair < rows.count; pair++) {
    if (pair % 16_384 === 0) builder.progress(pair, rows.count);
    const action = declared ? actions.values[pair] : builder.actions.id(actions.values[pair]);
    addPair(builder, payoffs, states.values[pair], action, rows.numbersOf(pair));
  }
  return fields.finish(builder, payoffs.stated);
}
