/** Reading a policy: for each state an action's label, its position, or a row of probabilities. */
import { InputError, locate, tried } from "../common/errors.js";
import { watchMemory } from "../common/memory.js";
import { assumption, countedFromOne } from "../common/notes.js";
import { quote, quoteSome } from "../common/text.js";
import { option, say } from "../common/wording.js";
import { ONE, ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio } from "../exact/read.js";
import type { Vector } from "../exact/vector.js";
import { RowRepair } from "../model/build/repair.js";
import { labelKey } from "../model/labels.js";
import { actionLabel, findPair, indexOf, type Model } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";
import { actionsAreAlike, type ExactPolicy } from "../question/policy.js";
import { byAction } from "./layout/actions.js";
import { actionsAreNumbered, Matching } from "./match.js";
import { isCell, type Entry, type Listed } from "./table.js";

/** One way to read a policy's entries: the pair that an entry means in a state, if any. */
type Reading = (state: number, entry: Entry) => number | undefined;

function byLabels(model: Model): Reading {
  const index = indexOf(model, "action");
  return (state, entry) => {
    const action = index.find(entry);
    return action === undefined ? undefined : findPair(model.table, state, action);
  };
}

/** Positions among all of the model's actions, or among the state's own. */
function byPositions({ table }: Model, base: number, own: boolean): Reading {
  return (state, entry) => {
    const key = labelKey(entry);
    if (typeof key !== "number" || key < base) return undefined;
    if (!own) return findPair(table, state, key - base);
    const pair = table.firstPair[state] + key - base;
    return pair < table.firstPair[state + 1] ? pair : undefined;
  };
}

function namesNoAction(entry: Entry): boolean {
  if (typeof entry === "string") return /^(|-1|nan?|none|null)$/i.test(entry);
  return (entry ?? -1) === -1 || entry === -1n || Number.isNaN(entry);
}

/** Whether an entry is one arrow, letter or other mark. */
export function isSymbol(entry: Entry): boolean {
  return typeof entry === "string" && /^[^\d\s]\p{M}?$/u.test(entry);
}

/** The pairs of each stage under one reading, or the first place where that reading fails. */
type Attempt = Int32Array[] | { readonly stage: number; readonly state: number };

function attempt(
  { model: { table }, allowsGaps }: Matching,
  stages: readonly Listed[],
  reading: Reading,
): Attempt {
  const all: Int32Array[] = [];
  for (const [stage, entries] of stages.entries()) {
    const pairs = table.firstPair.slice(0, -1);
    for (let state = 0; state < entries.length; state++) {
      const entry = entries[state];
      if (!isCell(entry) || isTerminal(table, state)) continue;
      const pair = reading(state, entry);
      if (pair !== undefined) pairs[state] = pair;
      else if (allowsGaps && namesNoAction(entry)) continue;
      // Where the actions are all alike, a drawing has a mark such as G for the goal, or H for a hole.
      else if (!(namesNoAction(entry) || isSymbol(entry)) || !actionsAreAlike(table, state))
        return { stage, state };
    }
    all.push(pairs);
  }
  return all;
}

function differ(a: readonly Int32Array[], b: readonly Int32Array[]): boolean {
  return a.some((pairs, stage) => pairs.some((pair, state) => pair !== b[stage][state]));
}

function attemptPositions(
  matching: Matching,
  stages: readonly Listed[],
  base: number,
): Attempt | "ambiguous" {
  const { model } = matching;
  const overall = attempt(matching, stages, byPositions(model, base, false));
  const own = attempt(matching, stages, byPositions(model, base, true));
  if (!Array.isArray(overall))
    return Array.isArray(own) || own.state > overall.state ? own : overall;
  return Array.isArray(own) && differ(overall, own) ? "ambiguous" : overall;
}

function unreadable(model: Model, entry: Entry, state: number, base?: number): InputError {
  const actions = pairsOf(model.table, state).map((pair) => actionLabel(model, pair));
  const mend = namesNoAction(entry)
    ? "Its actions differ, so name one."
    : isSymbol(entry) || (actionsAreNumbered(model) && /^\D+$/.test(String(entry)))
      ? say`If that is your name for an action, list the names in the model's order with ${option("actionNames")}.`
      : `Give labels throughout, or positions counted from ${base ?? "0 or from 1"}.`;
  return new InputError(
    say`state ${quote(model.states[state])} has the actions ${quoteSome(actions)}, and the policy takes ${quote(entry)}. ${mend}`,
  );
}

