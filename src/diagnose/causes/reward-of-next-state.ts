import { actionValue } from "../../numeric/kernels/action-value.js";
import type { Cause } from "../case.js";

/** The numbers are optimal if a state's payoff is paid on arriving there, and not on leaving. */
export const rewardOfNextState: Cause = ({ evidence }) => {
  if (!evidence) return undefined;
  const { table, operator } = evidence;
  const ofState = Float64Array.from(table.firstPair.subarray(0, -1), (pair) => table.cost[pair]);
  const byStateAlone = table.cost.every(
    (cost, pair) => Math.abs(cost - ofState[table.state[pair]]) <= 1e-12 * Math.abs(cost),
  );
  if (!byStateAlone) return undefined;
  const expectation = { ...operator, discount: 1, cost: new Float64Array(table.pairCount) };
  const cost = table.cost.map((_, pair) => actionValue(expectation, pair, ofState));
  const message = (): string =>
    "The values are optimal if a state's payoff is paid on arriving there, and the model pays it on " +
    "leaving. Most likely the update reads R[next] for R[state]. Make the solver and the model agree.";
  return {
    code: "reward-of-next-state",
    unexplained: evidence.leftUnder({ ...operator, cost }),
    freedom: 0,
    message,
  };
};
