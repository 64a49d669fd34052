/** Step 1 on a model: the point that a user names or gives. */
import { isList } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import { briefText } from "../exact/print.js";
import { negate } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import { describePair } from "../model/model.js";
import { costOf } from "../model/table.js";
import { pointInside, startAt, violatedPair, type Start } from "../paper/3.0-start.js";
import { least } from "../paper/field.js";
import { vectorOf, type ModelArithmetic } from "./arithmetic.js";
import { amountText } from "./labels.js";

/**
 * Where a run starts. "zero" is the paper's v = 0. "auto" is the same if every cost is positive, and
 * else lower. A list may be any feasible v. Like the steps it is in costs, so rewards are negated.
 */
export type StartingPoint = "auto" | "zero" | ArrayLike<Numeric>;

/** By how much v breaks this pair's constraint. */
export function describeViolation<N>(
  { model, arithmetic, toRatio }: ModelArithmetic<N>,
  v: readonly N[],
  pair: number,
): string {
  const excess = negate(toRatio(arithmetic.slack(v, pair)));
  return `it breaks the constraint v ≤ c + γPv of ${describePair(model, pair)}, by ${amountText(excess)}`;
}

function givenPoint<N>(chosen: ModelArithmetic<N>, list: unknown): N[] {
  const { model, arithmetic } = chosen;
  const { zero, subtract } = arithmetic.field;
  const v = vectorOf(chosen, "start", list);
  const pair = violatedPair(arithmetic, v);
  if (pair === undefined) return v;
  const negated = v.map((entry) => subtract(zero, entry));
  const mend =
    model.objective === "maximize" && violatedPair(arithmetic, negated) === undefined
      ? "A start is in costs, which are the rewards negated. Negated, this one is feasible."
      : "Lower every entry by the same amount, until no constraint is broken.";
  throw new InputError(`the start is not feasible: ${describeViolation(chosen, v, pair)}. ${mend}`);
}

function namedPoint<N>(chosen: ModelArithmetic<N>, name: unknown): N[] {
  const { field, pairs, stateCount } = chosen.arithmetic;
  const { table } = chosen.model;
  const costs = pairs.map((pair) => chosen.fromRatio(costOf(table, pair)));
  if (name === "auto")
    return pointInside(field, stateCount, costs, chosen.fromRatio(table.discount));
  if (name !== "zero") {
    throw new InputError(
      `start is ${quote(name)}. Use one of auto, zero, or a list with a number for each state.`,
    );
  }
  const low = chosen.toRatio(least(field, costs));
  if (low.num >= 0n) return new Array<N>(stateCount).fill(field.zero);
  throw new InputError(
    say`v = 0 is not feasible, because the least cost is ${briefText(low)} (a reward counts as a negative cost). Use ${option("start", "auto")}.`,
  );
}

/** Step 1's point, in the arithmetic's numbers. */
export function startOf<N>(chosen: ModelArithmetic<N>, start: StartingPoint = "auto"): Start<N> {
  const v = isList(start) ? givenPoint(chosen, start) : namedPoint(chosen, start);
  return startAt(chosen.arithmetic, v);
}