/** The whole policy is read one way, so that a 0-based policy for 1-based labels is not mixed up. */
function readSingleActions(
  matching: Matching,
  stages: readonly Listed[],
): { pairs: Int32Array[]; fromOne?: Int32Array[] } {
  const { model, indexBase } = matching;
  const numbered = actionsAreNumbered(model);
  const labelled =
    numbered && indexBase === 1 ? undefined : attempt(matching, stages, byLabels(model));
  if (Array.isArray(labelled) && (!numbered || indexBase === 0)) return { pairs: labelled };

  const [first, second] = (indexBase === undefined ? [0, 1] : [indexBase]).map((base, k) =>
    k === 0 && Array.isArray(labelled) ? labelled : attemptPositions(matching, stages, base),
  );
  const chosen = first === "ambiguous" || Array.isArray(first) ? first : (second ?? first);
  if (chosen === "ambiguous") {
    throw new InputError(
      "the positions could count all of the model's actions, or each state's own. Give labels.",
    );
  }
  if (!Array.isArray(chosen)) {
    const failures = [labelled, first].flatMap((each) =>
      each && each !== "ambiguous" && "state" in each ? [each] : [],
    );
    const { stage, state } = failures.reduce((a, b) => (b.state > a.state ? b : a));
    throw unreadable(model, stages[stage][state], state, indexBase);
  }
  const base = indexBase ?? (chosen === first ? 0 : 1);
  if (chosen !== labelled && !(numbered && base === 1)) {
    const message = `Took the policy's entries as positions among the actions, counted from ${base}.`;
    matching.note({ code: "policy-by-position", message });
  }
  if (chosen !== first) matching.note(countedFromOne("the policy's actions"));
  if (chosen !== first || !Array.isArray(second) || !differ(chosen, second))
    return { pairs: chosen };
  const message =
    "Counted the policy's actions from 0, although they also fit from 1, as in R, MATLAB and Julia.";
  matching.note(
    assumption(
      "index-base-assumed",
      message,
      say`Pass ${option("indexBase", 0)} or ${option("indexBase", 1)}.`,
    ),
  );
  return { pairs: chosen, fromOne: second };
}

function readMixture(matching: Matching, state: number, row: Entry, repair: RowRepair): Vector {
  const read = (item: Entry): Ratio =>
    (item ?? null) === null ? ZERO : readRatio(item, matching.model.numbers);
  const { entries, surplus } = byAction(matching, state, row);
  if (surplus.some((item) => read(item).num !== 0n)) {
    throw new InputError("an action that the state lacks has a probability. Make it 0.");
  }
  const probabilities = entries.map(read);
  const blank =
    probabilities.every(({ num }) => num === 0n) && actionsAreAlike(matching.model.table, state);
  return repair.repair(blank ? probabilities.with(0, ONE) : probabilities);
}

/** 1 for each state with a choice that the entries leave open, if there is any. */
function gapsIn(model: Model, entries: Listed): Uint8Array | undefined {
  const { table } = model;
  const actions = indexOf(model, "action");
  const gaps = new Uint8Array(table.stateCount).map((_, state) => {
    const entry = entries[state];
    return Number(
      table.firstPair[state + 1] - table.firstPair[state] > 1 &&
        isCell(entry) &&
        namesNoAction(entry) &&
        findPair(table, state, actions.find(entry) ?? NaN) === undefined,
    );
  });
  return gaps.includes(1) ? gaps : undefined;
}

/** One policy for each stage, from an entry for each state. All are read in the same way. */
export function readPolicies(matching: Matching, stages: readonly Listed[]): ExactPolicy[] {
  const { table, states } = matching.model;
  const single = readSingleActions(matching, stages);
  const repair = new RowRepair();
  const read = stages.map((entries, stage): ExactPolicy => {
    const pairs = single.pairs[stage];
    const fromOne = single.fromOne?.[stage];
    const mixtures = new Map<number, Vector>();
    for (let state = 0; state < entries.length; state++) {
      if (isCell(entries[state]) || isTerminal(table, state)) continue;
      try {
        const mixture = readMixture(matching, state, entries[state], repair);
        watchMemory(100 + 30 * mixture.nums.length);
        pairs[state] += mixture.nums.findIndex((p) => p > 0n);
        if (fromOne) fromOne[state] = pairs[state];
        if (!mixture.nums.includes(mixture.den)) mixtures.set(state, mixture);
      } catch (error) {
        throw locate(error, `state ${quote(states[state])}`);
      }
    }
    const omitted = matching.allowsGaps ? gapsIn(matching.model, entries) : undefined;
    return { pairs, mixtures, fromOne, omitted };
  });
  for (const note of repair.notes("policy-repaired", "the policy")) matching.note(note);
  return read;
}

/** Whether these could be a policy's single actions, one for each state. */
export function couldBeActions({ model, indexBase }: Matching, entries: Listed): boolean {
  const read = tried(() => readSingleActions(new Matching(model, indexBase), [entries]));
  return !(read instanceof InputError);
}
