/**
 * Proofs of bounds on the probability of reaching a target, and on the expected total until it. No
 * graph search is trusted: each state is checked against its own successors, with a rank for each.
 *
 * Write r for a pair's payoff, which is never negative, and let "the pairs" of a state be the policy's
 * one pair on the side that a good policy proves, and all of its pairs on the other side.
 *
 * - u is an upper bound if u ≥ r + P·u for the pairs, and l a lower bound if l ≤ r + P·l. That alone
 *   would let a loop support any value, so one side must also make progress: each of the pairs stops,
 *   or can lead to a lower rank. The process then cannot stay among those states for ever.
 * - A probability counts nothing for staying, so its lower bound must make progress, wherever l > 0.
 *   A total is infinite if the target is missed, so its upper bound must, wherever u is finite.
 * - A total is infinite in a set of states if each of the pairs can stop short of the target, or can
 *   lead to a lower rank in the set, or surely stays in the set without rising in rank. By induction on
 *   the rank, the target is then missed with a positive probability.
 *
 * Chatterjee and others prove such rules in "Fixed Point Certificates for Reachability and Expected
 * Rewards in MDPs" (TACAS 2025).
 */
import { compare, ONE, type Ratio } from "../exact/ratio.js";
import { somePair } from "../model/graph.js";
import type { Table } from "../model/table.js";
import type { Property } from "../question/problem.js";
import { exactSigns } from "./bellman.js";
import { ownCopy, refusal, requireUnchanged } from "./gate.js";
import { roundingBound } from "./rounding.js";

/** A question of reachability. Its table has the payoffs as they are, whether or not they are maximised. */
export interface Query extends Omit<Property, "subject"> {
  readonly table: Table;
}

/** What a solver hands over beside its numbers. */
export interface Witness {
  /** For each state, a pair. */
  readonly policy: Int32Array;
  readonly ranks: Int32Array;
  /** 1 for each state whose total is infinite. Its number is 0. */
  readonly infinite: Uint8Array;
}

/** Whether the total is infinite after a pair, since it can stop short of the target or lead to such a state. */
export function leadsToInfinity(
  { table, target, sumsPayoffs }: Query,
  infinite: Uint8Array,
  pair: number,
): boolean {
  if (!sumsPayoffs) return false;
  for (let k = table.firstEntry[pair]; k < table.firstEntry[pair + 1]; k++)
    if (infinite[table.next[k]]) return true;
  return table.stops[pair] === 1 && !target[table.state[pair]];
}

/** One side's numbers, by what the proof asks of them. */
interface Side {
  readonly isUpper: boolean;
  /** Whether the state's number is a bound for no further reason: 0 from below, or a probability of 1 from above. */
  isTrivial(state: number): boolean;
  /** Whether the state's number is on its side of r + P·x. */
  holds(pair: number): boolean;
}

function isProved(query: Query, { policy, ranks, infinite }: Witness, side: Side): boolean {
  const { table, target, maximises, sumsPayoffs } = query;
  const { firstEntry, next, stops } = table;
  const { isUpper } = side;
  const progresses = (pair: number): boolean => {
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
      if (ranks[next[k]] < ranks[table.state[pair]]) return true;
    return stops[pair] === 1;
  };
  const misses = (pair: number): boolean => {
    const state = table.state[pair];
    let stays = true;
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
      if (infinite[next[k]] && ranks[next[k]] < ranks[state]) return true;
      stays &&= infinite[next[k]] === 1 && ranks[next[k]] === ranks[state];
    }
    return stops[pair] ? !target[state] : stays;
  };
  const bounds = (pair: number): boolean =>
    leadsToInfinity(query, infinite, pair)
      ? !isUpper
      : side.holds(pair) && (isUpper !== sumsPayoffs || progresses(pair));
  const ofThePairs = (state: number, test: (pair: number) => boolean): boolean =>
    isUpper === maximises ? !somePair(table, state, (pair) => !test(pair)) : test(policy[state]);
  return infinite.every((isInfinite, state) =>
    isInfinite
      ? sumsPayoffs && (isUpper || ofThePairs(state, misses))
      : side.isTrivial(state) || ofThePairs(state, bounds),
  );
}

