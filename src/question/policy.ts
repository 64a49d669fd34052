/** A policy, once it is matched to a model. */
import { range } from "../common/data.js";
import { ratioText } from "../exact/print.js";
import { ONE, ratio, ZERO, type Ratio } from "../exact/ratio.js";
import { entry, type Vector } from "../exact/vector.js";
import { pairsOf, type Table } from "../model/table.js";

/** A policy in terms of a table's pairs. */
export interface ExactPolicy {
  /** For each state, a pair that the policy takes. */
  readonly pairs: Int32Array;
  /** For each state where it randomises: the probability of each of the state's pairs. */
  readonly mixtures: ReadonlyMap<number, Vector>;
  /** The pairs that it would take if its entries counted from 1, where that fits too. */
  readonly fromOne?: Int32Array;
  /** 1 for each state that the claim leaves out, if there is any. `pairs` has its first pair. */
  readonly omitted?: Uint8Array;
  /** When it is judged from a start: 1 for each state that it reaches. The first call makes the search. */
  readonly reached?: () => Uint8Array;
}

/** Whether the policy's action in a state counts. Ask only where it is in doubt, to spare the search. */
export function reaches({ reached }: ExactPolicy, state: number): boolean {
  return reached?.()[state] !== 0;
}

/** Whether the policy may take a pair. In a state that it leaves out, it may take any. */
export function takes(
  table: Table,
  { pairs, mixtures, omitted }: ExactPolicy,
  pair: number,
): boolean {
  const state = table.state[pair];
  const mixture = mixtures.size > 0 && mixtures.get(state);
  if (mixture) return mixture.nums[pair - table.firstPair[state]] > 0n;
  return pairs[state] === pair || omitted?.[state] === 1;
}

/** The pairs that the policy may take in a state, whose first pair is `first`. */
export function supportOf(
  first: number,
  state: number,
  { pairs, mixtures }: ExactPolicy,
): number[] {
  const mixture = mixtures.get(state);
  return mixture ? mixture.nums.flatMap((p, k) => (p > 0n ? first + k : [])) : [pairs[state]];
}

/** Whether all of a state's actions pay and move alike, so that a policy need not choose. */
export function actionsAreAlike(table: Table, state: number): boolean {
  const texts = pairsOf(table, state).map((pair) => {
    const { cost, row } = table.exact(pair);
    const entries = row.next.map(
      (next, k) => `${next} ${ratioText(ratio(row.weights[k], row.total))}`,
    );
    return `${ratioText(cost)} ${entries.sort().join()}`;
  });
  return texts.every((text) => text === texts[0]);
}

/** The actions of an exact solution, as labels. A label that the model lacks is a wrong action. */
export interface ClaimedActions {
  /** One for each state. */
  readonly policy?: ArrayLike<unknown>;
  readonly optimalActions?: readonly (readonly unknown[])[];
}

/** The states where the policy may take a pair that passes `test`. */
export function statesTaking(
  table: Table,
  policy: ExactPolicy,
  test: (pair: number) => boolean,
): number[] {
  return range(table.stateCount).filter(
    (state) =>
      supportOf(table.firstPair[state], state, policy).some(test) && reaches(policy, state),
  );
}

/** The probability that the policy takes a pair, when it is in that pair's state. */
export function chanceOf(table: Table, { pairs, mixtures }: ExactPolicy, pair: number): Ratio {
  const state = table.state[pair];
  const mixture = mixtures.size > 0 && mixtures.get(state);
  if (mixture) return entry(mixture, pair - table.firstPair[state]);
  return pairs[state] === pair ? ONE : ZERO;
}

/** The policy, with these states taking their pairs in `other`. */
export function withPairs(
  policy: ExactPolicy,
  states: readonly number[],
  other: Int32Array,
): ExactPolicy {
  const pairs = policy.pairs.slice();
  const mixtures = new Map(policy.mixtures);
  const omitted = policy.omitted?.slice();
  for (const state of states) {
    pairs[state] = other[state];
    mixtures.delete(state);
    if (omitted) omitted[state] = 0;
  }
  return { ...policy, pairs, mixtures, omitted };
}
