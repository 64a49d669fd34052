/** Reading a policy: for each state an action's label, its position, or a row of probabilities. */
import { isList, isRecord, type List, type Note } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quote, quoteSome } from "../common/text.js";
import { ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import type { Vector } from "../exact/vector.js";
import { RowRepair } from "../model/build/repair.js";
import { labelKey } from "../model/labels.js";
import { actionLabel, findPair, indexOf, type Model } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { perAction, perState } from "./match.js";

export interface ExactPolicy {
  /** For each state, a pair that the policy takes. */
  readonly pairs: Int32Array;
  /** For each state where it randomises: the probability of each of the state's pairs. */
  readonly mixtures: ReadonlyMap<number, Vector>;
  readonly notes: readonly Note[];
}

/** The pairs that the policy may take in a state. */
export function supportOf(
  first: number,
  state: number,
  { pairs, mixtures }: ExactPolicy,
): number[] {
  const mixture = mixtures.get(state);
  return mixture ? mixture.nums.flatMap((p, k) => (p > 0n ? first + k : [])) : [pairs[state]];
}

/** One way to read a policy's entries: the pair that an entry means in a state, if any. */
type Reading = (state: number, entry: unknown) => number | undefined;

function readings(model: Model): Record<"label" | "position" | "ownPosition", Reading> {
  const { table } = model;
  const index = indexOf(model, "action");
  const pairWith = (state: number, action: unknown): number | undefined =>
    typeof action === "number" && action >= 0 ? findPair(table, state, action) : undefined;
  return {
    label: (state, entry) => pairWith(state, index.find(entry)),
    position: (state, entry) => pairWith(state, labelKey(entry)),
    ownPosition(state, entry) {
      const position = labelKey(entry);
      return typeof position === "number" ? pairsOf(table, state)[position] : undefined;
    },
  };
}

function isRow(entry: unknown): boolean {
  return typeof entry === "object" && (isList(entry) || isRecord(entry));
}

/** Every single action under one reading, or the first state where that reading fails. */
function readActions(model: Model, entries: List, reading: Reading): Int32Array | number {
  const pairs = model.table.firstPair.slice(0, -1);
  for (let state = 0; state < entries.length; state++) {
    if (isRow(entries[state]) || isTerminal(model.table, state)) continue;
    const pair = reading(state, entries[state]);
    if (pair === undefined) return state;
    pairs[state] = pair;
  }
  return pairs;
}

/** The whole policy is read one way, so that a 0-based policy for 1-based labels is not mixed up. */
function readSingleActions(model: Model, entries: List, notes: Note[]): Int32Array {
  const { label, position, ownPosition } = readings(model);
  const labelled = readActions(model, entries, label);
  if (typeof labelled !== "number") return labelled;

  const [overall, own] = [position, ownPosition].map((reading) =>
    readActions(model, entries, reading),
  );
  const pairs = typeof overall === "number" ? own : overall;
  if (typeof pairs === "number") {
    const state = Math.max(labelled, overall as number, pairs);
    const actions = pairsOf(model.table, state).map((pair) => actionLabel(model, pair));
    throw new InputError(
      `state ${quote(model.states[state])} has the actions ${quoteSome(actions)}, and the policy ` +
        `takes ${quote(entries[state])}. Give labels throughout, or positions counted from 0.`,
    );
  }
  if (typeof own !== "number" && own.some((pair, state) => pair !== pairs[state])) {
    throw new InputError(
      "the positions could count all of the model's actions, or each state's own. Give labels.",
    );
  }
  const message = "Took the policy's entries as positions among the actions, counted from 0.";
  notes.push({ code: "policy-by-position", message });
  return pairs;
}

function readMixture(model: Model, state: number, row: unknown, repair: RowRepair): Vector {
  const read = (item: unknown): Ratio =>
    (item ?? null) === null ? ZERO : readRatio(item, model.numbers);
  const { items, surplus } = perAction(model, state, row);
  if (surplus.some((item) => read(item).num !== 0n)) {
    throw new InputError("an action that the state lacks has a probability. Make it 0.");
  }
  return repair.repair(items.map(read));
}

export function readPolicy(model: Model, policy: unknown, order?: unknown): ExactPolicy {
  return within("the policy", () => {
    const entries = perState(model, policy, order, null);
    const notes: Note[] = [];
    const pairs = readSingleActions(model, entries, notes);
    const mixtures = new Map<number, Vector>();
    const repair = new RowRepair();
    for (let state = 0; state < entries.length; state++) {
      if (!isRow(entries[state]) || isTerminal(model.table, state)) continue;
      try {
        const mixture = readMixture(model, state, entries[state], repair);
        pairs[state] += mixture.nums.findIndex((p) => p > 0n);
        if (!mixture.nums.includes(mixture.den)) mixtures.set(state, mixture);
      } catch (error) {
        throw locate(error, `state ${quote(model.states[state])}`);
      }
    }
    return { pairs, mixtures, notes: [...notes, ...repair.notes("policy-repaired", "the policy")] };
  });
}
