/** Putting the pairs of a file in the model's order, and what can only be checked then. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { sortedBy } from "../column.js";
import type { Label } from "../labels.js";
import { NO_ACTION, type Table } from "../table.js";

/** The pairs by state and then by action, or nothing if they are in that order already. */
export function pairOrder(
  state: Int32Array,
  stateCount: number,
  action: Int32Array | undefined,
  actionCount: number,
): Int32Array | undefined {
  let pair = 1;
  while (
    pair < state.length &&
    (state[pair - 1] < state[pair] ||
      (state[pair - 1] === state[pair] && (!action || action[pair - 1] <= action[pair])))
  ) {
    pair++;
  }
  if (pair >= state.length) return undefined;
  const byAction =
    action &&
    sortedBy(
      action.map((id) => Math.max(id, 0)),
      actionCount,
    );
  return sortedBy(state, stateCount, byAction);
}

/** Refuses a model in which some state has one action twice. */
export function refuseRepeatedPairs(
  { state, action, pairCount }: Table,
  states: readonly Label[],
  actions: readonly Label[],
): void {
  const lastState = new Int32Array(actions.length).fill(-1);
  for (let pair = 0; pair < pairCount; pair++) {
    if (action[pair] === NO_ACTION) continue;
    if (lastState[action[pair]] === state[pair]) {
      throw new InputError(
        `state ${quote(states[state[pair]])}, action ${quote(actions[action[pair]])} is given ` +
          "twice. Remove one, or give it another action.",
      );
    }
    lastState[action[pair]] = state[pair];
  }
}
