import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { calledOptimal } from "../other-model.js";
import { expectedNext } from "../update.js";

/** The numbers are optimal if a state's payoff is paid on arriving there, and not on leaving. */
export const rewardOfNextState: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence) return undefined;
  const { table, operator } = evidence;
  const costOf = (state: number): number => table.cost[table.firstPair[state]];
  const dependsOnStateAlone = table.cost.every(
    (cost, pair) => Math.abs(cost - costOf(table.state[pair])) <= 1e-12 * Math.abs(cost),
  );
  if (!dependsOnStateAlone) return undefined;
  const unexplained = evidence.leftUnder({
    lookAhead: (pair, valueOf) =>
      expectedNext(operator, pair, (next) => costOf(next) + operator.discount * valueOf(next)),
  });
  const explain = (): Explanation => ({
    observed: `${calledOptimal(failure)} if a state's payoff is paid on arriving there, but the model pays it on leaving.`,
    guess: "The update reads R[next] where the model has R[state].",
    advice: "Change one of them to match the other.",
  });
  return { code: "reward-of-next-state", unexplained, freedom: 0, explain };
};
