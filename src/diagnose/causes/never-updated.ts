import { range } from "../../common/data.js";
import { counted, quoteSome } from "../../common/text.js";
import { toFloat } from "../../exact/float.js";
import { roughText, type Case, type Cause } from "../case.js";
import type { Evidence } from "../evidence.js";
import { endsThere } from "../fault-states.js";

/** The indexes of a state's numbers in the claim run from the first of these up to the second. */
function rowOf({ byPair, table }: Evidence, state: number): [number, number] {
  return byPair ? [table.firstPair[state], table.firstPair[state + 1]] : [state, state + 1];
}

function someInRow(evidence: Evidence, state: number, test: (index: number) => boolean): boolean {
  const [from, to] = rowOf(evidence, state);
  for (let index = from; index < to; index++) if (test(index)) return true;
  return false;
}

/** The states with a number that is off by more than the tolerance. */
function failingStates({ question }: Case, evidence: Evidence): number[] {
  const { claimed, optimum, doubt, table } = evidence;
  const [absolute, relative] = [question.tolerance.absolute, question.tolerance.relative].map(
    toFloat,
  );
  const fails = (i: number): boolean =>
    Math.abs(claimed[i] - optimum[i]) > absolute + relative * Math.abs(optimum[i]) + doubt;
  return range(table.stateCount).filter((state) => someInRow(evidence, state, fails));
}

/**
 * The value that the table may have started with: that of the worst entry if it is a round number that
 * fills rows of action values, as an optimistic start does, and otherwise 0.
 */
function startingValues({ claimed, byPair }: Evidence, worst: number): number[] {
  const round = claimed[worst] !== 0 && Number(claimed[worst].toPrecision(3)) === claimed[worst];
  return byPair && round ? [claimed[worst], 0] : [0];
}

/** The failing rows of the table, or those that fail worst, still hold the value that they started with. */
export const neverUpdated: Cause = (failure) => {
  const { evidence, failing, model } = failure;
  if (!evidence || !failing) return undefined;
  const { claimed, residual, table, byPair } = evidence;
  const { worst } = failing.comparison;
  for (const start of startingValues(evidence, worst)) {
    if (!claimed.includes(start)) continue;
    const states = failingStates(failure, evidence);
    const untouched = states.filter((s) => !someInRow(evidence, s, (i) => claimed[i] !== start));
    const entries = untouched.map((state) => rowOf(evidence, state)).map(([from, to]) => to - from);
    // One number can equal the start by chance, and so can a row of a round number other than 0.
    const beyondChance =
      start === 0
        ? entries.length > 1 || entries[0] > 1
        : entries.filter((count) => count > 1).length > 1;
    const matters = claimed[worst] === start || 2 * untouched.length >= states.length;
    // A number that is too small for a double looks like 0, and is not.
    const isTiny = (i: number): boolean => start === 0 && evidence.numbers.exact(i).num !== 0n;
    // Solvers often skip the states where the process ends, which is a matter of convention.
    const awaitsUpdate = (state: number): boolean =>
      !endsThere(table, state) &&
      someInRow(evidence, state, (i) => Math.abs(residual[i]) > 1e-9 * evidence.size) &&
      !someInRow(evidence, state, isTiny);
    if (!beyondChance || !matters || !untouched.some(awaitsUpdate)) continue;

    const message = (): string => {
      const share =
        untouched.length === states.length
          ? `The ${counted(states.length, "state that fails still has", "states that fail still have")}`
          : `Of the ${counted(states.length, "state")} that fail, ${counted(untouched.length, "still has", "still have")}`;
      const value = roughText(model.objective === "minimize" ? start : -start);
      // Where no payoff is better than 0, the faulty backup that starts at 0 never moves a value either.
      const orBackup =
        !byPair &&
        start === 0 &&
        untouched.length === states.length &&
        residual.every((r) => r >= 0)
          ? " If the solver does update them, check that its search for the best action does not start at 0."
          : "";
      return (
        `${share} the value ${value}${byPair ? " for every action" : ""}: ${quoteSome(untouched.map((state) => model.states[state]))}. ` +
        "Most likely the table started that way, and the learner never came there or never met a payoff from there. " +
        "Explore for longer, or judge only what the policy earns from the start, with --from STATE --judge policy." +
        orBackup
      );
    };
    return { code: "never-updated", unexplained: 0, message };
  }
  return undefined;
};
