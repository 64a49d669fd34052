/** Payoffs that are kept apart from the transitions, matched to the pairs once those are known. */
import { asFields, isList } from "../../common/data.js";
import { givenTwice, InputError, within } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { counted, quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { hasEntries, nonFinite, readable, readRatio, type NumberMode } from "../../exact/read.js";
import { Labels } from "../labels.js";
import type { Objective } from "../model.js";
import type { Terminals } from "./terminals.js";
import { endingAt, STOP, type Written } from "./written.js";

/** Payoffs as nested objects or lists: by state, then by action or next state, then by next state. */
export interface PayoffTable {
  readonly byState: unknown;
  /** The same in a list, if the keys of `byState` may be only the numbers of a file's rows. */
  readonly inOrder?: readonly unknown[];
  /** What the second level is, where the source says. */
  readonly second?: "action" | "next";
  /** Whether the source calls them costs or rewards. */
  readonly objective?: Objective;
  readonly notes?: readonly Note[];
}

/** Where such payoffs come from. The numbers of states and actions help to tell a file's layout. */
export interface SeparatePayoffs {
  /** The source, as messages name it. */
  readonly name: string;
  read(stateCount: number, actionCount: number): PayoffTable;
}

/** The parts of a builder that payoffs are matched to. */
interface Pairs {
  readonly states: Labels;
  readonly actions: Labels;
  readonly written: Written;
  readonly terminals: Terminals;
  readonly options: { readonly numbers?: NumberMode };
  describe(state: number, action: number): string;
}

/** Finds the items of a branch by id: those of an object by their labels, and those of a list by their order. */
function itemFinder(
  kind: "state" | "action",
  pairs: Pairs,
): (branch: unknown) => Map<number, unknown> {
  const labels = pairs[`${kind}s`];
  const inOrder = labels.finish().labels.map((label) => labels.id(label));
  return (branch) => {
    if (isList(branch)) {
      if (branch.length !== labels.size) {
        throw new InputError(
          `found ${counted(branch.length, "entry", "entries")}, and the model has ${counted(labels.size, kind)}. Give one for each, or name them.`,
        );
      }
      const items = readable(branch, pairs.options.numbers ?? "decimal");
      return new Map(inOrder.map((id, k) => [id, items[k]]));
    }
    const items = new Map<number, unknown>();
    for (const [label, item] of asFields(branch, `a payoff for each ${kind}`)) {
      const id = labels.find(label) ?? Labels.listed(kind, labels.finish().labels).id(label);
      if (items.has(id)) throw givenTwice(`${kind} ${quote(label)}`);
      items.set(id, item);
    }
    return items;
  };
}

/** Whether the branches under the states are by action or by next state, or could be by either. */
function secondLevel(
  branches: readonly unknown[],
  { states, actions }: Pairs,
): "action" | "next" | "either" {
  const keys = new Set(
    branches.flatMap((each) => (isList(each) ? [] : [...asFields(each, "payoffs").keys()])),
  );
  const lists = branches.filter(isList);
  const fit = (labels: Labels): boolean =>
    lists.every(({ length }) => length === labels.size) &&
    [...keys].every((key) => labels.find(key) !== undefined);
  if (!fit(actions)) return fit(states) || actions.size === 1 ? "next" : "action";
  const fillsActions =
    actions.size !== states.size && (lists.length > 0 || keys.size === actions.size);
  return fit(states) && !fillsActions && states.size > 1 ? "either" : "action";
}

function isNothing(payoff: unknown): boolean {
  return payoff === null || nonFinite(payoff) !== undefined || readRatio(payoff).num === 0n;
}

/** Gives every pair, none of which has a payoff yet, the table's. It returns the notes on that. */
export function payFrom(table: PayoffTable, pairs: Pairs): Note[] {
  const { states, actions, written, terminals } = pairs;
  const findStates = itemFinder("state", pairs);
  const findActions = itemFinder("action", pairs);
  const areStates = (): boolean =>
    [...asFields(table.byState, "payoffs").keys()].every((key) => states.find(key) !== undefined);
  const byState = findStates(table.inOrder && !areStates() ? table.inOrder : table.byState);
  const branches = [...byState.values()].filter(hasEntries);
  const isDeep = branches.some((each) =>
    (isList(each) ? Array.from(each) : [...asFields(each, "payoffs").values()]).some(hasEntries),
  );
  const second =
    table.second ?? (isDeep || branches.length === 0 ? "action" : secondLevel(branches, pairs));
  const notes = [...(table.notes ?? [])];
  if (
    second === "either" ||
    (isDeep && isList(table.byState) && states.size === actions.size && states.size > 1)
  ) {
    const message =
      "Took the payoffs as by state and then by action, although they fit another order too.";
    notes.push(
      assumption(
        "layout-assumed",
        message,
        "Give them as a table with the columns state, action or next, and reward or cost.",
      ),
    );
  }

  const byAction = new Map<number, Map<number, unknown>>();
  for (const [state, node] of second === "next" ? [] : byState) {
    if (hasEntries(node))
      byAction.set(
        state,
        within(`state ${quote(states.label(state))}`, () => findActions(node)),
      );
  }
  const missing: string[] = [];
  const orZero = (payoff: unknown, place: () => string): unknown => {
    if (payoff !== undefined && payoff !== null) return payoff;
    missing.push(missing.length === 0 ? place() : "");
    return 0;
  };
  const hasPair = new Uint8Array(states.size);
  written.payoff.length = 0;
  for (let pair = 0; pair < written.state.length; pair++) {
    const state = written.state.values[pair];
    const action = written.action.values[pair];
    const place = (): string => pairs.describe(state, action);
    const node = byAction.has(state) ? byAction.get(state)?.get(action) : byState.get(state);
    byAction.get(state)?.delete(action);
    hasPair[state] = 1;
    within(place, () => {
      written.payoff.push(hasEntries(node) ? 0 : orZero(node, place));
      if (!hasEntries(node)) return;
      const byNext = findStates(node);
      written.outcomePayoff.padTo(written.from.values[pair]);
      for (let k = written.from.values[pair]; k < written.to.values[pair]; k++) {
        const target = written.next.values[k];
        const next = target < STOP ? endingAt(target) : target;
        const outcome = (): string =>
          `${place()}, ${next === STOP ? "on stopping" : `next state ${quote(states.label(next))}`}`;
        written.outcomePayoff.push(
          written.probability.floats[k] === 0 ? 0 : orZero(byNext.get(next), outcome),
        );
      }
    });
  }

  for (const [state, node] of byState) {
    if (hasPair[state] || hasEntries(node)) continue;
    within(`state ${quote(states.label(state))}`, () => {
      if (node === null || readRatio(node).num === 0n || !terminals.keeps(true)) return;
      written.addExactPair(state, 0, readRatio(node, pairs.options.numbers), []);
    });
  }
  if (missing.length > 0) {
    const message = `Took ${counted(missing.length, "missing payoff")} as 0, the first for ${missing[0]}.`;
    notes.push(assumption("missing-payoffs", message, "Give each, even if it is 0."));
  }
  for (const [state, left] of byAction) {
    const [action] = [...left].find(([, node]) => !hasEntries(node) && !isNothing(node)) ?? [];
    if (action === undefined) continue;
    const message = `Ignored the payoffs of pairs that the model does not have, the first for ${pairs.describe(state, action)}.`;
    return [
      ...notes,
      assumption("ignored-fields", message, "Remove them, or give those pairs transitions."),
    ];
  }
  return notes;
}

/** The refusal of separate payoffs beside a model that has some. */
export function ownPayoffs(): InputError {
  return new InputError(
    say`the model has payoffs of its own. Remove them, or drop ${option("payoffs")}.`,
  );
}
