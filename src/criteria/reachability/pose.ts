/** From a model and a target to a table at a discount of 1, in which every pair of the target stops. */
import { closest } from "fastest-levenshtein";
import { TINY } from "../../certificate/rounding.js";
import { InputError, oneOf, within } from "../../common/errors.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { toFloat } from "../../exact/float.js";
import { briefText } from "../../exact/print.js";
import { ONE, subtract, sumOf, ZERO } from "../../exact/ratio.js";
import { tabulateLike } from "../../model/build/tabulate.js";
import { outcomesOf, STOP, Written } from "../../model/build/written.js";
import { describePair, indexOf, type Model, type StateSet } from "../../model/model.js";
import { accuracyOf, costOf, type Table } from "../../model/table.js";
import { withCosts, withNegatedCosts, withStatesEnded } from "../../model/variants.js";
import { PLAIN_FORM, type Problem, type ReachabilitySetting } from "../../question/problem.js";
import type { CriterionOptions } from "../options.js";
import { setAside } from "../set-aside.js";

/** 1 for each state of a set: a label of the model, or else states by name. */
function statesIn(model: Model, set: StateSet): Uint8Array {
  const labels = model.labels?.() ?? new Map<string, readonly number[]>();
  const index = indexOf(model, "state");
  const stateOf = (name: unknown): number => {
    const state = index.find(name);
    if (state !== undefined) return state;
    const names = [...labels.keys(), ...model.states.slice(0, 100_000).map(String)];
    const nearest = closest(String(name).slice(0, 200), names);
    const known =
      labels.size > 0
        ? `Its labels are ${quoteSome([...labels.keys()], 12)}.`
        : "It has no labels.";
    throw new InputError(
      `the model has no label or state ${quote(name)}. Did you mean ${quote(nearest)}? ${known}`,
    );
  };
  // A comma inside brackets belongs to a state such as (0, 1). A quote is part of a name, as in s'.
  const split = (text: string): string[] =>
    index.find(text) === undefined
      ? text.split(/,(?![^([]*[)\]])/).map((name) => name.trim())
      : [text];
  const members =
    typeof set === "string" ? (labels.get(set) ?? split(set).map(stateOf)) : set.map(stateOf);
  const marks = new Uint8Array(model.states.length);
  for (const state of members) marks[state] = 1;
  return marks;
}

/** An outcome that ends the episode still arrives in the state that it names, and counts if that is in the target. */
function withArrivals(table: Table, target: Uint8Array): Table {
  const endless = table.endless?.();
  if (!endless) return table;
  const written = new Written();
  for (let pair = 0; pair < table.pairCount; pair++) {
    const outcomes = [table, endless].flatMap((each, arrives) =>
      outcomesOf(each.exact(pair).row).filter(({ next }) => target[next] === arrives),
    );
    const rest = subtract(ONE, sumOf(outcomes.map(({ probability }) => probability)));
    written.addExactPair(table.state[pair], table.action[pair], costOf(table, pair), [
      ...outcomes,
      { next: STOP, probability: rest },
    ]);
  }
  return tabulateLike(table, written);
}

/** Every pair of a state pays what `pays` gives it, which is 0 or 1. */
function paidByState(table: Table, pays: (state: number) => number): Table {
  const cost = Float64Array.from(table.state, pays);
  return withCosts(table, (pair) => (cost[pair] ? ONE : ZERO), cost);
}

/** The payoffs in the model's own sign, which must not be negative. A size of 0 marks each that is exactly 0. */
function paidOnTheWay(model: Model, costs: Table): Table {
  const table = model.objective === "minimize" ? costs : withNegatedCosts(costs);
  const cost = table.cost.slice();
  const costSize = table.costSize.slice();
  const doubt = 4 * accuracyOf(table);
  for (let pair = 0; pair < table.pairCount; pair++) {
    if (costSize[pair] === 0 || cost[pair] > doubt * Math.abs(costSize[pair])) continue;
    const exact = costOf(table, pair);
    if (exact.num < 0n) {
      throw new InputError(
        say`${describePair(model, pair)} pays ${briefText(exact)}, and ${option("until")} allows no negative payoff. If the target's states are terminal, ask for the total with ${option("discount", 1)} instead.`,
      );
    }
    cost[pair] = toFloat(exact);
    costSize[pair] = exact.num === 0n ? 0 : cost[pair] + TINY;
  }
  return { ...table, cost, costSize };
}

function nameOf(set: StateSet): string {
  return typeof set === "string"
    ? quote(set)
    : set.length > 3
      ? counted(set.length, "state")
      : quoteSome(set);
}

/** The problem of `--reach` or `--until`, whichever is asked for, with no limit on the steps. */
export function poseReachability(
  given: Model,
  asked: CriterionOptions,
): Problem<ReachabilitySetting> {
  const { reach, avoid, until, steps, horizon } = asked;
  const sumsPayoffs = until !== undefined;
  const named = (until ?? reach) as StateSet;
  const target = within(sumsPayoffs ? option("until") : option("reach"), () =>
    statesIn(given, named),
  );
  const avoided =
    avoid === undefined ? undefined : within(option("avoid"), () => statesIn(given, avoid));
  const objective = oneOf("objective", asked.objective ?? given.objective, [
    "minimize",
    "maximize",
  ]);
  const maximises = objective === "maximize";

  const ended = withStatesEnded(
    withArrivals(given.table, target),
    (i) => target[i] || avoided?.[i],
  );
  const ownPayoffs = sumsPayoffs && !steps;
  const paid = ownPayoffs
    ? paidOnTheWay(given, ended)
    : paidByState(ended, (state) => (steps ? 1 - target[state] : target[state]));
  const costs = maximises ? withNegatedCosts(paid) : paid;
  const table = { ...costs, discount: ONE, endless: undefined, asWritten: undefined };

  const extreme = table.pairCount === table.stateCount ? "" : maximises ? "greatest " : "least ";
  const subject = sumsPayoffs
    ? `the ${extreme}expected ${steps ? "number of steps" : "total"} until ${nameOf(named)}`
    : `the ${extreme}probability of reaching ${nameOf(named)}${avoid === undefined ? "" : ` while avoiding ${nameOf(avoid)}`}`;
  const empty = {
    code: "empty-target",
    message: `No state has the label ${nameOf(named)}, so it is never reached.`,
  };
  return {
    criterion: sumsPayoffs ? "until" : "reachability",
    model: { ...given, objective, lacksPayoffs: ownPayoffs && given.lacksPayoffs },
    table,
    property: { target, maximises, sumsPayoffs, subject },
    form: { ...PLAIN_FORM, mayBeInfinite: sumsPayoffs, allowsGaps: true },
    notes: [
      ...given.notes,
      ...setAside(horizon ? { ...given, horizon: undefined } : given, "a question of reachability"),
      ...(target.includes(1) ? [] : [empty]),
    ],
  };
}
