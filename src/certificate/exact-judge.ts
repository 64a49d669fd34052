/** Judging a claim in exact arithmetic, against enclosures that may have width 0. */
import type { Claimed } from "../claim/numbers.js";
import { supportOf, type ExactPolicy } from "../claim/policy.js";
import { toFloat } from "../exact/float.js";
import {
  add,
  compare,
  max,
  multiply,
  negate,
  shift,
  subtract,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { pairsOf } from "../model/table.js";
import type { Enclosure } from "./enclosure.js";
import { NO_LOSS, type Comparison, type Findings } from "./findings.js";
import type { Question, Tolerance } from "./question.js";

type Interval = readonly [low: Ratio, high: Ratio];

/** The least and greatest magnitude in an interval. */
function sizeOf([low, high]: Interval): Interval {
  if (low.num >= 0n) return [low, high];
  return high.num <= 0n ? [negate(high), negate(low)] : [ZERO, max(negate(low), high)];
}

function middle([low, high]: Interval): Ratio {
  return shift(add(low, high), -1);
}

function around(centre: Ratio, [low, high]: Interval): Interval {
  return [add(centre, low), add(centre, high)];
}

/** Each index has an interval for its error, and one for the optimal value that scales it. */
function compareAll(
  count: number,
  errorAt: (index: number) => Interval,
  optimalAt: (index: number) => Interval,
  { absolute, relative }: Tolerance,
): Comparison {
  let [lower, upper] = [ZERO, ZERO];
  let [worst, worstError, failed, undecided] = [0, ZERO, false, false];
  for (let index = 0; index < count; index++) {
    const [least, most] = errorAt(index);
    const sizes = relative.num === 0n ? [ZERO, ZERO] : sizeOf(optimalAt(index));
    const [sure, possible] = sizes.map((size) => add(absolute, multiply(relative, size)));
    const fails = compare(least, possible) > 0;
    undecided ||= compare(most, sure) > 0;
    if (fails === failed ? compare(most, worstError) > 0 : fails)
      [worst, worstError] = [index, most];
    failed ||= fails;
    [lower, upper] = [max(lower, least), max(upper, most)];
  }
  const verdict = failed ? "fail" : undecided ? "undecided" : "pass";
  const estimate = (index: number): Ratio => middle(errorAt(index));
  const approximate = (index: number): number => toFloat(estimate(index));
  return {
    verdict,
    lower,
    upper,
    worst,
    estimate,
    approximate,
    optimal: (i) => middle(optimalAt(i)),
  };
}

function compareNumbers(
  claimed: Claimed,
  optimalAt: (index: number) => Interval,
  tolerance: Tolerance,
): Comparison {
  const errorAt = (i: number): Interval => sizeOf(around(negate(claimed.exact(i)), optimalAt(i)));
  return compareAll(claimed.floats.length, errorAt, optimalAt, tolerance);
}

/** q*(a) − q*(b) is within γ · (high − low) of slack(a) − slack(b). */
export function judgeActions(
  { table, slacks, low, high }: Enclosure,
  policy: ExactPolicy,
): Pick<Findings, "optimal" | "suboptimalStates"> {
  const margin = multiply(table.discount, subtract(high, low));
  const suboptimalStates: number[] = [];
  let proved = true;
  for (let state = 0; state < table.stateCount; state++) {
    const pairs = pairsOf(table, state);
    const excesses = supportOf(pairs[0], state, policy).flatMap((taken) =>
      pairs.flatMap((other) => (other === taken ? [] : [subtract(slacks[taken], slacks[other])])),
    );
    if (excesses.some((excess) => compare(excess, margin) > 0)) suboptimalStates.push(state);
    proved &&= excesses.every((excess) => compare(excess, negate(margin)) <= 0);
  }
  return { optimal: suboptimalStates.length > 0 ? false : proved || null, suboptimalStates };
}

/** `ofPolicy` encloses the policy's own values. It is not called if the policy is optimal. */
export function judgeExactly(
  { table, tolerance, values, q, policy }: Question,
  optimum: Enclosure,
  ofPolicy: (policy: ExactPolicy) => Enclosure,
): Findings {
  const { centre, slacks, low, high } = optimum;
  const valueAt = (state: number): Interval => around(centre[state], [low, high]);
  const stepped: Interval = [multiply(table.discount, low), multiply(table.discount, high)];
  const actionValueAt = (a: number): Interval =>
    around(add(centre[table.state[a]], slacks[a]), stepped);

  const actions = policy ? judgeActions(optimum, policy) : { optimal: null, suboptimalStates: [] };
  const lossOf = (own: Enclosure): Comparison => {
    const spread: Interval = [subtract(own.low, high), subtract(own.high, low)];
    const both = aligned([...own.centre, ...centre]);
    const lossAt = (state: number): Interval => {
      const [least, most] = around(subtract(both[state], both[centre.length + state]), spread);
      return [max(least, ZERO), most];
    };
    return compareAll(table.stateCount, lossAt, valueAt, tolerance);
  };
  return {
    values: values && compareNumbers(values, valueAt, tolerance),
    q: q && compareNumbers(q, actionValueAt, tolerance),
    loss: policy && (actions.optimal ? NO_LOSS : lossOf(ofPolicy(policy))),
    ...actions,
    radius: shift(subtract(high, low), -1),
  };
}
