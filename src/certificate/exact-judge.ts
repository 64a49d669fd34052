/** Judging a claim in exact arithmetic, against enclosures that may have width 0. */
import { range } from "../common/data.js";
import { toFloat } from "../exact/float.js";
import {
  add,
  compare,
  max,
  min,
  multiply,
  negate,
  shift,
  subtract,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import { aligned } from "../exact/vector.js";
import { pairsOf, type Table } from "../model/table.js";
import type { Claimed } from "../question/numbers.js";
import { reaches, supportOf, type ExactPolicy } from "../question/policy.js";
import type { Question, Tolerance } from "../question/question.js";
import { exactSlack } from "./bellman.js";
import type { Enclosure, RoughEnclosure } from "./enclosure.js";
import { NO_LOSS, type Finding, type Findings, type Interval } from "./findings.js";

/** The least and greatest magnitude in an interval. */
export function sizeOf([low, high]: Interval): Interval {
  if (low.num >= 0n) return [low, high];
  return high.num <= 0n ? [negate(high), negate(low)] : [ZERO, max(negate(low), high)];
}

function middle([low, high]: Interval): Ratio {
  return shift(add(low, high), -1);
}

/** An interval moved by `centre`. */
export function around(centre: Ratio, [low, high]: Interval): Interval {
  return [add(centre, low), add(centre, high)];
}

/** Each index has an interval for its error, and one for the optimal value that scales it. */
export function compareAll(
  count: number,
  errorAt: (index: number) => Interval,
  optimalAt: (index: number) => Interval,
  { absolute, relative, only }: Tolerance,
): Finding {
  let [lower, upper] = [ZERO, ZERO];
  let [worst, worstError, failed, undecided] = [only?.[0] ?? 0, ZERO, false, false];
  for (const index of only ?? range(count)) {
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
    bounds: errorAt,
    estimate,
    approximate,
    optimal: (i) => middle(optimalAt(i)),
  };
}

/** The errors of claimed numbers, against an interval for each true one. */
export function compareNumbers(
  claimed: Claimed,
  optimalAt: (index: number) => Interval,
  tolerance: Tolerance,
): Finding {
  const errorAt = (i: number): Interval => sizeOf(around(negate(claimed.exact(i)), optimalAt(i)));
  return compareAll(claimed.floats.length, errorAt, optimalAt, tolerance);
}

/** q* is one step from the optimum, which lies between centre + low and centre + high. */
export function compareActionValues(
  table: Table,
  q: Claimed,
  { centre, low, high }: Omit<Enclosure, "table">,
  tolerance: Tolerance,
): Finding {
  const next = aligned(centre);
  const stepped: Interval = [multiply(table.discount, low), multiply(table.discount, high)];
  // A row that may stop carries less of either end.
  const spread: Interval = table.mayStop ? [min(stepped[0], ZERO), max(stepped[1], ZERO)] : stepped;
  return compareNumbers(q, (a) => around(exactSlack(table, a, ZERO, next), spread), tolerance);
}

/** What a policy loses, from enclosures of its own values and of the optimum. */
export function compareLoss(
  own: Omit<Enclosure, "table">,
  { centre, low, high }: Omit<Enclosure, "table">,
  tolerance: Tolerance,
  isLeftOut: (state: number) => boolean = () => false,
): Finding {
  const spread: Interval = [subtract(own.low, high), subtract(own.high, low)];
  const both = aligned([...own.centre, ...centre]);
  const lossAt = (state: number): Interval => {
    if (isLeftOut(state)) return [ZERO, ZERO];
    const [least, most] = around(subtract(both[state], both[centre.length + state]), spread);
    return [max(least, ZERO), most];
  };
  return compareAll(
    centre.length,
    lossAt,
    (state) => around(centre[state], [low, high]),
    tolerance,
  );
}

/** The states where the policy may take a pair that passes `test`. */
export function statesTaking(
  table: Table,
  policy: ExactPolicy,
  test: (pair: number) => boolean,
): number[] {
  return range(table.stateCount).filter(
    (state) =>
      supportOf(table.firstPair[state], state, policy).some(test) && reaches(policy, state),
  );
}

/** q*(a) − q*(b) is within γ · (high − low) of slack(a) − slack(b). */
function judgeActions(
  optimum: Enclosure | RoughEnclosure,
  policy: ExactPolicy,
): Pick<Findings, "optimal" | "suboptimalStates"> {
  const { table, signs, low, high } = optimum;
  if (!("slacks" in optimum)) {
    const suboptimalStates = statesTaking(table, policy, (pair) => signs?.[pair] !== 0);
    return { optimal: suboptimalStates.length === 0, suboptimalStates };
  }
  const { slacks } = optimum;
  const margin = multiply(table.discount, subtract(high, low));
  const suboptimalStates: number[] = [];
  let proved = true;
  for (let state = 0; state < table.stateCount; state++) {
    const pairs = pairsOf(table, state);
    const [best, second] = pairs.toSorted((a, b) => compare(slacks[a], slacks[b]));
    if (second === undefined) continue;
    const excesses = supportOf(pairs[0], state, policy).map((taken) =>
      subtract(slacks[taken], slacks[taken === best ? second : best]),
    );
    const isBest = excesses.every((excess) => compare(excess, negate(margin)) <= 0);
    if (isBest || !reaches(policy, state)) continue;
    if (excesses.some((excess) => compare(excess, margin) > 0)) suboptimalStates.push(state);
    proved = false;
  }
  return { optimal: suboptimalStates.length > 0 ? false : proved || null, suboptimalStates };
}

/** The findings on the values and on q. */
export function judgeNumbers(
  question: Question,
  optimum: Omit<Enclosure, "table">,
): Pick<Findings, "values" | "q" | "optimum" | "radius"> {
  const { table, actionTable = table, tolerance, values, q } = question;
  const { centre, low, high } = optimum;
  const optimalAt = (state: number): Interval => around(centre[state], [low, high]);
  return {
    values: values && compareNumbers(values, optimalAt, tolerance),
    optimum: optimalAt,
    q: q && compareActionValues(actionTable, q, optimum, tolerance),
    radius: shift(subtract(high, low), -1),
  };
}

/** `ofPolicy` encloses the policy's own values. It is not called if the policy is optimal. */
export function judgeExactly(
  question: Question,
  optimum: Enclosure | RoughEnclosure,
  ofPolicy: (policy: ExactPolicy) => Enclosure,
): Findings {
  const { policy, policyTolerance } = question;
  const actions = policy ? judgeActions(optimum, policy) : { optimal: null, suboptimalStates: [] };
  return {
    ...judgeNumbers(question, optimum),
    loss:
      policy &&
      (actions.optimal ? NO_LOSS : compareLoss(ofPolicy(policy), optimum, policyTolerance)),
    ...actions,
  };
}
