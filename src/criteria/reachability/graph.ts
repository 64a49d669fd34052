/**
 * What the graph alone says of a question of reachability: which states are worth 0, 1 or infinity, and
 * how to act there. These are the model checkers' precomputations, and have PRISM's names: Prob0 is the
 * set of states whose probability is 0, and Prob1 those where it is 1. The certificate does not trust
 * these searches, and checks their ranks.
 */
import type { Query, Witness } from "../../certificate/reachability.js";
import { gather } from "../../model/column.js";
import {
  arrivals,
  attract,
  endComponents,
  type Arrivals,
  type Attractor,
  type Test,
} from "../../model/graph.js";
import type { Table } from "../../model/table.js";

const knownArrivals = new WeakMap<Int32Array, Arrivals>();

/** `attract`, for the dozen searches of one graph that a question makes. */
function drawIn(table: Table, isSeed: Test, every: boolean, allows?: Test): Attractor {
  if (!knownArrivals.has(table.next)) knownArrivals.set(table.next, arrivals(table));
  return attract(table, isSeed, every, allows, knownArrivals.get(table.next));
}

/** Whether a pair can lead to a state that has a rank. */
function leadsTo({ firstEntry, next }: Table, ranks: Int32Array, pair: number): boolean {
  for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
    if (ranks[next[k]] >= 0) return true;
  return false;
}

/** What the searches settle. */
export interface Settled {
  /** The rank of each state from which the target can be reached, and otherwise −1. */
  readonly outsideProb0: Int32Array;
  /** The rank of each state from which the target may be missed, and otherwise −1. */
  readonly outsideProb1: Int32Array;
  /** For the least total: −1 for each state from which the target is surely reached without paying. */
  readonly outsideReward0?: Int32Array;
  /** A policy that is optimal in the settled states, and does not stay among the others for ever. */
  readonly policy: Int32Array;
}

/** Whether the choices are made to miss the target: for the least probability, and the greatest total. */
export function shunsTarget({ maximises, sumsPayoffs }: Query): boolean {
  return maximises === sumsPayoffs;
}

/** Most models need only this many rounds of Prob1E, which cost less than a search for end components. */
export const PLAIN_ROUNDS = 3;

/** `drawIn` by every pair, where each end component counts as one state and its own pairs do not count. */
function drawInLoops(table: Table, isSeed: Test, allows: Test, mayLoop: Test): Int32Array {
  const { lasting, classes } = endComponents(table, mayLoop);
  const home = new Int32Array(table.stateCount).map((_, state) => state);
  for (const states of classes) for (const state of states) home[state] = states[0];
  const collapsed = { ...table, state: gather(home, table.state), next: gather(home, table.next) };
  const { ranks } = attract(collapsed, isSeed, true, (pair) => allows(pair) && !lasting[pair]);
  return gather(ranks, home);
}

/**
 * Prob1E: the states from which some policy surely reaches the target, and takes no barred pair. The others
 * are removed round by round, and each is ranked by when it went.
 */
function prob1E(
  table: Table,
  inTarget: Test,
  isBarred: Test,
): Pick<Settled, "outsideProb1" | "policy"> {
  const { stateCount, state: stateOf } = table;
  const outsideProb1 = new Int32Array(stateCount).fill(-1);
  const mayMiss = (pair: number): boolean => isBarred(pair) || leadsTo(table, outsideProb1, pair);
  const isLeft = (pair: number): boolean => outsideProb1[stateOf[pair]] < 0;
  const isSafe = (pair: number): boolean => isLeft(pair) && !mayMiss(pair);
  for (let base = 0, round = 0; ; round++) {
    const safe = drawIn(table, inTarget, false, isSafe);
    const isStuck = (pair: number): boolean => safe.ranks[stateOf[pair]] < 0;
    if (safe.ranks.every((rank, state) => rank >= 0 || outsideProb1[state] >= 0))
      return { outsideProb1, policy: safe.pairs };
    // A state whose every pair can lead to one that is stuck goes in the same round. A loop is a pair
    // that cannot, so a chain of loops would take a round for each if they were not collapsed.
    const isSeed = (pair: number): boolean => isStuck(pair) || mayMiss(pair);
    const lost =
      round < PLAIN_ROUNDS
        ? drawIn(table, isSeed, true, isLeft).ranks
        : drawInLoops(table, isSeed, isLeft, (pair) => isSafe(pair) && !isStuck(pair));
    lost.forEach((rank, state) => rank >= 0 && (outsideProb1[state] = base + rank));
    base += lost.reduce((most, rank) => Math.max(most, rank)) + 1;
  }
}

