/** The largest |Tv − v| of a claim: by how much, and where, it breaks Bellman's equation. */
import { once, range } from "../common/data.js";
import { fromFloat } from "../exact/float.js";
import { compare, magnitude, min, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { gather } from "../model/column.js";
import { pairsOf, type Table } from "../model/table.js";
import { greedyPolicy, type Claimed } from "../question/numbers.js";
import type { Question } from "../question/question.js";
import { exactSlack } from "./bellman.js";
import type { Findings } from "./findings.js";
import { gapsOf, stepInFloats } from "./float-step.js";
import { above } from "./rounding.js";

/** Bounds on the largest residual, and the state that has it. */
export interface Residual {
  readonly lower: Ratio;
  readonly upper: Ratio;
  readonly state: number;
}

/** The numbers of a claim, with bounds on the residual at each and the way to its exact value. */
interface Residuals {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  exact(index: number): Ratio;
  stateOf(index: number): number;
}

function ofValues(table: Table, values: Claimed): Residuals {
  const v = once(() => aligned(range(table.stateCount).map(values.exact)));
  return {
    ...gapsOf(table, stepInFloats(table, values.floats), values.floats),
    exact: (state) =>
      pairsOf(table, state)
        .map((pair) => exactSlack(table, pair, v()[state], v()))
        .reduce(min),
    stateOf: (state) => state,
  };
}

/** For action values the equation is q(a) = c(a) + γ P(a)·min q. */
function ofActionValues(table: Table, q: Claimed): Residuals {
  const { pairs } = greedyPolicy(table, q);
  const v = once(() => aligned(Array.from(pairs, q.exact)));
  const step = stepInFloats(table, gather(q.floats, pairs));
  const allowance = (pair: number): number =>
    above(step.rounding(pair), Math.abs(q.floats[pair]) + Math.abs(step.q[pair]));
  return {
    lows: step.q.map((x, pair) => x - q.floats[pair] - allowance(pair)),
    highs: step.q.map((x, pair) => x - q.floats[pair] + allowance(pair)),
    exact: (pair) => exactSlack(table, pair, q.exact(pair), v()),
    stateOf: (pair) => table.state[pair],
  };
}

/** Of the values if there are any, and else of q. Only the candidates that doubles leave are made exact. */
export function residualOf(
  { table, actionTable, values, q }: Question,
  { solved: exact }: Pick<Findings, "solved">,
): Residual | undefined {
  const all = values ? ofValues(table, values) : q && !actionTable && ofActionValues(table, q);
  if (!all) return undefined;
  const { lows, highs } = all;
  let lower = 0;
  let upper = 0;
  let worst = 0;
  for (let i = 0; i < lows.length; i++) {
    const most = Math.max(-lows[i], highs[i]);
    lower = Math.max(lower, lows[i], -highs[i]);
    if (!(most <= upper)) {
      upper = Number.isNaN(most) ? Infinity : most;
      worst = i;
    }
  }
  if (!exact && Number.isFinite(lower + upper)) {
    return { lower: fromFloat(lower), upper: fromFloat(upper), state: all.stateOf(worst) };
  }
  let largest = ZERO;
  worst = 0;
  for (let i = 0; i < lows.length; i++) {
    if (Number.isFinite(upper) && Math.max(-lows[i], highs[i]) < lower) continue;
    const size = magnitude(all.exact(i));
    if (compare(size, largest) > 0) {
      largest = size;
      worst = i;
    }
  }
  return { lower: largest, upper: largest, state: all.stateOf(worst) };
}
