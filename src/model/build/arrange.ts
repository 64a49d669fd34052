/** Putting the pairs of a file in the model's order, and what can only be checked then. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { gather, runStarts, sortedBy } from "../column.js";
import type { Label, Labels } from "../labels.js";
import { NO_ACTION, selectPairs, type Table } from "../table.js";

function renumberStates(table: Table, place: Int32Array): Table {
  const state = gather(place, table.state);
  const endings = Array.from(table.endings, ([pair, row]) => {
    return [pair, { ...row, next: row.next.map((id) => place[id]) }] as const;
  });
  return {
    ...table,
    state,
    firstPair: runStarts(state, table.stateCount),
    next: gather(place, table.next),
    endings: new Map(endings),
  };
}

export function arrange(
  written: Table,
  statePlace: Int32Array | undefined,
  { labels, place }: { labels: readonly Label[]; place?: Int32Array },
  keepActionOrder: boolean,
): Table {
  let table = statePlace ? renumberStates(written, statePlace) : written;
  if (place) table = { ...table, action: table.action.map((id) => place[id] ?? NO_ACTION) };
  const byAction = keepActionOrder
    ? undefined
    : sortedBy(
        table.action.map((action) => Math.max(action, 0)),
        labels.length,
      );
  const order = sortedBy(table.state, table.stateCount, byAction);
  return order.every((pair, i) => pair === i) ? table : selectPairs(table, order);
}

export function refuseRepeatedPairs(
  { state, action, pairCount }: Table,
  states: readonly Label[],
  actions: readonly Label[],
): void {
  const lastState = new Int32Array(actions.length).fill(-1);
  for (let pair = 0; pair < pairCount; pair++) {
    if (action[pair] === NO_ACTION) continue;
    if (lastState[action[pair]] === state[pair]) {
      throw new InputError(
        `state ${quote(states[state[pair]])}, action ${quote(actions[action[pair]])} is given ` +
          "twice. Remove one, or give it another action.",
      );
    }
    lastState[action[pair]] = state[pair];
  }
}

function folded(label: Label): string {
  const text = String(label).normalize("NFKC").replace(/\s/g, "").toLowerCase();
  const digits = /^\d{1,3}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text;
  const isNumber = /^[+-]?\d{1,15}(\.\d*)?(e[+-]\d+)?$/.test(digits);
  return isNumber ? String(Number(digits)) : text;
}

/** A next state "Low" that has no choices, beside a state "low", is a slip and not a terminal. */
export function refuseLookalikes(states: Labels, hasChoice: Uint8Array): void {
  const terminal = new Map<string, Label>();
  hasChoice.forEach((has, id) => has || terminal.set(folded(states.label(id)), states.label(id)));
  hasChoice.forEach((has, id) => {
    const twin = has ? terminal.get(folded(states.label(id))) : undefined;
    if (twin === undefined) return;
    throw new InputError(
      `the state ${quote(twin)} has no choices, and looks like the state ` +
        `${quote(states.label(id))}. Spell them alike, or name them further apart.`,
    );
  });
}

/** Two labels that are kept apart, although they may be one label spelled in two ways. */
export function findLookalikes(labels: readonly Label[]): [Label, Label] | undefined {
  if (labels.every((label) => typeof label === "number")) return undefined;
  const seen = new Map<string, Label>();
  for (const label of labels) {
    const twin = seen.get(folded(label));
    if (twin !== undefined) return [twin, label];
    seen.set(folded(label), label);
  }
  return undefined;
}
