/**
 * Below a discount of 1, Bellman's equation has exactly one solution, so values that satisfy it are
 * optimal however they were found.
 */
import { quote, quoteSome } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { add, min, type Ratio } from "../exact/ratio.js";
import { labelKey, type Label } from "../model/labels.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import { pairsOf } from "../model/table.js";
import type { ClaimedActions } from "../question/policy.js";
import { exactSigns, exactSlack, leastIsZero } from "./bellman.js";

/** Whether a solution is optimal, and if not, the first state where it is false. */
export type SolutionCheck =
  | { readonly valid: true }
  | { readonly valid: false; readonly state: Label; readonly message: string };

/** Why a state's value does not satisfy Bellman's equation. */
function bellmanFault(model: Model, state: number, values: readonly Ratio[]): string {
  const pairs = pairsOf(model.table, state);
  const slacks = pairs.map((pair) => exactSlack(model.table, pair, values[state], values));
  const value = values[state];
  const gap = slacks.reduce(min);
  const action = actionLabel(model, pairs[slacks.indexOf(gap)]);
  const source = action === null ? "a terminal state" : `the best action, ${quote(action)},`;
  const [has, gives, differs] = [value, add(value, gap), gap].map((x) =>
    briefText(signed(model, x)),
  );
  return `Bellman's equation fails: the value is ${has}, and ${source} gives ${gives}, a difference of ${differs}`;
}

/** The actions of a state whose slack is 0. */
export function tightActions(model: Model, state: number, signs: Int8Array): Label[] {
  return pairsOf(model.table, state).flatMap((a) =>
    signs[a] === 0 ? (actionLabel(model, a) ?? []) : [],
  );
}

function policyFault(optimal: readonly Label[], chosen: unknown): string | undefined {
  if (optimal.length === 0 || optimal.some((action) => labelKey(action) === labelKey(chosen)))
    return undefined;
  return `the policy takes ${quote(chosen)}, and the optimal actions are ${quoteSome(optimal)}`;
}

function listFault(optimal: readonly Label[], listed: readonly unknown[]): string | undefined {
  const keys = new Set(listed.map(labelKey));
  const complete = optimal.every((action) => keys.has(labelKey(action)));
  if (complete && listed.length === optimal.length) return undefined;
  return `the optimal actions are [${quoteSome(optimal)}], not [${quoteSome(listed)}]`;
}

/** The first state with a fault in its value, as `valueFault` finds them, or in its actions. */
export function firstFault(
  model: Model,
  { policy, optimalActions }: ClaimedActions,
  signs: Int8Array,
  valueFault: (state: number) => string | undefined,
): SolutionCheck {
  for (const [state, label] of model.states.entries()) {
    const optimal = tightActions(model, state, signs);
    const fault =
      valueFault(state) ??
      (policy && policyFault(optimal, policy[state])) ??
      (optimalActions && listFault(optimal, optimalActions[state]));
    if (fault) return { valid: false, state: label, message: `state ${quote(label)}: ${fault}.` };
  }
  return { valid: true };
}

/** Decides exactly whether costs are the optimal ones at a discount below 1, with these actions. */
export function checkDiscounted(
  model: Model,
  costs: readonly Ratio[],
  actions: ClaimedActions,
): SolutionCheck {
  const signs = exactSigns(model.table, costs, costs);
  return firstFault(model, actions, signs, (state) =>
    leastIsZero(model.table, state, signs) ? undefined : bellmanFault(model, state, costs),
  );
}
