/** The accelerated route: floats guess a policy, and exact arithmetic evaluates and improves it. */
import { range } from "../common/data.js";
import { allowIteration, type WorkOptions } from "../common/work.js";
import { compare, leadingBits, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import type { FloatTable } from "./kernels/action-value.js";
import { solveByComponents } from "./linear/solve-system.js";
import { slackOf } from "../model/constraint.js";
import { largestMagnitude } from "../exact/float.js";
import { floatModelOf } from "./float-model.js";
import { costOf, type Table } from "../model/table.js";
import { requireRoomToSolve } from "./effort.js";
import { firstGuess, floatSolve } from "./float-solve.js";
import { properPolicy } from "./proper-policy.js";
import { exponentOf, magnified } from "./magnify.js";
import { policyEquations, type Equation } from "./policy-equations.js";
import { slackSigns } from "./slack-signs.js";

/** The optimal values of a table, and the sign of every slack there: 0 for an optimal pair. */
export interface TableOptimum {
  readonly values: readonly Ratio[];
  readonly signs: Int8Array;
  readonly iterations: number;
}

/** Nearer 1 than this, floats can no longer tell actions apart, and the policy seldom changes. */
const MOST_DISCOUNT = 1 - 2 ** -30;
const GUESS_ACCURACY = 2 ** -36;
/** Floats suggest the next policy in this many rounds. Then Howard's rule, which is sure to end, goes on alone. */
const ADVISED_ROUNDS = 8;

/** The exact values of a policy whose pairs have these constraints: the solution of (I − γP) v = c. */
export function policyValues(rows: readonly Equation[], options: WorkOptions): Ratio[] {
  const bounds = rows.map(({ bound }) => bound);
  return solveByComponents(rows, bounds, options);
}

function inFloatRange(table: Table, mostDiscount: number): FloatTable {
  const model = floatModelOf(table);
  const largest = largestMagnitude(model.cost);
  if (largest > 1e-100 && largest < 1e100) {
    return { ...model, discount: Math.min(model.discount, mostDiscount) };
  }
  const costs = range(table.pairCount).map((pair) => costOf(table, pair));
  return magnified(table, costs, exponentOf(costs), mostDiscount);
}

/** The policy that floats take to be optimal, at a discount of at most `mostDiscount`. */
export function guessPolicy(
  table: Table,
  { onProgress }: WorkOptions,
  mostDiscount: number = MOST_DISCOUNT,
): Int32Array {
  if (table.pairCount === table.stateCount) return table.firstPair.slice(0, -1);
  const model = inFloatRange(table, mostDiscount);
  const guess = firstGuess(model);
  onProgress?.({ phase: "guessing a policy", done: 0, total: 1 });
  floatSolve(model, guess, GUESS_ACCURACY, { onProgress, otherStart: () => properPolicy(table) });
  return guess.policy;
}

/** The exact optimum of a discounted table, by policy iteration from the policy that floats guess. */
export function solveAccelerated(table: Table, options: WorkOptions): TableOptimum {
  requireRoomToSolve(table);
  const policy = guessPolicy(table, options);
  for (let iterations = 1; ; iterations++) {
    allowIteration(iterations, options);
    const values = policyValues(policyEquations(table, policy), options);
    const signs = slackSigns(table, policy, values);
    if (!signs.includes(-1)) return { values, signs, iterations };

    // Only the leading digits of a slack matter from here, and whole ones could fill the memory.
    const v = aligned(values);
    const slacks = range(table.pairCount).map((pair) => leadingBits(slackOf(table, pair, v)));
    const improvements = improvePolicy(table, policy, (pair) => slacks[pair]);
    if (iterations > ADVISED_ROUNDS) continue;
    const closeUp = magnified(table, slacks, exponentOf(improvements), MOST_DISCOUNT);
    floatSolve(closeUp, { values: new Float64Array(policy.length), policy }, GUESS_ACCURACY);
  }
}

/**
 * Howard's rule: each state switches to its pair of least slack. `slack` may give nothing for a pair
 * that is no better. Returns the slacks that were switched to, which are negative.
 */
export function improvePolicy(
  table: Table,
  policy: Int32Array,
  slack: (pair: number) => Ratio | undefined,
): Ratio[] {
  const least = new Map<number, Ratio>();
  table.state.forEach((state, pair) => {
    const own = slack(pair);
    if (!own || compare(own, least.get(state) ?? ZERO) >= 0) return;
    least.set(state, own);
    policy[state] = pair;
  });
  return [...least.values()];
}
