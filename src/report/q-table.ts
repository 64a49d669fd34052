/** What a report says of a Q table and its least gap. */
import { counted } from "../common/text.js";
import { criterionOf } from "../criteria/index.js";
import { ratioOf } from "../exact/fraction.js";
import { decimalText } from "../exact/print.js";
import { divide, shift, type Ratio } from "../exact/ratio.js";
import type { Problem } from "../question/problem.js";
import type { AnySolution } from "../solve/solve.js";
import type { Value } from "../solve/value.js";
import {
  excerpt,
  labelText,
  rowsAt,
  sentences,
  valueCells,
  valueText,
  type Grid,
} from "./words.js";

function gapSentence(leastGap: Value | null, { table }: Problem): string {
  if (leastGap === null) return "No action is worse than another in its state, so there is no gap.";
  if (typeof leastGap === "string") return "Every action that is not the best is infinitely worse.";
  const half = shift(ratioOf(leastGap), -1);
  const within = (x: Ratio): string => `within less than ${decimalText(x, 3, "down")}`;
  const ofValues =
    table.discount.num > 0n &&
    `, and so does one for values ${within(divide(half, table.discount))}`;
  return (
    `The least gap between a best action and a worse one is ${valueText(leastGap, 6)}. ` +
    `So a greedy policy for a Q table that is right to ${within(half)} takes only best actions${ofValues || ""}.`
  );
}

function uniquenessSentence({ optimalActions, stages }: AnySolution, problem: Problem): string {
  const tied = optimalActions.filter((actions) => actions.length > 1).length;
  const scope = stages && stages.length > 1 ? " at the first stage" : "";
  if (tied === 0) return `No best actions tie, so the optimal policy is unique${scope}.`;
  const ties = `Best actions tie in ${counted(tied, "state")}${scope}`;
  return criterionOf(problem).canLoop
    ? `${ties}, and not every choice among them need be optimal, since some may loop for ever.`
    : `${ties}, so the optimal policy is not unique.`;
}

/** The part of a listing that shows the Q table. */
export interface QListing {
  /** What the gap means. */
  readonly meaning: string;
  grid(most: number, longest?: number): Grid;
}

/** Nothing if the solution has no Q table. */
export function qListing(solution: AnySolution, problem: Problem): QListing | undefined {
  const { states, actions, q, leastGap = null, optimalActions } = solution;
  if (!q || !actions) return undefined;
  const pairs = q.flatMap((row, state) =>
    row.flatMap((value, action) =>
      value === null ? [] : { state, action: actions[action], value },
    ),
  );
  return {
    meaning: sentences(gapSentence(leastGap, problem), uniquenessSentence(solution, problem)),
    grid: (most, longest) => ({
      headings: ["state", "action", "action value", "exactly"],
      numeric: [2],
      rows: rowsAt(excerpt(pairs.length, most), (k) => {
        const { state, action, value } = pairs[k];
        const mark = optimalActions[state].includes(action) ? " (best)" : "";
        return [labelText(states[state]), labelText(action) + mark, ...valueCells(value, longest)];
      }),
    }),
  };
}
