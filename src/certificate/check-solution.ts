/**
 * The small trusted core. Bellman's equation has exactly one solution, so values that satisfy it
 * are optimal however they were found. This file multiplies it out, and solves nothing.
 */
import { asList, isRecord, type List } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { quote, quoteSome } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { add, compare, subtract, times, ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { aligned } from "../exact/vector.js";
import { labelKey, type Label } from "../model/labels.js";
import { actionLabel, modelOf, signed, type Mdp, type Model } from "../model/mdp.js";
import { costOf, pairsOf, rowOf, type Table } from "../model/table.js";

/** A solution from any source. Lists are in state order, and actions are labels. */
export interface ClaimedSolution {
  readonly values: ArrayLike<Numeric>;
  /** Any optimal action is accepted, and anything at all in a terminal state. */
  readonly policy?: ArrayLike<Label | null>;
  readonly optimalActions?: ArrayLike<ArrayLike<Label>>;
}

export type SolutionCheck =
  | { readonly valid: true }
  | { readonly valid: false; readonly state: Label; readonly message: string };

function perState(model: Model, name: string, value: unknown): List {
  const list = asList(value, name);
  if (list.length === model.states.length) return list;
  throw new InputError(
    `${name} has ${list.length} entries, and the model has ${model.states.length} states. ` +
      "Give one for each state.",
  );
}

/** c(a) + γ P(a)·v. */
function actionValue(table: Table, pair: number, v: readonly Ratio[]): Ratio {
  const { next, weights, total } = rowOf(table, pair);
  const cost = costOf(table, pair);
  const sum = next.reduce((part, state, k) => add(part, times(v[state], weights[k])), ZERO);
  const den = sum.den * (total * table.discount.den);
  return { num: cost.num * den + sum.num * (table.discount.num * cost.den), den: den * cost.den };
}

/** The sign of q − v. Dividing out a shared denominator first spares two long products. */
function signOfSlack(q: Ratio, v: Ratio): number {
  const factor = q.den / v.den;
  return compare(q, factor * v.den === q.den ? { num: v.num * factor, den: q.den } : v);
}

/** The actions that attain the state's value, or why that value is not the optimal one. */
function attainingActions(model: Model, state: number, v: readonly Ratio[]): Label[] | string {
  const pairs = pairsOf(model.table, state);
  const q = pairs.map((pair) => actionValue(model.table, pair, v));
  const signs = q.map((value) => signOfSlack(value, v[state]));
  if (signs.includes(0) && !signs.includes(-1)) {
    return pairs.flatMap((pair, k) => (signs[k] === 0 ? (actionLabel(model, pair) ?? []) : []));
  }
  const best = q.reduce((found, value, k) => (compare(value, q[found]) < 0 ? k : found), 0);
  const action = actionLabel(model, pairs[best]);
  const source = action === null ? "a terminal state" : `the best action, ${quote(action)},`;
  const gap = briefText(signed(model, subtract(q[best], v[state])));
  return (
    `Bellman's equation fails: the value is ${briefText(signed(model, v[state]))}, and ` +
    `${source} gives ${briefText(signed(model, q[best]))}, a difference of ${gap}`
  );
}

function policyFault(optimal: readonly Label[], chosen: unknown): string | undefined {
  if (optimal.length === 0 || optimal.map(labelKey).includes(labelKey(chosen))) return undefined;
  return `the policy takes ${quote(chosen)}, and the optimal actions are ${quoteSome(optimal)}`;
}

function listFault(optimal: readonly Label[], claimed: unknown): string | undefined {
  const listed = Array.from(asList(claimed, "optimal actions"));
  const keys = new Set(listed.map(labelKey));
  const complete = optimal.every((action) => keys.has(labelKey(action)));
  if (complete && listed.length === optimal.length) return undefined;
  return `the optimal actions are [${quoteSome(optimal)}], not [${quoteSome(listed)}]`;
}

/** Decides exactly whether a solution is the optimal one, and names the first state that is not. */
export function checkSolution(mdp: Mdp, solution: ClaimedSolution): SolutionCheck {
  const model = modelOf(mdp);
  if (!isRecord(solution)) {
    throw new InputError(`expected a solution with values, found ${quote(solution)}.`);
  }
  const values = Array.from(perState(model, "values", solution.values), (value, state) =>
    within(`values[${state}]`, () => signed(model, readRatio(value, model.numbers))),
  );
  const policy = solution.policy && perState(model, "policy", solution.policy);
  const lists =
    solution.optimalActions && perState(model, "optimalActions", solution.optimalActions);

  const v = aligned(values);
  for (const [state, label] of model.states.entries()) {
    const optimal = attainingActions(model, state, v);
    const fault =
      typeof optimal === "string"
        ? optimal
        : ((policy && policyFault(optimal, policy[state])) ??
          (lists && listFault(optimal, lists[state])));
    if (fault) return { valid: false, state: label, message: `state ${quote(label)}: ${fault}.` };
  }
  return { valid: true };
}
