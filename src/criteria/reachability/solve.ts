/** The exact optimum: the graph settles some states, floats guess a policy for the rest, and Howard's rule mends it. */
import { exactSlack } from "../../certificate/bellman.js";
import { leadsToInfinity, type Query, type Witness } from "../../certificate/reachability.js";
import { allowIteration, type WorkOptions } from "../../common/work.js";
import { leadingBits, magnitude, negate, ONE, ZERO, type Ratio } from "../../exact/ratio.js";
import { constraintOf } from "../../model/constraint.js";
import { improvePolicy, policyValues } from "../../numeric/accelerated.js";
import { requireRoomToSolve } from "../../numeric/effort.js";
import { IDENTITY_ROW } from "../../numeric/linear/matrix.js";
import { slackSigns } from "../../numeric/slack-signs.js";
import { bracketReachability } from "./bracket.js";
import { settle, settledValue, witnessOf } from "./graph.js";

/**
 * The policy changes only where a pair is strictly better. One that leaves the open states then never
 * becomes one that stays among them, so free loops need no care here, and every system has a solution.
 */
export function solveQuery(
  query: Query,
  options: WorkOptions,
): Witness & { readonly values: readonly Ratio[]; readonly iterations: number } {
  const { table, maximises } = query;
  requireRoomToSolve(table);
  const settled = settle(query);
  const { policy, infinite } =
    table.pairCount > table.stateCount
      ? bracketReachability(query, options, settled)
      : witnessOf(query, settled, settled.policy);
  const knownRows = [ZERO, ONE].map((bound) => ({ ...IDENTITY_ROW, bound }));
  for (let iterations = 1; ; iterations++) {
    allowIteration(iterations, options);
    const rows = Array.from(policy, (pair, state) => {
      const known = settledValue(query, settled, state);
      return known === undefined ? constraintOf(table, pair) : knownRows[known];
    });
    const values = policyValues(rows, options);
    const signs = slackSigns(table, policy, values);
    const improvements = improvePolicy(table, policy, (pair) => {
      const state = table.state[pair];
      if (signs[pair] !== (maximises ? 1 : -1) || infinite[state]) return undefined;
      if (leadsToInfinity(query, infinite, pair)) return undefined;
      return negate(magnitude(leadingBits(exactSlack(table, pair, values[state], values))));
    });
    if (improvements.length === 0)
      return { ...witnessOf(query, settled, policy), values, iterations };
  }
}
