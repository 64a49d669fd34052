import { range } from "../../common/data.js";
import { quoteSome } from "../../common/text.js";
import { totalOf } from "../../exact/float.js";
import { findPair } from "../../model/model.js";
import { isTerminal } from "../../model/table.js";
import { truthOf } from "../../question/question.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { largestGap, MOST_UNEXPLAINED } from "../evidence.js";
import { subjectOf } from "../other-model.js";

/** Sorting hides noise among many numbers that lie close together, so sorted ones must agree this closely. */
const MOST_GAP_WHEN_SORTED = 1e-4;

/** A Q table is right, but its columns are the actions in another order. */
export const otherColumns: Cause = ({ model, failing }) => {
  if (failing?.part !== "q") return undefined;
  const { table, actions } = model;
  const { optimum, finding } = failing;
  const claimed = failing.numbers.floats;
  const error = largestGap(claimed, optimum);
  const allowed = MOST_UNEXPLAINED * error;
  const worstState = table.state[finding.worst];
  const sortedRow = (numbers: Float64Array): Float64Array =>
    numbers.slice(table.firstPair[worstState], table.firstPair[worstState + 1]).sort();
  if (!(largestGap(sortedRow(claimed), sortedRow(optimum)) <= allowed)) return undefined;

  // Columns can be compared in the states that have every action.
  const rowStarts = range(table.stateCount)
    .filter((state) => table.firstPair[state + 1] - table.firstPair[state] === actions.length)
    .filter((state) => !isTerminal(table, state))
    .map((state) => table.firstPair[state]);
  const gapBetween = (column: number, action: number): number => {
    let gap = 0;
    for (let k = 0; k < rowStarts.length && gap <= allowed; k++)
      gap = Math.max(
        gap,
        Math.abs(claimed[rowStarts[k] + column] - optimum[rowStarts[k] + action]),
      );
    return gap;
  };
  const unplaced = new Set(range(actions.length));
  const order: number[] = [];
  for (const column of range(actions.length)) {
    const nearest = [...unplaced]
      .map((action) => ({ action, gap: gapBetween(column, action) }))
      .reduce((a, b) => (b.gap < a.gap ? b : a));
    if (nearest.gap > allowed) return undefined;
    unplaced.delete(nearest.action);
    order.push(nearest.action);
  }
  const reordered = optimum.map((right, pair) => {
    const state = table.state[pair];
    if (isTerminal(table, state)) return right;
    const moved = findPair(table, state, order[table.action[pair]]);
    // What a solver keeps for an action that the state lacks is unknown.
    return moved === undefined ? claimed[pair] : optimum[moved];
  });
  const explain = (): Explanation => ({
    observed:
      `The action values are right if their columns are the actions ${quoteSome(
        order.map((k) => actions[k]),
        12,
      )}, ` + `but the model's order is ${quoteSome(actions, 12)}.`,
    guess: "The solver numbers the actions in that order.",
    advice: "Put the columns in the model's order, or key each row by the actions' names.",
  });
  const unexplained = largestGap(claimed, reordered) / error;
  return rowStarts.length > 0
    ? { code: "other-layout", unexplained, freedom: 0, explain }
    : undefined;
};

/** The numbers are the right ones, but in other places. */
export const otherStateOrder: Cause = (failure) => {
  const { failing } = failure;
  if (!failing || failing.isRelative || failing.part === "gain") return undefined;
  const { optimum, part } = failing;
  const claimed = failing.numbers.floats;
  const error = largestGap(claimed, optimum);
  const meanGap = Math.abs(totalOf(claimed) - totalOf(optimum)) / claimed.length;
  if (!(meanGap <= MOST_GAP_WHEN_SORTED * error)) return undefined;
  const unexplained = largestGap(claimed.toSorted(), optimum.toSorted()) / error;
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} the ${truthOf(failure.question)} ones in another order.`,
    guess: `The solver numbers the ${part === "q" ? "states or the actions" : "states"} in another way, as when a grid is read by columns and not by rows.`,
    advice: "Put them in the model's order, or key them by name.",
  });
  return unexplained <= MOST_GAP_WHEN_SORTED
    ? { code: "other-layout", unexplained, freedom: 1, explain }
    : undefined;
};
