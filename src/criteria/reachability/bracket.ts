/** Guesses in doubles on each side of the optimal values, for the certificate to prove. */
import { leadsToInfinity, type Bracketed, type Query } from "../../certificate/reachability.js";
import { TINY } from "../../certificate/rounding.js";
import type { WorkOptions } from "../../common/work.js";
import { gather, indexesWhere, sortedBy } from "../../model/column.js";
import { endComponents } from "../../model/graph.js";
import { accuracyOf, type Table } from "../../model/table.js";
import { renumbered } from "../../model/variants.js";
import { componentSolver } from "../../numeric/by-components.js";
import { ledOut, settle, settledValue, shunsTarget, witnessOf, type Settled } from "./graph.js";

/** The open part of a question, in which Bellman's equation has just one solution. */
interface Collapsed {
  /** Only the states that stand for open ones have pairs. */
  readonly table: Table;
  /** For each state, the one that stands for it. */
  readonly home: Int32Array;
  /** For each pair of this table, the question's own. */
  readonly pairs: Int32Array;
  /** 1 for each of the question's pairs that stays inside a free loop. */
  readonly lasting?: Uint8Array;
}

/**
 * A policy that seeks the target can move about a loop of free pairs at no cost, so all the loop's states
 * have one value. They become one state, which keeps their other pairs.
 */
function collapse(
  query: Query,
  isOpen: (state: number) => boolean,
  infinite: Uint8Array,
): Collapsed {
  const { table } = query;
  const isUseful = (pair: number): boolean =>
    isOpen(table.state[pair]) && !leadsToInfinity(query, infinite, pair);
  const loops = shunsTarget(query)
    ? undefined
    : endComponents(table, (pair) => table.costSize[pair] === 0 && isUseful(pair));
  const home = new Int32Array(table.stateCount).map((_, state) => state);
  for (const states of loops?.classes ?? []) for (const state of states) home[state] = states[0];
  const kept = indexesWhere(table.pairCount, (pair) => isUseful(pair) && !loops?.lasting[pair]);
  const pairs = gather(kept, sortedBy(gather(home, gather(table.state, kept)), table.stateCount));
  return {
    table: renumbered(table, pairs, home, table.stateCount),
    home,
    pairs,
    lasting: loops?.lasting,
  };
}

/**
 * Every probability and payoff is raised a little for the upper side, and lowered for the other. The optimum of
 * such a model has each slack on the right side of 0 by more than rounding, in proportion to the values
 * near it, so that a probability of 1e-200 is known as closely as one of 0.5.
 */
export function bracketReachability(
  query: Query,
  options: WorkOptions,
  settled: Settled = settle(query),
): Bracketed {
  const { maximises, sumsPayoffs } = query;
  const { infinite, ranks } = witnessOf(query, settled, settled.policy);
  const known = Float64Array.from(
    infinite,
    (_, state) => settledValue(query, settled, state) ?? NaN,
  );
  const { table, home, pairs, lasting } = collapse(
    query,
    (state) => Number.isNaN(known[state]),
    infinite,
  );

  const guess = { values: known.map((x) => x || 0), policy: table.firstPair.slice(0, -1) };
  // The graph's policy leaves each loop from its state of least rank, so that is a way out that ends.
  pairs.forEach((pair, k) => {
    const state = query.table.state[pair];
    const taken = pairs[guess.policy[table.state[k]]];
    const rival = query.table.state[taken];
    if (
      settled.policy[state] === pair &&
      (settled.policy[rival] !== taken || ranks[state] < ranks[rival])
    )
      guess.policy[table.state[k]] = k;
  });

  const margin = 4 * (accuracyOf(table) + 2 ** -47);
  const improve = componentSolver(table, maximises, margin / 8, options);
  const [upper, lower] = [1, -1].map((sign) => {
    const floor = sumsPayoffs ? 0 : 4 * TINY;
    const cost = table.cost.map(
      (x, pair) => x + sign * (margin * Math.abs(table.costSize[pair]) + floor),
    );
    improve(
      { cost, probability: table.probability.map((p) => Math.max(p + sign * margin, 0)) },
      guess,
    );
    const values = gather(guess.values, home).map((x) =>
      Math.min(Math.max(x, 0), sumsPayoffs ? Infinity : 1),
    );
    return { values, policy: guess.policy.slice() };
  });

  // The certificate takes the policy's word on one side, so that side's policy is the one to hand over.
  const chosen = new Uint8Array(query.table.pairCount);
  (maximises ? lower : upper).policy.forEach(
    (k, state) => table.state[k] === state && (chosen[pairs[k]] = 1),
  );
  const policy = ledOut(
    query.table,
    settled.policy,
    (pair) => chosen[pair] === 1,
    (pair) => lasting?.[pair] === 1,
  );
  return { ...witnessOf(query, settled, policy), lower: lower.values, upper: upper.values };
}
