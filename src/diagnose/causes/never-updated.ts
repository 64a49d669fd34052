import { range } from "../../common/data.js";
import { counted, quoteSome } from "../../common/text.js";
import { somePair } from "../../model/graph.js";
import { pairsOf } from "../../model/table.js";
import type { Claimed } from "../../question/numbers.js";
import { roughText, type Case, type Cause, type Fit } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { allowanceOf, type Evidence } from "../evidence.js";
import { endsThere } from "../fault-states.js";

/** Whether any of a state's numbers, given by their indexes in the claim, passes the test. */
function someInRow(
  { byPair, table }: Evidence,
  state: number,
  test: (index: number) => boolean,
): boolean {
  return byPair ? somePair(table, state, test) : test(state);
}

/** The states with a number that is off by more than the tolerance. */
function failingStates({ question }: Case, evidence: Evidence): number[] {
  const { claimed, optimum, radius, table } = evidence;
  const allowed = allowanceOf(question.tolerance);
  const fails = (i: number): boolean =>
    Math.abs(claimed[i] - optimum[i]) > allowed(optimum[i]) + radius;
  return range(table.stateCount).filter((state) => someInRow(evidence, state, fails));
}

/** Whether a number is exactly 0. One that is too small for a double only looks so. */
function isZero({ floats, exact }: Claimed, index: number): boolean {
  return floats[index] === 0 && exact(index).num === 0n;
}

/** What to do next, which depends on whether the policy is good enough where the agent begins. */
function nextStep({
  question,
  findings,
  passesFromStart,
}: Case): Pick<Explanation, "advice" | "rerun"> {
  const advice =
    "Check that every state is updated, in an array of floats. If the table is learned from samples, explore more.";
  if (findings.loss?.verdict === "pass")
    return {
      advice,
      rerun: "The policy passes all the same. To judge only that, pass --judge policy.",
    };
  const passes = passesFromStart();
  if (passes)
    return {
      advice,
      rerun:
        "From the model's start, the policy passes all the same. To judge only that, pass --from-start --judge policy.",
    };
  if (passes === false) return { advice, rerun: "The policy fails from the model's start too." };
  if (question.start) return { advice };
  const rerun = question.policy
    ? "To judge only what the policy earns from the start, pass --from STATE --judge policy."
    : "To judge only the states that can be reached, pass --from STATE.";
  return { advice, rerun };
}

/** The finding that `untouched`, out of `count` states that fail, still hold the cost `start`. */
function fitOf(
  failure: Case,
  { untouched, count, start }: { untouched: readonly number[]; count: number; start: number },
): Fit {
  const { model, evidence } = failure;
  const explain = (): Explanation => {
    const value = roughText(model.objective === "minimize" ? start : -start);
    const verb = untouched.length === 1 ? "still has" : "still have";
    const states = `${counted(count, "state")} where the ${evidence ? "claim fails" : "action is not optimal"}`;
    const share =
      untouched.length === count
        ? `The ${states}`
        : `Of the ${states}, ${untouched.length.toLocaleString("en-US")}`;
    return {
      observed: `${share} ${verb} the value ${value}${evidence?.byPair === false ? "" : " for every action"}: ${quoteSome(untouched.map((state) => model.states[state]))}.`,
      guess: "The table started that way, and no update has moved it there.",
      ...nextStep(failure),
    };
  };
  return { code: "never-updated", unexplained: 0, explain };
}

/** The numbers fail, and the worst row, or most of the failing rows, hold `start` throughout. */
function inNumbers(
  failure: Case,
  evidence: Evidence,
  worst: number,
  start: number,
): Fit | undefined {
  const { claimed, numbers, residual, table, byPair, size } = evidence;
  if (!claimed.includes(start)) return undefined;
  const states = failingStates(failure, evidence);
  const untouched = states.filter((s) => !someInRow(evidence, s, (i) => claimed[i] !== start));
  const matters =
    untouched.includes(evidence.stateOf(worst)) || 2 * untouched.length >= states.length;
  // One number can equal the start by chance, and so can one row of a round number other than 0.
  const rows = byPair ? untouched.filter((state) => pairsOf(table, state).length > 1).length : 0;
  const beyondChance = start === 0 ? untouched.length > 1 || rows > 0 : rows > 1;
  // Solvers often skip the states where the process ends, which is only a convention.
  const awaitsUpdate = (state: number): boolean =>
    !endsThere(table, state) &&
    someInRow(evidence, state, (i) => Math.abs(residual[i]) > 1e-9 * size) &&
    !someInRow(evidence, state, (i) => start === 0 && !isZero(numbers, i));
  if (!matters || !beyondChance || !untouched.some(awaitsUpdate)) return undefined;

  return fitOf(failure, { untouched, count: states.length, start });
}

/** Only a Q table's policy was judged, and most of its wrong actions come from rows of zeros. */
function inGreedyPolicy(failure: Case): Fit | undefined {
  const { matched, question, findings } = failure;
  const q = matched.greedyOf;
  const states = findings.suboptimalStates;
  if (!q || failure.numbersFail || question.form.stages) return undefined;
  const untouched = states.filter((state) =>
    pairsOf(question.table, state).every((pair) => isZero(q, pair)),
  );
  return untouched.length > 0 && 2 * untouched.length >= states.length
    ? fitOf(failure, { untouched, count: states.length, start: 0 })
    : undefined;
}

/** The rows of the table that fail still hold the value that they started with. */
export const neverUpdated: Cause = (failure) => {
  const { evidence, failing } = failure;
  if (!evidence || !failing) return inGreedyPolicy(failure);
  const { worst } = failing.finding;
  // An optimistic learner fills its Q table with a round number, which is then the worst entry.
  const entry = evidence.claimed[worst];
  const optimistic = evidence.byPair && entry !== 0 && Number(entry.toPrecision(3)) === entry;
  return (
    (optimistic ? inNumbers(failure, evidence, worst, entry) : undefined) ??
    inNumbers(failure, evidence, worst, 0)
  );
};
