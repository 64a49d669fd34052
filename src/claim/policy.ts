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
import { withSets } from "./layout/sets.js";
import { actionsAreNumbered, Matching } from "./match.js";
import { isCell, type Entry, type Keyed, type Listed } from "./table.js";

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

/** A policy under one reading. */
interface Attempt {
  /** The pairs of each stage. */
  readonly pairs: Int32Array[];
  /** The first entry that the reading cannot take. */
  readonly misfit?: { readonly state: number; readonly entry: Entry };
  /** Whether its positions fit among all actions and among each state's own, with two meanings. */
  readonly ambiguous?: boolean;
}

function attempt(
  { model: { table, given }, allowsGaps }: Matching,
  stages: readonly Listed[],
  reading: Reading,
): Attempt {
  const all: Int32Array[] = [];
  for (const entries of stages) {
    const pairs = table.firstPair.slice(0, -1);
    for (let state = 0; state < entries.length; state++) {
      const entry = entries[state];
      if (!isCell(entry) || isTerminal(table, state)) continue;
      const pair = reading(state, entry);
      if (pair !== undefined) pairs[state] = pair;
      else if (given && (entry ?? null) !== null) return { pairs: [], misfit: { state, entry } };
      else if (allowsGaps && namesNoAction(entry)) continue;
      // Where the actions are all alike, a drawing has a mark such as G for the goal, or H for a hole.
      else if (!(namesNoAction(entry) || isSymbol(entry)) || !actionsAreAlike(table, state))
        return { pairs: [], misfit: { state, entry } };
    }
    all.push(pairs);
  }
  return { pairs: all };
}

function differ(a: Attempt, b: Attempt): boolean {
  return a.pairs.some((pairs, stage) => pairs.some((pair, i) => pair !== b.pairs[stage][i]));
}

/** The attempt that fits more states. On a tie it is the first. */
function further(a: Attempt, b: Attempt): Attempt {
  return (b.misfit?.state ?? Infinity) > (a.misfit?.state ?? Infinity) ? b : a;
}

function attemptPositions(matching: Matching, stages: readonly Listed[], base: number): Attempt {
  const overall = attempt(matching, stages, byPositions(matching.model, base, false));
  const own = attempt(matching, stages, byPositions(matching.model, base, true));
  if (overall.misfit || own.misfit) return further(overall, own);
  return { ...overall, ambiguous: differ(overall, own) };
}

function unreadable(model: Model, entry: Entry, state: number, base?: number): InputError {
  const actions = pairsOf(model.table, state).map((pair) => actionLabel(model, pair));
  const mend = model.given
    ? "Take one of those."
    : namesNoAction(entry)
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
  const numbered = actionsAreNumbered(model) && !model.given;
  const byLabel =
    numbered && indexBase === 1 ? undefined : attempt(matching, stages, byLabels(model));
  const labelled = byLabel?.misfit ? undefined : byLabel;
  if (labelled && (!numbered || indexBase === 0)) return labelled;

  // The order of an explored model's actions is ours, so no entry is a position in it.
  if (model.given && byLabel?.misfit)
    throw unreadable(model, byLabel.misfit.entry, byLabel.misfit.state);

  const first = labelled ?? attemptPositions(matching, stages, indexBase ?? 0);
  const second = indexBase === undefined ? attemptPositions(matching, stages, 1) : first;
  const chosen = first.misfit && !second.misfit ? second : first;
  if (chosen.ambiguous) {
    throw new InputError(
      "the positions could count all of the model's actions, or each state's own. Give labels.",
    );
  }
  const { misfit } = further(byLabel ?? chosen, chosen);
  if (misfit) throw unreadable(model, misfit.entry, misfit.state, indexBase);
  const base = indexBase ?? (chosen === first ? 0 : 1);
  if (chosen !== labelled && !(numbered && base === 1)) {
    const message = `Took the policy's entries as positions among the actions, counted from ${base}.`;
    matching.note({ code: "policy-by-position", message });
  }
  if (chosen !== first) matching.note(countedFromOne("the policy's actions"));
  if (second.misfit || second.ambiguous || !differ(chosen, second)) return chosen;
  const message =
    "Counted the policy's actions from 0, although they also fit from 1, as in R, MATLAB and Julia.";
  const settlement = say`Pass ${option("indexBase", 0)} or ${option("indexBase", 1)}.`;
  matching.note(assumption("index-base-assumed", message, settlement));
  return { pairs: chosen.pairs, fromOne: second.pairs };
}

const SETS_AS_MIXTURES = {
  code: "policy-of-sets",
  message: "Took each set of actions as a policy that chooses among them with equal probability.",
};

/** A set of actions as a row of probabilities. It is optimal only if all of them are. */
function evenRow(matching: Matching, actions: ReadonlySet<Entry>): Keyed {
  if (actions.size > 1) matching.note(SETS_AS_MIXTURES);
  return new Map(Array.from(actions, (action) => [String(action), `1/${actions.size}`]));
}

function readMixture(matching: Matching, state: number, row: Entry, repair: RowRepair): Vector {
  const read = (item: Entry): Ratio =>
    (item ?? null) === null ? ZERO : readRatio(item, matching.model.numbers);
  const { entries, surplus } = byAction(
    matching,
    state,
    row instanceof Set ? evenRow(matching, row) : row,
  );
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
export function readPolicies(matching: Matching, given: readonly Listed[]): ExactPolicy[] {
  const { table, states } = matching.model;
  const stages = given.map((entries) => withSets(matching.model, entries));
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
