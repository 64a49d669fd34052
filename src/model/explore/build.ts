/** From the states that a search has found, in TypeScript or in Python, to a model. */
import { range, type List } from "../../common/data.js";
import { InputError, locate, within } from "../../common/errors.js";
import { ModelBuilder, type Payoff } from "../build/builder.js";
import { Labels, type Label } from "../labels.js";
import { amended, type Mdp } from "../mdp.js";
import type { Model } from "../model.js";
import type { ModelOptions } from "../options.js";
import { evenlyOver } from "../start.js";

/** What a search has found. States and actions are counted in the order in which it met them. */
export interface StateSpace {
  readonly states: readonly Label[];
  readonly actions: readonly Label[];
  /** The first so many states are the start. */
  readonly startCount: number;
  /** State i has the pairs from firstPair[i] up to firstPair[i + 1]. */
  readonly firstPair: ArrayLike<number>;
  readonly action: ArrayLike<number>;
  /** Pair k has the outcomes from firstOutcome[k] up to firstOutcome[k + 1]. */
  readonly firstOutcome: ArrayLike<number>;
  readonly next: ArrayLike<number>;
  readonly probability: List;
  readonly payoff: List;
}

/** Whole numbers are put in rising order, as in a file, so that V[s] may be a plain array. */
function labelsOf(kind: "state" | "action", names: readonly Label[]): Labels {
  if (names.every((name) => typeof name === "number")) {
    const labels = Labels.open(kind);
    for (const name of names) labels.id(name);
    return labels;
  }
  return within(`two ${kind}s differ only in type, as 1 and "1" do`, () =>
    Labels.listed(kind, names),
  );
}

/** Appends a pair's outcomes. If all pay the same, that is the pair's own payoff, and is kept once. */
function addOutcomes(builder: ModelBuilder, space: StateSpace, pair: number): Payoff {
  const { next, probability, payoff } = space;
  const from = space.firstOutcome[pair];
  const to = space.firstOutcome[pair + 1];
  if (from === to && builder.options.emptyRows === undefined) {
    throw new InputError(
      "no outcome has a probability above 0. Give one, or leave the action out. A state with no actions is terminal.",
    );
  }
  let paysAlike = true;
  for (let k = from + 1; k < to; k++) paysAlike &&= payoff[k] === payoff[from];
  for (let k = from; k < to; k++) {
    builder.outcome(next[k], probability[k]);
    if (!paysAlike) builder.outcomePayoff().push(payoff[k]);
  }
  return paysAlike && from < to ? builder.payoff(payoff[from]) : 0;
}

/** Where each of the model's labels stands among those that were found. */
function placesOf(labels: Labels, final: readonly Label[]): number[] {
  return labels.inferred ? final.map((label) => labels.id(label)) : range(final.length);
}

/** The model of a state space. `given` has the caller's own values for its labels. */
export function buildExplored(
  space: StateSpace,
  options: ModelOptions,
  given: NonNullable<Model["given"]> = { states: space.states, actions: space.actions },
): Mdp {
  const { firstPair } = space;
  const states = labelsOf("state", space.states);
  const actions = labelsOf("action", space.actions);
  const builder = new ModelBuilder(states, actions, options);
  const terminals = space.states.filter((_, state) => firstPair[state] === firstPair[state + 1]);
  builder.terminals.list(terminals);
  builder.written.reserve(space.action.length, space.next.length, false);
  for (let state = 0; state < states.size; state++) {
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
      const action = space.action[pair];
      let payoff: Payoff;
      try {
        payoff = addOutcomes(builder, space, pair);
      } catch (error) {
        throw locate(error, builder.describe(state, action));
      }
      builder.close(state, action, payoff);
    }
  }
  const mdp = builder.finish({}, true);
  const found = placesOf(states, mdp.states);
  const starts = range(found.length).filter((state) => found[state] < space.startCount);
  return amended(mdp, {
    start: () => evenlyOver(starts),
    given: {
      states: found.map((state) => given.states[state]),
      actions: placesOf(actions, mdp.actions).map((action) => given.actions[action]),
    },
  });
}
