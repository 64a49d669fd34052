/** Telling lists of actions, as `optimalActions` has them, from rows of numbers. */
import { indexOf, type Model } from "../../model/model.js";
import { actionLabel } from "../../model/model.js";
import { isTerminal, pairsOf } from "../../model/table.js";
import { isListed, type Entry, type Listed } from "../table.js";

/** Whether a list could have a number for each action. */
function couldBeRow(model: Model, state: number, list: readonly Entry[]): boolean {
  const fits = [pairsOf(model.table, state).length, model.actions.length].includes(list.length);
  return fits && list.every((entry) => !Number.isNaN(Number(entry)));
}

/** Whether a list has just its state's actions, in their order. */
function listsAll(model: Model, state: number, list: readonly Entry[]): boolean {
  const own = pairsOf(model.table, state).map((pair) => actionLabel(model, pair));
  return String(list) === String(own);
}

/** The same entries, with each list as a set if the lists hold actions and are no rows. */
export function withSets(model: Model, entries: Listed): Listed {
  const index = indexOf(model, "action");
  // In an explored model, a whole number or a name that is no action is an illegal one.
  const isAction = (entry: Entry): boolean =>
    index.find(entry) !== undefined ||
    (model.given !== undefined &&
      (Number.isInteger(entry) || /^[\p{L}({]/u.test(typeof entry === "string" ? entry : "")));
  let areRows = true;
  let areAllTied = true;
  let couldBeChances = true;
  for (let state = 0; state < entries.length; state++) {
    const entry = entries[state];
    if (!isListed(entry) || isTerminal(model.table, state)) continue;
    const list = Array.from(entry);
    if (new Set(list).size < list.length || !list.every(isAction)) return entries;
    areRows &&= couldBeRow(model, state, list);
    areAllTied &&= listsAll(model, state, list);
    couldBeChances &&= list.every((x) => Number(x) <= 1);
  }
  // Sets are as long as rows only where every action is in them.
  if (areRows && (couldBeChances || !areAllTied)) return entries;
  return Array.from(entries, (entry) => (isListed(entry) ? new Set(Array.from(entry)) : entry));
}
