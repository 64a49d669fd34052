/** Matching the lists of a claim to a model's states and actions. */
import { asFields, asList, isList, type List } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { readable } from "../exact/read.js";
import { findPair, indexOf, type Model } from "../model/model.js";
import { isTerminal, pairsOf } from "../model/table.js";

function byLabel(
  model: Model,
  keyed: Iterable<readonly [unknown, unknown]>,
  terminal: unknown,
): List {
  const index = indexOf(model, "state");
  const list = new Array<unknown>(model.states.length);
  for (const [label, value] of keyed) {
    const state = index.id(label);
    if (state in list) throw new InputError(`state ${quote(label)} is given twice. Remove one.`);
    list[state] = value;
  }
  for (let state = 0; state < list.length; state++) {
    if (state in list) continue;
    if (!isTerminal(model.table, state)) {
      throw new InputError(`state ${quote(model.states[state])} is missing. Give every state.`);
    }
    list[state] = terminal;
  }
  return list;
}

/**
 * One item for each state, in the model's order. A list follows `order` if that is given. A
 * terminal state that is not named gets the item `terminal`.
 */
export function perState(model: Model, value: unknown, order: unknown, terminal: unknown): List {
  if (!isList(value)) return byLabel(model, asFields(value, "an entry for each state"), terminal);
  const list = readable(value, model.numbers);
  const labels =
    order === undefined ? model.states : within("states", () => asList(order, "labels"));
  if (list.length !== labels.length) {
    throw new InputError(
      `found ${counted(list.length, "entry", "entries")} for ${counted(labels.length, "state")}. ` +
        "Give one for each state, in the model's order.",
    );
  }
  if (labels === model.states) return list;
  return byLabel(
    model,
    Array.from(list, (item, i) => [labels[i], item] as const),
    terminal,
  );
}

export interface ActionRow {
  /** One item for each of the state's pairs, undefined where none was given. */
  readonly items: readonly unknown[];
  /** The items given for actions that the state does not have. */
  readonly surplus: readonly unknown[];
}

/** A row keyed by action, or a list over all of the model's actions or just the state's own. */
export function perAction(model: Model, state: number, row: unknown): ActionRow {
  const { table, actions } = model;
  const pairs = pairsOf(table, state);
  if (isList(row) && row.length !== actions.length) {
    if (row.length === pairs.length)
      return { items: Array.from(readable(row, model.numbers)), surplus: [] };
    throw new InputError(
      `found ${counted(row.length, "entry", "entries")} for ${counted(actions.length, "action")}. ` +
        "Give one for each action.",
    );
  }
  const index = indexOf(model, "action");
  const given = isList(row)
    ? Array.from(readable(row, model.numbers), (item, action) => [action, item] as const)
    : Array.from(
        asFields(row, "a number for each action"),
        ([key, item]) => [index.id(key), item] as const,
      );
  const items = new Array<unknown>(pairs.length).fill(undefined);
  const surplus: unknown[] = [];
  for (const [action, item] of given) {
    const pair = findPair(table, state, action);
    if (pair === undefined) surplus.push(item);
    else items[pair - pairs[0]] = item ?? undefined;
  }
  return { items, surplus };
}
