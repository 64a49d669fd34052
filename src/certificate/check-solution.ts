/**
 * The small trusted core. Bellman's equation has exactly one solution, so values that satisfy it
 * are optimal however they were found. This file multiplies it out, and solves nothing.
 */
import { asList, isRecord, type List } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { quote, quoteSome } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { add, compare, min, times, ZERO, type Ratio } from "../exact/ratio.js";
import { readable, readRatio, type Numeric } from "../exact/read.js";
import { aligned } from "../exact/vector.js";
import { labelKey, type Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import { costOf, pairsOf, type Table } from "../model/table.js";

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

/** c(a) + γ P(a)·v − v_i: what the action gives, less the value of its state. */
function slack(table: Table, pair: number, v: readonly Ratio[]): Ratio {
  const { discount, firstEntry, next, weight } = table;
  const cost = costOf(table, pair);
  const scale = table.total.get(pair) * discount.den * cost.den;
  const gain = discount.num * cost.den;
  let sum = times(v[table.state[pair]], -scale);
  for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
    sum = add(sum, times(v[next[k]], weight.get(k) * gain));
  }
  return { num: sum.num + sum.den * ((cost.num * scale) / cost.den), den: sum.den * scale };
}

/** The values as given, and each cut to a whole number of units. */
interface Values {
  readonly exact: readonly Ratio[];
  readonly cut: readonly Ratio[];
}

const UNIT = 1n << 32n;

/**
 * Cutting moves each value by less than 1/UNIT, and so a slack by less than 2/UNIT. A slack of
 * that much on the short numbers is positive, and the long ones need not be touched.
 */
function slackSign(table: Table, pair: number, { exact, cut }: Values): number {
  const rough = slack(table, pair, cut);
  if (rough.num * UNIT >= 2n * rough.den) return 1;
  return compare(slack(table, pair, exact), ZERO);
}

/** The actions that attain the state's value, or why that value is not the optimal one. */
function attainingActions(model: Model, state: number, values: Values): Label[] | string {
  const pairs = pairsOf(model.table, state);
  const signs = pairs.map((pair) => slackSign(model.table, pair, values));
  if (signs.includes(0) && !signs.includes(-1)) {
    const attaining = pairs.filter((_, k) => signs[k] === 0).map((a) => actionLabel(model, a));
    return attaining.filter((action) => action !== null);
  }
  const slacks = pairs.map((pair) => slack(model.table, pair, values.exact));
  const [value, gap] = [values.exact[state], slacks.reduce(min)];
  const action = actionLabel(model, pairs[slacks.indexOf(gap)]);
  const source = action === null ? "a terminal state" : `the best action, ${quote(action)},`;
  const [has, gives, differs] = [value, add(value, gap), gap].map((x) =>
    briefText(signed(model, x)),
  );
  return `Bellman's equation fails: the value is ${has}, and ${source} gives ${gives}, a difference of ${differs}`;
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
  const values = Array.from(
    readable(perState(model, "values", solution.values), "decimal"),
    (value, state) => within(`values[${state}]`, () => signed(model, readRatio(value))),
  );
  const [policy, lists] = (["policy", "optimalActions"] as const).map((name) =>
    (solution[name] ?? null) === null ? undefined : perState(model, name, solution[name]),
  );

  const cut = values.map(({ num, den }) => ({ num: (num * UNIT) / den, den: UNIT }));
  const v = { exact: aligned(values), cut };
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
