/** Cutting a problem, and a claim about it, down to the states that can be reached. */
import type { MatchedClaim } from "../claim/match-claim.js";
import { once } from "../common/data.js";
import { gather, indexesWhere } from "../model/column.js";
import { renumbered } from "../model/variants.js";
import type { Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import { criterionOf } from "./index.js";

/** The same problem on the reachable states alone, with the way to carry a claim over to it. */
export function restricted(
  whole: Problem,
  reachable: Uint8Array,
): { problem: Problem; carry(claim: MatchedClaim): MatchedClaim } {
  const { model, start } = whole;
  const states = indexesWhere(reachable.length, (state) => reachable[state]);
  const pairs = indexesWhere(whole.table.pairCount, (pair) => reachable[whole.table.state[pair]]);
  const place = new Int32Array(reachable.length);
  const pairPlace = new Int32Array(whole.table.pairCount);
  states.forEach((state, k) => (place[state] = k));
  pairs.forEach((pair, k) => (pairPlace[pair] = k));
  const table = renumbered(whole.table, pairs, place, states.length);
  const kept = <T>(list: readonly T[]): T[] => Array.from(states, (state) => list[state]);
  const keyed = <T>(map: ReadonlyMap<number, T>): Map<number, T> =>
    new Map([...map].flatMap(([state, item]) => (reachable[state] ? [[place[state], item]] : [])));
  const { actions, objective, numbers, notes } = model;
  const problem = {
    ...whole,
    ...criterionOf(whole).restricted?.(whole, states),
    model: { table, states: kept(model.states), actions, objective, numbers, notes },
    table,
    start: start && keyed(start),
  };

  const part = (claimed: Claimed | undefined, indexes: Int32Array): Claimed | undefined =>
    claimed && {
      floats: gather(claimed.floats, indexes),
      exact: (k) => claimed.exact(indexes[k]),
      infinite: claimed.infinite && gather(claimed.infinite, indexes),
    };
  const policyPart = ({ reached, ...policy }: ExactPolicy): ExactPolicy => ({
    pairs: gather(pairPlace, gather(policy.pairs, states)),
    mixtures: keyed(policy.mixtures),
    fromOne: policy.fromOne && gather(pairPlace, gather(policy.fromOne, states)),
    omitted: policy.omitted && gather(policy.omitted, states),
    reached: reached && once(() => gather(reached(), states)),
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
      numberAt: (k) => diverged.numberAt((diverged.pair === undefined ? states : pairs)[k]),
    },
  });
  return { problem, carry };
}
