/**
 * Which of a policy's actions are at fault, where there is no discount. An action is optimal if some
 * optimal policy takes it. Satisfying Bellman's equation is not enough for that: the action may leave no
 * way to end well, except by coming back to its state and acting otherwise.
 */
import { once, range } from "../common/data.js";
import { attract, endComponents, somePair, type Test } from "../model/graph.js";
import { pairsOf, type Table } from "../model/table.js";
import { reaches, supportOf, takes, withPairs, type ExactPolicy } from "../question/policy.js";
import type { Correction, Shortfall } from "./findings.js";
import type { ActionFindings } from "./judge.js";

/**
 * What a proved optimum says of the pairs. A policy is optimal if its pairs are all conserving, and it can
 * get from each state that `mustEnd` to a pair that stops, or to a closed class of pairs that may repeat.
 */
export interface Optimality {
  /** Whether a pair satisfies Bellman's equation, which is the usual meaning of conserving. */
  readonly conserves: Test;
  readonly mayRepeat: Test;
  mustEnd(state: number): boolean;
  /** For each state, the pair of one optimal policy. */
  readonly policy: Int32Array;
}

/** A test of whether a policy that mixes these conserving pairs in their state can still end well. */
function endingTest(
  table: Table,
  { conserves, mayRepeat, mustEnd }: Optimality,
): (state: number, taken: readonly number[]) => boolean {
  const { firstEntry, next, stops } = table;
  const isOpen = (pair: number): boolean => conserves(pair) && mustEnd(table.state[pair]);
  const isStop = (pair: number): boolean => isOpen(pair) && stops[pair] === 1;
  const { lasting, classes } = endComponents(table, (pair) => isOpen(pair) && mayRepeat(pair));
  const isLasting = (pair: number): boolean => lasting[pair] === 1;
  const classOf = new Int32Array(table.stateCount).fill(-1);
  classes.forEach((members, k) => members.forEach((state) => (classOf[state] = k)));
  const offersChoice = classes.map((members) =>
    members.some((state) => pairsOf(table, state).filter(isLasting).length > 1),
  );
  const { ranks } = attract(table, (pair) => isStop(pair) || isLasting(pair), false, isOpen);

  /** Whether another state is seen to end well without the help of `own`. */
  const endsWithout = (own: number): ((state: number) => boolean) => {
    const home = classOf[own];
    // The shortest way to an end passes only states of lower rank.
    if (home < 0) return (state) => ranks[state] >= 0 && ranks[state] <= ranks[own];
    const forced = once(() => attract(table, (a) => table.state[a] === own, true, isLasting).ranks);
    const staysAway = (state: number): boolean => offersChoice[home] && forced()[state] < 0;
    return (state) =>
      somePair(table, state, isStop) ||
      (classOf[state] === home ? staysAway(state) : classOf[state] >= 0);
  };

  return (own, taken) => {
    if (taken.some(isStop) || taken.every(isLasting)) return true;
    const ends = endsWithout(own);
    const seen = new Set([own]);
    const queue = [...taken];
    for (const pair of queue) {
      for (const state of next.subarray(firstEntry[pair], firstEntry[pair + 1])) {
        if (seen.has(state)) continue;
        if (ends(state)) return true;
        seen.add(state);
        for (const onward of pairsOf(table, state)) if (isOpen(onward)) queue.push(onward);
      }
    }
    return false;
  };
}

/** Whether a policy of conserving pairs ends well from every state where it must, whatever it does in its gaps. */
function endsWell(table: Table, policy: ExactPolicy, { mayRepeat, mustEnd }: Optimality): boolean {
  const isTaken = (pair: number): boolean =>
    takes(table, policy, pair) && mustEnd(table.state[pair]);
  const { lasting, classes } = endComponents(table, isTaken);
  const isBarred = (state: number): boolean =>
    somePair(table, state, (pair) => isTaken(pair) && !(lasting[pair] && mayRepeat(pair)));
  const closed = new Set(classes.filter((members) => !members.some(isBarred)).flat());
  const isEnd = (pair: number): boolean => table.stops[pair] === 1 || closed.has(table.state[pair]);
  // One way out is enough for a mixture, and every pair must have one where an opponent chooses.
  const { ranks } = attract(table, isEnd, policy.omitted !== undefined, isTaken);
  return ranks.every((rank, state) => rank >= 0 || !mustEnd(state) || !reaches(policy, state));
}

/** The states of a loop of optimal actions where the optimal policy acts otherwise. */
function loopLeavers(
  table: Table,
  policy: ExactPolicy,
  optimal: Int32Array,
  losing: readonly number[],
): number[] {
  const isTaken = (pair: number): boolean => takes(table, policy, pair);
  const differing = losing.filter((i) =>
    somePair(table, i, (pair) => isTaken(pair) && pair !== optimal[i]),
  );
  const looping = new Set(endComponents(table, isTaken).classes.flat());
  const inLoops = differing.filter((i) => looping.has(i));
  return inLoops.length > 0 ? inLoops : differing;
}

/**
 * Blames the states where no optimal policy acts as this one does. Actions that are each optimal can still
 * lose together, by making a loop. If that is the only fault, it blames the states that must leave the loop.
 * `loses` tells where the policy is worth less than the optimum, and an action anywhere else is optimal.
 */
export function blameActions(
  table: Table,
  policy: ExactPolicy,
  optimality: Optimality,
  loses: (state: number) => boolean,
): ActionFindings {
  const { conserves, mustEnd, policy: optimal } = optimality;
  const losing = range(table.stateCount).filter((i) => loses(i) && reaches(policy, i));
  const canEnd = once(() => endingTest(table, optimality));
  // In a state that the policy leaves out, each pair is a way that it may act.
  const waysOf = (state: number): number[][] =>
    policy.omitted?.[state]
      ? pairsOf(table, state).map((pair) => [pair])
      : [supportOf(table.firstPair[state], state, policy)];
  const isOptimal = (state: number, taken: readonly number[]): boolean =>
    taken.every(conserves) && (!mustEnd(state) || canEnd()(state, taken));
  const faulty = losing.filter((i) => !waysOf(i).every((taken) => isOptimal(i, taken)));
  const suboptimalStates = faulty.length > 0 ? faulty : loopLeavers(table, policy, optimal, losing);

  const correction = (state: number): Correction => {
    const isOther = (pair: number): boolean =>
      pair !== optimal[state] && (faulty.length > 0 || !takes(table, policy, pair));
    const others = pairsOf(table, state).filter((a) => isOther(a) && isOptimal(state, [a]));
    return { right: [optimal[state], ...others], isSure: true };
  };
  const shortfall = (): Shortfall | undefined =>
    endsWell(table, withPairs(policy, suboptimalStates, optimal), optimality) ? undefined : "loop";
  return { optimal: false, suboptimalStates, mend: { correction, shortfall } };
}
