/** The lists of a stored solution or trace, which are exact and follow the model's order of states. */
import { asList, type List } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import type { Ratio } from "../exact/ratio.js";
import { readable, readRatio, type Numeric } from "../exact/read.js";
import type { Label } from "../model/labels.js";
import { signed, type Model } from "../model/model.js";
import type { ClaimedActions } from "../question/policy.js";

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

/** A solution from any source. Lists are in state order, and actions are labels. */
export interface ClaimedSolution {
  readonly values: ArrayLike<Numeric>;
  /** Any optimal action is accepted, and anything at all in a terminal state. */
  readonly policy?: ArrayLike<Label | null>;
  readonly optimalActions?: ArrayLike<ArrayLike<Label>>;
}

/** The actions of a stored solution, once each list is seen to have an entry for each state. */
export function readStoredActions(
  model: Model,
  solution: { readonly policy?: unknown; readonly optimalActions?: unknown },
): ClaimedActions {
  const policy = optionalList(model, "policy", solution.policy);
  const lists = optionalList(model, "optimalActions", solution.optimalActions);
  return {
    policy,
    optimalActions:
      lists && Array.from(lists, (list) => Array.from(asList(list, "optimal actions"))),
  };
}