/** The states that the graph settles, for the best policy. */
export function settle(query: Query): Settled {
  const { table, target } = query;
  const inTarget = (pair: number): boolean => target[table.state[pair]] === 1;
  const stopsShort = (pair: number): boolean => table.stops[pair] === 1 && !inTarget(pair);
  const shuns = shunsTarget(query);
  const { ranks: outsideProb0, pairs: towards } = drawIn(table, inTarget, shuns);
  const escapes = (pair: number): boolean =>
    outsideProb0[table.state[pair]] < 0 ? !leadsTo(table, outsideProb0, pair) : stopsShort(pair);
  const away = shuns ? drawIn(table, escapes, false) : undefined;
  const { outsideProb1, policy } = away
    ? { outsideProb1: away.ranks, policy: away.pairs }
    : prob1E(table, inTarget, stopsShort);
  const pays = (pair: number): boolean => table.costSize[pair] !== 0 || stopsShort(pair);
  const free = query.sumsPayoffs && !shuns ? prob1E(table, inTarget, pays) : undefined;
  const chosen = (pair: number, state: number): number => {
    if (free && free.outsideProb1[state] < 0) return free.policy[state];
    return pair >= 0 ? pair : Math.max(towards[state], table.firstPair[state]);
  };
  return {
    outsideProb0,
    outsideProb1,
    outsideReward0: free?.outsideProb1,
    policy: policy.map(chosen),
  };
}

/** The policy, with each state of a free loop led along the pairs of that loop to the state that has its `exit`. */
export function ledOut(table: Table, policy: Int32Array, exits: Test, inLoop: Test): Int32Array {
  const { pairs } = drawIn(table, exits, false, (pair) => exits(pair) || inLoop(pair));
  return policy.map((pair, state) => (pairs[state] < 0 ? pair : pairs[state]));
}

/** The witness for a policy. Where one that seeks the target would never get there, it is mended first. */
export function witnessOf(query: Query, settled: Settled, given: Int32Array): Witness {
  const { table, target, sumsPayoffs } = query;
  const inTarget = (pair: number): boolean => target[table.state[pair]] === 1;
  const along = (policy: Int32Array): Int32Array =>
    drawIn(table, inTarget, false, (pair) => policy[table.state[pair]] === pair).ranks;
  let policy = given;
  let ranks = shunsTarget(query) ? settled.outsideProb0 : along(given);
  if (!shunsTarget(query) && ranks.some((rank, i) => rank < 0 && given[i] !== settled.policy[i])) {
    policy = given.map((pair, state) => (ranks[state] < 0 ? settled.policy[state] : pair));
    ranks = along(policy);
  }
  const infinite = Uint8Array.from(settled.outsideProb1, (rank) =>
    Number(sumsPayoffs && rank >= 0),
  );
  return {
    policy,
    infinite,
    ranks: ranks.map((rank, i) => (infinite[i] ? settled.outsideProb1[i] : rank)),
  };
}

/** A state's value if the graph settles it, with 0 for an infinite one. */
export function settledValue(
  { target, sumsPayoffs }: Query,
  { outsideProb0, outsideProb1, outsideReward0 }: Settled,
  state: number,
): 0 | 1 | undefined {
  if (sumsPayoffs)
    return outsideProb1[state] >= 0 || target[state] || outsideReward0?.[state] === -1
      ? 0
      : undefined;
  return outsideProb0[state] < 0 ? 0 : outsideProb1[state] < 0 ? 1 : undefined;
}
