/**
 * Judging a claim under a finite horizon. The optimum is defined by stepping back from the terminal
 * values, so there is nothing to guess. A step never widens an error, so roundings only add up.
 */
import type { WorkOptions } from "../common/work.js";
import { fromFloat, largestMagnitude, toFloat } from "../exact/float.js";
import {
  add,
  compare,
  min,
  negate,
  ONE,
  ratio,
  shift,
  times,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import { dividedBy, entries, toVector } from "../exact/vector.js";
import { costOf, pairsOf, type Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { reaches } from "../question/policy.js";
import type { Horizon } from "../question/problem.js";
import { stageOf, type Question, type Tolerance } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { exactSlack } from "./bellman.js";
import type { Enclosure } from "./enclosure.js";
import { around, compareActionValues, compareLoss, compareNumbers } from "./exact-judge.js";
import { worseOf, type Finding, type Findings, type Interval } from "./findings.js";
import { gapsOf, stepInFloats } from "./float-enclosure.js";
import { actionValueBall, compareBalls, intervalIn, pointBall, type Ball } from "./float-judge.js";
import { requireUnchanged } from "./gate.js";
import { above, below } from "./rounding.js";
import { exactly } from "./undiscounted-judge.js";

/** One way to hold a vector of values with a bound on its error. What overflows is undefined. */
interface Stepping<V> {
  start(costs: readonly Ratio[]): V;
  /** One step of Bellman's operator. */
  step(table: Table, next: V): V;
  values(claimed: Claimed, truth: V, tolerance: Tolerance): Finding | undefined;
  q(table: Table, claimed: Claimed, next: V, tolerance: Tolerance): Finding | undefined;
  loss(own: V, best: V, tolerance: Tolerance): Finding | undefined;
  exceeds(a: V, b: V, state: number): boolean;
  interval(vector: V, state: number): Interval;
  radius(vector: V): Ratio | undefined;
}

const IN_FLOATS: Stepping<Ball> = {
  start(costs) {
    const centre = Float64Array.from(costs, toFloat);
    return { centre, offset: 0, radius: above(0, largestMagnitude(centre)) };
  },
  step(table, { centre, radius }) {
    const { lows, highs } = gapsOf(
      table,
      stepInFloats(table, centre),
      new Float64Array(centre.length),
    );
    const widest = lows.reduce((most, low, i) => Math.max(most, highs[i] - low), 0);
    return {
      centre: lows.map((low, i) => (low + highs[i]) / 2),
      offset: 0,
      radius: above(above(toFloat(table.discount)) * radius + widest),
    };
  },
  values: (claimed, truth, tolerance) => compareBalls(pointBall(claimed), truth, tolerance),
  q: (table, claimed, { centre, radius }, tolerance) =>
    compareBalls(
      pointBall(claimed),
      actionValueBall(stepInFloats(table, centre), -radius, radius),
      tolerance,
    ),
  loss: compareBalls,
  exceeds: (a, b, i) => below(a.centre[i] - b.centre[i]) > above(a.radius + b.radius),
  interval: intervalIn,
  radius: ({ radius }) => (Number.isFinite(radius) ? fromFloat(radius) : undefined),
};

type Span = Omit<Enclosure, "table">;

/** One step of Bellman's operator. It runs on the numerators, so no two long numbers are multiplied. */
export function stepExactly(table: Table, next: readonly Ratio[]): Ratio[] {
  const { nums, den } = toVector(next);
  const whole = nums.map((num) => ratio(num));
  const timesDen = (pair: number): Ratio =>
    add(exactSlack(table, pair, ZERO, whole), times(costOf(table, pair), den - 1n));
  const least = next.map((_, state) => pairsOf(table, state).map(timesDen).reduce(min));
  return entries(dividedBy(least, den));
}

/** Exact, or with each value cut to a multiple of 2^-bits, which moves it by less than that. */
function inFractions(bits?: number): Stepping<Span> {
  const unit = shift(ONE, -(bits ?? 0));
  return {
    start: exactly,
    step(table, { centre, high }) {
      const values = stepExactly(table, centre);
      if (bits === undefined) return exactly(values);
      const radius = add(high, unit);
      return {
        centre: values.map(({ num, den }) => ({ num: (num * unit.den) / den, den: unit.den })),
        low: negate(radius),
        high: radius,
      };
    },
    values: (claimed, { centre, low, high }, tolerance) =>
      compareNumbers(claimed, (i) => around(centre[i], [low, high]), tolerance),
    q: compareActionValues,
    loss: (own, best, tolerance) => compareLoss(own, best, tolerance),
    exceeds: (a, b, i) => compare(add(a.centre[i], a.low), add(b.centre[i], b.high)) > 0,
    interval: ({ centre, low, high }, state) => around(centre[state], [low, high]),
    radius: ({ high }) => high,
  };
}

function judgeStages<V>(
  question: Question,
  { stages, terminalCosts }: Horizon,
  numbers: Stepping<V>,
  { onProgress }: WorkOptions,
): Findings | undefined {
  const { table, actionTable = table, tolerance, policyTolerance, evaluated } = question;
  requireUnchanged(table);
  const found: Partial<Record<"values" | "q" | "loss", Finding>> = {};
  const suboptimal = new Set<number>();
  let lost = false;
  let best = numbers.start(terminalCosts);
  // After the stages that a policy is claimed for, it is taken to be optimal.
  let own: V | undefined;
  for (let stage = stages; stage >= 0 && !lost; stage--) {
    onProgress?.({
      phase: "stepping back through the stages",
      done: stages - stage,
      total: stages,
    });
    const { values, q, policy } = stageOf(question, stage);
    const record = (part: keyof typeof found, finding?: Finding): void => {
      if (finding) found[part] = worseOf(found[part], { ...finding, stage });
      else lost = true;
    };
    const next = best;
    if (stage < stages)
      best = numbers.step(evaluated ? underPolicy(table, evaluated[stage]) : table, next);
    if (values) record("values", numbers.values(values, best, tolerance));
    if (q) record("q", numbers.q(actionTable, q, next, tolerance));
    if (!policy) continue;
    const taken = underPolicy(table, policy);
    const once = numbers.step(taken, next);
    for (let i = 0; i < table.stateCount; i++)
      if (numbers.exceeds(once, best, i) && reaches(policy, i)) suboptimal.add(i);
    own = own === undefined ? once : numbers.step(taken, own);
    if (stage === 0 || !question.start) record("loss", numbers.loss(own, best, policyTolerance));
  }
  const suboptimalStates = [...suboptimal].sort((a, b) => a - b);
  const optimal = suboptimal.size > 0 ? false : found.loss?.upper.num === 0n || null;
  const radius = numbers.radius(best);
  const optimum = (state: number): Interval => numbers.interval(best, state);
  return lost || !radius ? undefined : { ...found, optimal, suboptimalStates, optimum, radius };
}

/** Returns nothing if the numbers are too large for doubles. */
export function judgeStagesInFloats(
  question: Question,
  horizon: Horizon,
  options: WorkOptions,
): Findings | undefined {
  return judgeStages(question, horizon, IN_FLOATS, options);
}

/** Exactly, or to so many binary places. */
export function judgeStagesInFractions(
  question: Question,
  horizon: Horizon,
  options: WorkOptions,
  bits?: number,
): Findings {
  return judgeStages(question, horizon, inFractions(bits), options) as Findings;
}
