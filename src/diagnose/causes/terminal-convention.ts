import { range } from "../../common/data.js";
import { somePair } from "../../model/graph.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { MOST_UNEXPLAINED, type Evidence } from "../evidence.js";
import {
  endsThere,
  faultStates,
  namesOf,
  whereEquationFails,
  type FaultStates,
} from "../fault-states.js";
import { asWritten } from "../update.js";

/**
 * The model ends with a transition to a goal, and a solver may add the goal's own entry all the same.
 * That breaks the model's equation in every state beside the goal, but the solver's only at the goal.
 */
function withEndsRead(evidence: Evidence): FaultStates | undefined {
  const { table, operator, claimed } = evidence;
  const change = asWritten(table, operator.discount, true);
  const hasValue = (x: number, i: number): boolean =>
    x !== 0 && endsThere(table, evidence.stateOf(i));
  if (!table.endless || !change || !claimed.some(hasValue)) return undefined;
  const residual = evidence.residualUnder(change);
  const found = whereEquationFails(
    evidence,
    claimed.map((x, i) => (hasValue(x, i) ? evidence.residual[i] : residual(i))),
  );
  return found && { ...found, observed: "The error comes only from the value given to" };
}

/** The claim goes wrong only where the process ends. */
export const terminalConvention: Cause = ({ model, evidence }) => {
  if (!evidence) return undefined;
  const { table } = evidence;
  const ends = (state: number): boolean => endsThere(table, state);
  const canEnd = (state: number): boolean =>
    ends(state) || somePair(table, state, (pair) => table.stops[pair] === 1);
  const share = (test: (state: number) => boolean): number =>
    range(table.stateCount).filter(test).length / table.stateCount;
  // Where the process can end in most states, a fault that is anywhere is likely to be in one of them.
  const tells = ({ states }: FaultStates): boolean =>
    (states.every(ends) && share(ends) <= 1 / 2) ||
    (states.every(canEnd) && share(canEnd) ** states.length <= 0.1);
  const found = [withEndsRead(evidence) ?? [], faultStates(evidence)].flat().find(tells);
  if (!found) return undefined;
  const explain = (): Explanation => ({
    observed: `${found.observed} ${namesOf(model, found)}, where the process ends.`,
    guess:
      "The solver has another convention there, such as a goal that is paid twice, or an entry that keeps its starting value.",
    advice: "Give such a state no value beyond the payoffs that the model pays from it.",
  });
  return { code: "terminal-convention", unexplained: found.unexplained, explain };
};

/** At a discount of 1, a value given to the end is added to every state, so a constant offset can have this cause. */
export const offsetFromEnd: Cause = (failure) => {
  const { evidence } = failure;
  const isOffset =
    evidence?.operator.discount === 1 && evidence.leftByConstant() <= MOST_UNEXPLAINED;
  return isOffset ? terminalConvention(failure) : undefined;
};
