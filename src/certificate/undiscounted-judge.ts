/** Judging a claim at a discount of 1 or by its average, against a solver's gains and biases. */
import { range } from "../common/data.js";
import { add, compare, min, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { pairsOf } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { reaches } from "../question/policy.js";
import type { Question } from "../question/question.js";
import { underPolicy } from "../question/under-policy.js";
import { exactSlack } from "./bellman.js";
import type { Enclosure } from "./enclosure.js";
import { compareAll, compareLoss, compareNumbers, judgeNumbers, sizeOf } from "./exact-judge.js";
import { faultyStates } from "./faulty-states.js";
import type { Finding, Findings, Interval } from "./findings.js";
import {
  biasOptimality,
  gainOptimality,
  proveGainAndBias,
  type GainAndBias,
  type ProvedGainAndBias,
} from "./gain-and-bias.js";
import { refusal } from "./gate.js";

/** An enclosure of width 0. */
export function exactly(centre: readonly Ratio[]): Omit<Enclosure, "table"> {
  return { centre, low: ZERO, high: ZERO };
}

/** Proves a solver's answers for the question's table, and for its policy if it has one. */
function proveBoth(
  { table, policy }: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): { optimum: ProvedGainAndBias; own?: ProvedGainAndBias } {
  const optimum = proveGainAndBias(table, best);
  if (!policy) return { optimum };
  if (!ofPolicy) throw refusal("the policy was not evaluated");
  return { optimum, own: proveGainAndBias(underPolicy(table, policy), ofPolicy) };
}

/** Judges by the total at a discount of 1, which is the bias where the gain is 0. */
export function judgeTotal(
  question: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): Findings {
  const { table, policy, policyTolerance } = question;
  const { optimum, own } = proveBoth(question, best, ofPolicy);
  if (optimum.gain.some(({ num }) => num !== 0n)) throw refusal("the optimal total is infinite");
  const numbers = judgeNumbers(question, exactly(optimum.bias));
  if (!policy || !own) return { ...numbers, optimal: null, suboptimalStates: [] };
  const unbounded = (i: number): boolean => own.gain[i].num !== 0n && reaches(policy, i);
  const loses = (i: number): boolean =>
    unbounded(i) || (compare(own.bias[i], optimum.bias[i]) > 0 && reaches(policy, i));
  const states = range(table.stateCount);
  return {
    ...numbers,
    loss: compareLoss(exactly(own.bias), exactly(optimum.bias), policyTolerance, unbounded),
    unboundedStates: states.filter(unbounded),
    optimal: !states.some(loses),
    suboptimalStates: faultyStates(table, policy, biasOptimality(table, optimum), loses),
  };
}

/**
 * Relative values are not unique, so they are judged by the residual of g + v = min (c + P v), for
 * the true gain, over the pairs that keep it.
 */
function compareRelativeValues(
  { table, tolerance }: Question,
  values: Claimed,
  { gain, gainSigns }: ProvedGainAndBias,
): Finding {
  const v = aligned(range(table.stateCount).map(values.exact));
  const residuals = v.map((value, state) => {
    const kept = pairsOf(table, state).filter((pair) => gainSigns[pair] === 0);
    return subtract(kept.map((pair) => exactSlack(table, pair, value, v)).reduce(min), gain[state]);
  });
  const wanted = (state: number): Ratio => add(v[state], residuals[state]);
  const point = (x: Ratio): Interval => [x, x];
  const finding = compareAll(
    v.length,
    (state) => sizeOf(point(residuals[state])),
    (state) => point(gain[state]),
    tolerance,
  );
  return { ...finding, optimal: wanted };
}

/** Judges by the long-run average, so a policy loses only what its gain lacks. */
export function judgeAverage(
  question: Question,
  best: GainAndBias,
  ofPolicy?: GainAndBias,
): Findings {
  const { optimum, own } = proveBoth(question, best, ofPolicy);
  const { table, values, gain, policy, tolerance, policyTolerance } = question;
  const loses = (state: number): boolean =>
    !!own &&
    !!policy &&
    compare(own.gain[state], optimum.gain[state]) > 0 &&
    reaches(policy, state);
  const gainAt = (state: number): Interval => [optimum.gain[state], optimum.gain[state]];
  return {
    gain: gain && compareNumbers(gain, gainAt, tolerance),
    optimum: gainAt,
    values: values && compareRelativeValues(question, values, optimum),
    loss: own && compareLoss(exactly(own.gain), exactly(optimum.gain), policyTolerance),
    optimal: own ? !range(table.stateCount).some(loses) : null,
    suboptimalStates: policy ? faultyStates(table, policy, gainOptimality(optimum), loses) : [],
    radius: ZERO,
  };
}