/** The certificate's own copy of a witness, once its form is checked. */
function ownWitness(table: Table, given: Witness): Witness {
  const policy = ownCopy(table, given.policy);
  const ranks = ownCopy(table, given.ranks);
  if (policy.some((pair, state) => table.state[pair] !== state))
    throw refusal("the policy takes a pair of another state");
  return { policy, ranks, infinite: ownCopy(table, given.infinite).map(Math.sign) };
}

/** The optimal values, with the sign of r + P·v − v for each pair, taking v as 0 where it is infinite. */
export interface ProvedValues extends Witness {
  readonly values: readonly Ratio[];
  readonly signs: Int8Array;
}

/** Proves that exact values are optimal, and that the policy attains them. Throws if they are not. */
export function proveValues(
  query: Query,
  { values, ...given }: Witness & { readonly values: readonly Ratio[] },
): ProvedValues {
  const witness = ownWitness(query.table, given);
  const signs = exactSigns(query.table, values, values);
  const lower: Side = {
    isUpper: false,
    isTrivial: (state) => values[state].num === 0n,
    holds: (pair) => signs[pair] >= 0,
  };
  const upper: Side = {
    isUpper: true,
    isTrivial: (state) => !query.sumsPayoffs && compare(values[state], ONE) === 0,
    holds: (pair) => signs[pair] <= 0,
  };
  const isProper = values.every(({ num }, state) =>
    witness.infinite[state] ? num === 0n : num >= 0n,
  );
  if (isProper && isProved(query, witness, lower) && isProved(query, witness, upper))
    return { ...witness, values, signs };
  throw refusal("the values are not those of the question of reachability");
}

/** Doubles on each side of the optimal values. */
export interface Bracketed extends Witness {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

function sideInFloats(
  { table, target, sumsPayoffs }: Query,
  x: Float64Array,
  isUpper: boolean,
): Side {
  const { firstEntry, next, probability, cost, costSize, stops } = table;
  const rounding = roundingBound(table, Infinity);
  const holds = (pair: number): boolean => {
    const own = x[table.state[pair]];
    let expected = 0;
    let least = stops[pair] ? 0 : own;
    let most = own;
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
      expected += probability[k] * x[next[k]];
      least = Math.min(least, x[next[k]]);
      most = Math.max(most, x[next[k]]);
    }
    // Where values are level, rounding would hide an equality. An average lies between its terms.
    if (isUpper ? costSize[pair] === 0 && most === own : least === own) return true;
    const slack = cost[pair] + expected - own;
    return Number.isFinite(slack) && (isUpper ? -slack : slack) > rounding(pair, most);
  };
  // A probability is at most 1, and it is 1 in the target.
  const isTrivial = (state: number): boolean =>
    isUpper
      ? !sumsPayoffs && x[state] >= 1
      : x[state] === 0 || (!sumsPayoffs && target[state] === 1 && x[state] <= 1);
  return { isUpper, isTrivial, holds };
}

/** The certificate's own copy of a guess, if it is proved to enclose the optimal values. */
export function proveBracket(query: Query, guess: Bracketed): Bracketed | undefined {
  const { table } = query;
  requireUnchanged(table);
  const witness = ownWitness(table, guess);
  const lower = ownCopy(table, guess.lower);
  const upper = ownCopy(table, guess.upper);
  const isProper = (x: number, state: number): boolean =>
    witness.infinite[state] ? x === 0 : x >= 0 && x < 1e300;
  const proves = (x: Float64Array, isUpper: boolean): boolean =>
    x.every(isProper) && isProved(query, witness, sideInFloats(query, x, isUpper));
  return proves(lower, false) && proves(upper, true) ? { ...witness, lower, upper } : undefined;
}
