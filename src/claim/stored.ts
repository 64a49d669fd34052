/** The lists of a stored solution or trace, which are exact and follow the model's order of states. */
import { asList, type List } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import type { Ratio } from "../exact/ratio.js";
import { readable, readRatio } from "../exact/read.js";
import { signed, type Model } from "../model/model.js";

/** A list that must have one entry for each state. */
export function stateList(model: Model, name: string, value: unknown): List {
  const list = within(name, () => asList(value, "one entry for each state"));
  if (list.length === model.states.length) return list;
  throw new InputError(
    `${name} has ${list.length} entries, and the model has ${model.states.length} states. ` +
      "Give one for each state.",
  );
}

/** The same for a list that may be left out. */
export function optionalList(model: Model, name: string, value: unknown): List | undefined {
  return (value ?? null) === null ? undefined : stateList(model, name, value);
}

/** A list of one number for each state. */
export function stateNumbers(model: Model, name: string, list: unknown): Ratio[] {
  return Array.from(readable(stateList(model, name, list), "decimal"), (value, state) =>
    within(`${name}[${state}]`, () => readRatio(value)),
  );
}

/** The same for numbers in the model's own sign, as costs. */
export function readCosts(model: Model, name: string, list: unknown): Ratio[] {
  return stateNumbers(model, name, list).map((value) => signed(model, value));
}
