/** The optimal gain and bias, by Veinott's policy iteration from a policy that floats guess. */
import { exactSlack, slackSigner } from "../../certificate/bellman.js";
import {
  checkGainAndBias,
  proveGainAndBias,
  type ProvedGainAndBias,
} from "../../certificate/gain-and-bias.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { add, negate, type Ratio } from "../../exact/ratio.js";
import { costOf, type Table } from "../../model/table.js";
import { withoutCosts } from "../../model/variants.js";
import { guessPolicy, improvePolicy } from "../../numeric/accelerated.js";
import { requireRoomToSolve } from "../../numeric/effort.js";
import { Chain } from "./chain.js";

/** Near enough to 1 for the policy to be right, and far enough for floats to see what a step costs. */
export const GUESS_DISCOUNT = 1 - 2 ** -24;

/** A proved gain and bias, with how they were found. */
export interface Undiscounted extends ProvedGainAndBias {
  readonly iterations: number;
  /** The closed classes of the policy. */
  readonly classes: Chain["classes"];
}

/** Moves each state to its allowed pair of least slack, if that is negative. Returns whether any moved. */
function improve(
  table: Table,
  policy: Int32Array,
  own: readonly Ratio[],
  next: readonly Ratio[],
  allowed: Uint8Array,
): boolean {
  const sign = slackSigner(table, own, next);
  const taken = policy.slice();
  const moves = improvePolicy(table, policy, (pair) => {
    const state = table.state[pair];
    const order = pair === taken[state] || !allowed[pair] ? 0 : sign(pair);
    if (order > 0) allowed[pair] = 0;
    return order < 0 ? exactSlack(table, pair, own[state], next) : undefined;
  });
  return moves.length > 0;
}

/** The table's discount is 1. The result has passed its certificate. */
export function solveGainAndBias(table: Table, options: WorkOptions): Undiscounted {
  requireRoomToSolve(table);
  const policy = guessPolicy(table, options, GUESS_DISCOUNT);
  const free = withoutCosts(table);
  const sum = (a: readonly Ratio[], b: readonly Ratio[]): Ratio[] => a.map((x, i) => add(x, b[i]));
  for (let iterations = 1; ; iterations++) {
    allowIteration(iterations, options);
    const chain = new Chain(table, policy, options);
    const { classes } = chain;
    const costs = Array.from(policy, (pair) => costOf(table, pair));
    const gain = chain.average(costs);
    // The pairs that have tied with the policy's so far.
    const tied = new Uint8Array(table.pairCount).fill(1);
    if (gain.some(({ num }) => num !== 0n) && improve(free, policy, gain, gain, tied)) continue;

    const relative = chain.relativeTotal(sum(costs, gain.map(negate)));
    const bias = sum(relative, chain.average(relative).map(negate));
    const proved = checkGainAndBias(table, { gain, bias, policy });
    if (typeof proved !== "string") return { ...proved, iterations, classes };
    if (improve(table, policy, sum(bias, gain), bias, tied)) continue;

    const witness = chain.relativeTotal(bias.map(negate));
    if (improve(free, policy, sum(witness, bias), witness, tied)) continue;
    return { ...proveGainAndBias(table, { gain, bias, policy, witness }), iterations, classes };
  }
}
