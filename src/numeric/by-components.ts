/**
 * Bellman's equation in doubles at a discount of 1, one strongly connected component at a time. The models
 * of model checkers are nearly acyclic, so most states are solved at once from their successors.
 */
import { components } from "../common/components.js";
import type { WorkOptions } from "../common/work.js";
import type { Table } from "../model/table.js";
import { policyMatrix } from "./float-solve.js";
import type { Guess } from "./kernels/sweeps.js";
import { approximateSolver } from "./linear/lu.js";

type Graph = Pick<Table, "firstPair" | "firstEntry" | "next">;
type Numbers = Pick<Table, "cost" | "probability">;

/** The sweeps between two linear solves. */
const SWEEPS = 8;
/** The most linear solves for one component. */
const MOST_ROUNDS = 200;
/** If a policy's values have not settled after so many solves with it, doubles cannot find them. */
export const MOST_IDLE_ROUNDS = 6;
/** Elimination may take this many steps for each entry of the matrix, before iteration is preferred. */
const STEPS_PER_ENTRY = 4000;

/**
 * Makes a function that improves a guess until a sweep changes no value by more than `accuracy` of
 * itself. A state without pairs keeps its value. The guess's policy must not go on for ever.
 */
export function componentSolver(
  graph: Graph,
  maximises: boolean,
  accuracy: number,
  { onProgress }: WorkOptions,
): (numbers: Numbers, guess: Guess) => void {
  const { firstPair, firstEntry, next } = graph;
  const count = firstPair.length - 1;
  const order = components(
    Array.from({ length: count }, (_, i) => ({
      columns: next.subarray(firstEntry[firstPair[i]], firstEntry[firstPair[i + 1]]),
    })),
  );
  const position = new Int32Array(count).fill(-1);
  const sign = maximises ? -1 : 1;
  /** The components on which elimination has given up. It would again, after as long. */
  const tooFull = new Set<readonly number[]>();

  return ({ cost, probability }, { values, policy }) => {
    /** What a pair gives if it is taken until it leaves its state. */
    const worth = (pair: number, state: number): number => {
      let total = cost[pair];
      let leaves = 1;
      for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
        if (next[k] === state) leaves -= probability[k];
        else total += probability[k] * values[next[k]];
      }
      return leaves > 0 ? total / leaves : Infinity;
    };
    const sweep = (members: readonly number[]): boolean => {
      let settled = true;
      for (const state of members) {
        if (firstPair[state] === firstPair[state + 1]) continue;
        let best = worth(policy[state], state);
        for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
          const value = pair === policy[state] ? best : worth(pair, state);
          // A pair must gain more than rounding could, or ties would keep the policy changing.
          if (sign * (best - value) > (accuracy / 4) * Math.abs(value)) {
            best = value;
            policy[state] = pair;
          }
        }
        if (Math.abs(best - values[state]) > accuracy * Math.abs(best)) settled = false;
        values[state] = best;
      }
      return settled;
    };
    const evaluate = (members: readonly number[]): void => {
      members.forEach((state, i) => (position[state] = i));
      const pairs = Int32Array.from(members, (state) => policy[state]);
      const matrix = policyMatrix({ ...graph, cost, probability, discount: 1 }, pairs, position);
      for (const state of members) position[state] = -1;
      const change = matrix.diagonal.map(
        (leaves, i) => leaves * (worth(pairs[i], members[i]) - values[members[i]]),
      );
      const budget = tooFull.has(members) ? 0 : STEPS_PER_ENTRY * matrix.start[matrix.size];
      const solver = approximateSolver(matrix, budget);
      if (!solver.factors) tooFull.add(members);
      solver.solve(change);
      if (change.every(Number.isFinite))
        members.forEach((state, i) => (values[state] += change[i]));
    };

    let done = 0;
    for (const members of order) {
      done += members.length;
      if (members.length === 1) sweep(members);
      let settled = members.length === 1;
      let idle = 0;
      for (let round = 0; !settled && round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
        const before = members.map((state) => policy[state]);
        onProgress?.({ phase: "bounding in floats", done, total: count });
        evaluate(members);
        for (let k = 0; !settled && k < SWEEPS; k++) settled = sweep(members);
        idle = members.every((state, i) => policy[state] === before[i]) ? idle + 1 : 0;
      }
    }
  };
}
