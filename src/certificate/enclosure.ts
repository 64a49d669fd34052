/**
 * MacQueen's bounds on the optimal values, from any vector. With δ = Tv − v, every state has
 *
 *     v + min δ / (1 − γ)  ≤  v*  ≤  v + max δ / (1 − γ),
 *
 * where 0 counts among the δ if any row can stop.
 */
import { range } from "../common/data.js";
import { divide, max, min, multiply, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import type { Table } from "../model/table.js";
import type { Question } from "../question/question.js";
import { judgeActions } from "./actions.js";
import { exactSlack } from "./bellman.js";
import { exactBounds, listBounds, type Bounds, type Interval } from "./bounds.js";
import type { Findings } from "./findings.js";
import { requireUnchanged, seal } from "./gate.js";
import { judgeGreedily, type Proved } from "./judge.js";

/** centre + low ≤ v* ≤ centre + high. */
export interface Enclosure {
  readonly centre: readonly Ratio[];
  readonly low: Ratio;
  readonly high: Ratio;
}

/** An enclosure around values that need not be optimal. */
export interface RoughEnclosure extends Enclosure {
  readonly table: Table;
  /** The slack of each pair at the centre. */
  readonly slacks: readonly Ratio[];
}

/** The bounds above, around any values. The table's discount is below 1. */
export function enclose(table: Table, values: readonly Ratio[]): RoughEnclosure {
  requireUnchanged(table);
  seal(table, values);
  const centre = aligned(values);
  const slacks = range(table.pairCount).map((a) =>
    exactSlack(table, a, centre[table.state[a]], centre),
  );
  const gaps = centre.map((_, state) =>
    slacks.slice(table.firstPair[state], table.firstPair[state + 1]).reduce(min),
  );
  if (table.mayStop) gaps.push(ZERO);
  const [low, high] = [gaps.reduce(min), gaps.reduce(max)].map((gap) =>
    divide(gap, subtract(ONE, table.discount)),
  );
  return { table, centre, slacks, low, high };
}

/** The values that an enclosure holds. */
export function valueBounds({ centre, low, high }: Enclosure): Bounds {
  return listBounds(centre, [low, high]);
}

/** What one step makes of an enclosure's ends. A row that may stop carries less of either. */
export function steppedEnds({ discount, mayStop }: Table, { low, high }: Enclosure): Interval {
  const ends = mayStop ? [min(low, ZERO), max(high, ZERO)] : [low, high];
  return [multiply(discount, ends[0]), multiply(discount, ends[1])];
}

/** The action values, which are one step from the values. */
export function actionBounds(table: Table, values: Enclosure): Bounds {
  const next = aligned(values.centre);
  const stepped = (pair: number): Ratio => exactSlack(table, pair, ZERO, next);
  return exactBounds(table.pairCount, stepped, steppedEnds(table, values));
}

/** An enclosure of width 0. */
export function exactly(centre: readonly Ratio[]): Enclosure {
  return { centre, low: ZERO, high: ZERO };
}

/** What an enclosure of the optimum proves of values and of a Q table. */
export function provedBy({ table, actionTable = table }: Question, optimum: Enclosure): Proved {
  return { optimum: valueBounds(optimum), actionValues: () => actionBounds(actionTable, optimum) };
}

/** Judges by enclosures of the optimum, and of the policy's own values if there is a policy. */
export function judgeEnclosed(
  question: Question,
  optimum: RoughEnclosure,
  own?: Enclosure,
): Findings | undefined {
  const { table, policy } = question;
  const slacks = listBounds(optimum.slacks, steppedEnds(table, optimum));
  const actions = policy && judgeActions(table, slacks, policy);
  return judgeGreedily(
    question,
    provedBy(question, optimum),
    actions,
    () => own && valueBounds(own),
  );
}
