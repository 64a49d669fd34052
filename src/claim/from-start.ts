/**
 * A question that is asked only from a start. States that no policy can reach from there play no part,
 * and a policy matters only in the states that it reaches itself.
 */
import { isList } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { multiply, sumOf, type Ratio } from "../exact/ratio.js";
import { gather, indexesWhere } from "../model/column.js";
import { reachedFrom } from "../model/graph.js";
import type { Label } from "../model/labels.js";
import { indexOf } from "../model/model.js";
import { evenlyOver, type Distribution } from "../model/start.js";
import { renumbered } from "../model/variants.js";
import type { MatchedClaim } from "./match-claim.js";
import type { Claimed } from "./numbers.js";
import { actionsAreAlike, takes, type ExactPolicy } from "./policy.js";
import type { Problem } from "./problem.js";

/** The options that ask a question only from where the process begins. */
export interface StartOptions {
  /** A state to start from, or several that weigh equally. */
  readonly from?: Label | readonly Label[];
  /** Starts where the model itself says. */
  readonly fromStart?: boolean;
}

/** The keys of `StartOptions`. */
export const START_OPTIONS = ["from", "fromStart"];

/** The problem with the start that the options ask for, if they ask for one. */
export function withStart(problem: Problem, { from, fromStart = false }: StartOptions): Problem {
  const { model } = problem;
  if (oneOf("fromStart", fromStart, [true, false])) {
    if (from !== undefined)
      throw new InputError("--from and --from-start both give a start. Drop one.");
    if (!model.start) {
      throw new InputError(
        "the model does not say where it starts. Give it the key start, or name a state with --from.",
      );
    }
    const notes = [...problem.notes];
    return { ...problem, start: model.start(notes), notes };
  }
  if (from === undefined) return problem;
  const stateOf = (label: unknown): number => indexOf(model, "state").id(label);
  const labels = isList(from) ? from : [from];
  return { ...problem, start: within("--from", () => evenlyOver(Array.from(labels, stateOf))) };
}

/** The expected value at the start. */
export function expectedAt(start: Distribution, value: (state: number) => Ratio): Ratio {
  return sumOf(Array.from(start, ([state, chance]) => multiply(chance, value(state))));
}

/** 1 for each state that some policy can reach from the start, unless that is every state. */
export function reachableStates({ table, start }: Problem): Uint8Array | undefined {
  const reachable = start && reachedFrom(table, start.keys());
  return reachable?.includes(0) ? reachable : undefined;
}

/** Refuses a policy that leaves out one of these states, where the criterion gives that no meaning. */
export function requireActions(
  problem: Problem,
  { omitted }: ExactPolicy,
  needed?: Uint8Array,
): void {
  if (!omitted || problem.allowsGaps) return;
  const state = omitted.findIndex(
    (gap, i) => gap === 1 && needed?.[i] !== 0 && !actionsAreAlike(problem.table, i),
  );
  if (state < 0) return;
  throw new InputError(
    `the policy has no action for state ${quote(problem.model.states[state])}, which it can reach. Give one.`,
  );
}

/** The policy of each stage, with the states that it does not reach from the start marked. */
export function withUnreached(problem: Problem, policies: readonly ExactPolicy[]): ExactPolicy[] {
  const { table, start, horizon } = problem;
  const { firstEntry, next } = table;
  let states: Iterable<number> = (start as Distribution).keys();
  return policies.map((policy) => {
    // At a discount of 0, nothing after the first step counts.
    const leadsOn = (pair: number): boolean =>
      table.discount.num > 0n && takes(table, policy, pair);
    const reached = reachedFrom(table, states, horizon ? () => false : leadsOn);
    requireActions(problem, policy, reached);
    if (horizon) {
      const pairs = indexesWhere(table.pairCount, (a) => reached[table.state[a]] && leadsOn(a));
      const after = new Set<number>();
      for (const a of pairs)
        for (let k = firstEntry[a]; k < firstEntry[a + 1]; k++) after.add(next[k]);
      states = after;
    }
    return { ...policy, unreached: reached.map((flag) => 1 - flag) };
  });
}

/** The same problem on the reachable states alone, with the way to carry a claim over to it. */
export function restricted(
  whole: Problem,
  reachable: Uint8Array,
): { problem: Problem; carry(claim: MatchedClaim): MatchedClaim } {
  const { model, horizon, start, aim } = whole;
  const states = indexesWhere(reachable.length, (state) => reachable[state]);
  const pairs = indexesWhere(whole.table.pairCount, (pair) => reachable[whole.table.state[pair]]);
  const [place, pairPlace] = [
    new Int32Array(reachable.length),
    new Int32Array(whole.table.pairCount),
  ];
  states.forEach((state, k) => (place[state] = k));
  pairs.forEach((pair, k) => (pairPlace[pair] = k));
  const table = renumbered(whole.table, pairs, place, states.length);
  const kept = <T>(list: readonly T[]): T[] => Array.from(states, (state) => list[state]);
  const keyed = <T>(map: ReadonlyMap<number, T>): Map<number, T> =>
    new Map([...map].flatMap(([state, item]) => (reachable[state] ? [[place[state], item]] : [])));
  const { actions, objective, numbers, notes } = model;
  const problem = {
    ...whole,
    model: { table, states: kept(model.states), actions, objective, numbers, notes },
    table,
    start: start && keyed(start),
    horizon: horizon && { ...horizon, terminalCosts: kept(horizon.terminalCosts) },
    aim: aim && { ...aim, target: gather(aim.target, states) },
  };

  const part = (claimed: Claimed | undefined, indexes: Int32Array): Claimed | undefined =>
    claimed && {
      floats: gather(claimed.floats, indexes),
      exact: (k) => claimed.exact(indexes[k]),
      infinite: claimed.infinite && gather(claimed.infinite, indexes),
    };
  const policyPart = (policy: ExactPolicy): ExactPolicy => ({
    pairs: gather(pairPlace, gather(policy.pairs, states)),
    mixtures: keyed(policy.mixtures),
    fromOne: policy.fromOne && gather(pairPlace, gather(policy.fromOne, states)),
    omitted: policy.omitted && gather(policy.omitted, states),
    unreached: policy.unreached && gather(policy.unreached, states),
  });
  const carry = ({ stages, gain, greedyOf, diverged, ...rest }: MatchedClaim): MatchedClaim => ({
    ...rest,
    stages: stages.map(({ values, q, policy }) => ({
      values: part(values, states),
      q: part(q, pairs),
      policy: policy && policyPart(policy),
    })),
    gain: part(gain, states),
    greedyOf: part(greedyOf, pairs),
    diverged: diverged && {
      ...diverged,
      state: place[diverged.state],
      pair: diverged.pair && pairPlace[diverged.pair],
    },
  });
  return { problem, carry };
}
