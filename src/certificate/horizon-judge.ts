/**
 * Judging a claim under a finite horizon. The optimum is defined by stepping back from the terminal
 * values, so there is nothing to guess. A step never widens an error, so roundings only add up.
 */
import { once, range, remembering } from "../common/data.js";
import type { WorkOptions } from "../common/work.js";
import { largestMagnitude, toFloat } from "../exact/float.js";
import { add, min, negate, ONE, ratio, shift, times, ZERO, type Ratio } from "../exact/ratio.js";
import { dividedBy, entries, toVector } from "../exact/vector.js";
import { costOf, type Table } from "../model/table.js";
import type { Horizon } from "../question/problem.js";
import { stageOf, type Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { judgeActions, StagedMend } from "./actions.js";
import { exactSlack } from "./bellman.js";
import { exactBounds, floatBounds, type Bounds } from "./bounds.js";
import { compareBounds } from "./compare.js";
import { steppedEnds, valueBounds } from "./enclosure.js";
import { worseOf, type Finding, type Findings } from "./findings.js";
import { gapsOf, stepInFloats, steppedBounds } from "./float-step.js";
import { requireUnchanged } from "./gate.js";
import { judgeClaim } from "./judge.js";
import { above } from "./rounding.js";

/** Bounds on the values at one stage, with the way to the stage before. */
interface StageBounds {
  readonly values: Bounds;
  /** One step of Bellman's operator: its action values, and the least of them in each state. */
  back(table: Table): { readonly before: StageBounds; actionValues(): Bounds };
}

function inFloats(centre: Float64Array, radius: number): StageBounds {
  return {
    values: floatBounds({ centre, offset: 0, radius }),
    back(table) {
      const step = stepInFloats(table, centre);
      const { lows, highs } = gapsOf(table, step, new Float64Array(centre.length));
      const widest = lows.reduce((most, low, i) => Math.max(most, highs[i] - low), 0);
      const least = lows.map((low, i) => (low + highs[i]) / 2);
      return {
        before: inFloats(least, above(above(toFloat(table.discount)) * radius + widest)),
        actionValues: () => steppedBounds(table, step, -radius, radius),
      };
    },
  };
}

/** One step of Bellman's operator. It runs on the numerators, so no two long numbers are multiplied. */
export function stepExactly(
  table: Table,
  next: readonly Ratio[],
): { values: Ratio[]; actionValue(pair: number): Ratio } {
  const { nums, den } = toVector(next);
  const whole = nums.map((num) => ratio(num));
  const timesDen = range(table.pairCount).map((pair) =>
    add(exactSlack(table, pair, ZERO, whole), times(costOf(table, pair), den - 1n)),
  );
  const least = next.map((_, state) =>
    timesDen.slice(table.firstPair[state], table.firstPair[state + 1]).reduce(min),
  );
  return {
    values: entries(dividedBy(least, den)),
    actionValue: (pair) => ({ num: timesDen[pair].num, den: timesDen[pair].den * den }),
  };
}

/** Exact, or with each value cut to a multiple of `unit`, which moves it by less than that. */
function inFractions(centre: readonly Ratio[], radius: Ratio, unit?: Ratio): StageBounds {
  const enclosure = { centre, low: negate(radius), high: radius };
  return {
    values: valueBounds(enclosure),
    back(table) {
      const { values, actionValue } = stepExactly(table, centre);
      const cut = unit && values.map((x) => ratio((x.num * unit.den) / x.den, unit.den));
      return {
        before: inFractions(cut ?? values, add(radius, unit ?? ZERO), unit),
        actionValues: () =>
          exactBounds(table.pairCount, actionValue, steppedEnds(table, enclosure)),
      };
    },
  };
}

function judgeStages(
  question: Question,
  stages: number,
  last: StageBounds,
  { onProgress }: WorkOptions,
): Findings | undefined {
  const { table, actionTable = table, evaluated } = question;
  requireUnchanged(table);
  const worst: Partial<Record<"values" | "q" | "loss", Finding>> = {};
  const mend = new StagedMend();
  let best = last;
  // After the stages that a policy is claimed for, it is taken to be optimal.
  let own: StageBounds | undefined;
  for (let stage = stages; ; stage--) {
    onProgress?.({
      phase: "stepping back through the stages",
      done: stages - stage,
      total: stages,
    });
    const { values, q, policy } = stageOf(question, stage);
    const next = best;
    const stepOf = remembering(next.back);
    const actionValues = (): Bounds => stepOf(actionTable).actionValues();
    if (stage < stages)
      best = stepOf(evaluated ? underPolicy(table, evaluated[stage]) : table).before;
    if (policy) {
      own = (own ?? next).back(underPolicy(table, policy)).before;
      const worth = own.values;
      const optimum = best.values;
      const loss = once(() => compareBounds(worth, optimum, question.policyTolerance));
      mend.add(stage, judgeActions(table, actionValues(), policy), loss);
    }
    const lossCounts = stage === 0 || !question.start;
    const startValue = stage === 0 ? question.startValue : undefined;
    const found = judgeClaim(
      { ...question, values, q, policy: lossCounts ? policy : undefined, startValue },
      { optimum: best.values, actionValues, ofPolicy: own?.values },
    );
    if (!found) return undefined;
    for (const part of ["values", "q", "loss"] as const)
      if (found[part]) worst[part] = worseOf(worst[part], { ...found[part], stage });
    if (stage > 0) continue;

    const suboptimalStates = mend.states();
    const optimal = suboptimalStates.length > 0 ? false : worst.loss?.upper.num === 0n || null;
    return { ...found, ...worst, optimal, suboptimalStates, mend };
  }
}

/** Returns nothing if the numbers are too large for doubles. */
export function judgeStagesInFloats(
  question: Question,
  { stages, terminalCosts }: Horizon,
  options: WorkOptions,
): Findings | undefined {
  const centre = Float64Array.from(terminalCosts, toFloat);
  const last = inFloats(centre, above(0, largestMagnitude(centre)));
  return judgeStages(question, stages, last, options);
}

/** Exactly, or to so many binary places. */
export function judgeStagesInFractions(
  question: Question,
  { stages, terminalCosts }: Horizon,
  options: WorkOptions,
  bits?: number,
): Findings | undefined {
  const unit = bits === undefined ? undefined : shift(ONE, -bits);
  return judgeStages(question, stages, inFractions(terminalCosts, ZERO, unit), options);
}
