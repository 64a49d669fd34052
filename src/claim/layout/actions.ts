/** Finding the actions in one state's row of a Q table or of a policy's probabilities. */
import { InputError } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { indexOf } from "../../model/model.js";
import { actionsAreNumbered, type Matching } from "../match.js";
import { isKeyed, isListed, type Entry, type Listed } from "../table.js";

/** A row, in the order of its state's pairs. */
export interface ActionRow {
  /** One entry for each of the state's pairs, undefined where none was given. */
  readonly entries: readonly Entry[];
  /** The entries given for actions that the state does not have. */
  readonly surplus: readonly Entry[];
}

/** The note that entries which a learner never made were taken as 0. */
export function zeroAssumed(count: string): Note {
  return assumption(
    "missing-as-zero",
    `The claim has no entry for ${count}. Took each as 0, where a learner's table usually starts.`,
    "Give every entry.",
  );
}

/** Each entry of a row with its action, by its label or by its position among all of the model's. */
export function withActions({ model, indexBase }: Matching, row: Entry): Iterable<[number, Entry]> {
  if (isKeyed(row)) {
    const index = indexOf(model, "action");
    const shifted = indexBase === 1 && actionsAreNumbered(model) && !model.given;
    return Array.from(row, ([key, entry]) => [index.id(shifted ? Number(key) - 1 : key), entry]);
  }
  if (!isListed(row))
    throw new InputError(`expected an object with a number for each action, found ${quote(row)}.`);
  if (row.length === model.actions.length) return Array.from(row).entries();
  throw new InputError(
    `found ${counted(row.length, "entry", "entries")} for ${counted(model.actions.length, "action")}. ` +
      "Give one for each action.",
  );
}

/** `Array.from` is several times slower on a short typed array, and a table has one for each state. */
function copyOf(row: Listed): Entry[] {
  const entries: Entry[] = [];
  for (let k = 0; k < row.length; k++) entries.push(row[k]);
  return entries;
}

/** Reads a row that is keyed by action, or is a list over all of the model's actions or just the state's own. */
export function byAction(matching: Matching, state: number, row: Entry): ActionRow {
  const { table, actions } = matching.model;
  const own = table.action.subarray(table.firstPair[state], table.firstPair[state + 1]);
  if (isListed(row) && row.length === own.length) {
    if (row.length !== actions.length || own.every((action, k) => action === k))
      return { entries: copyOf(row), surplus: [] };
    const message = `Read each row in the model's order of actions, ${quoteSome(actions)}, although some states list theirs in another.`;
    matching.note(
      assumption("order-assumed", message, "Key each row by the names of the actions."),
    );
  }
  const places = new Map(Array.from(own, (action, k) => [action, k]));
  const entries = new Array<Entry>(own.length).fill(undefined);
  const surplus: Entry[] = [];
  for (const [action, entry] of withActions(matching, row)) {
    const place = places.get(action);
    if (place === undefined) surplus.push(entry);
    else entries[place] = entry;
  }
  return { entries, surplus };
}
