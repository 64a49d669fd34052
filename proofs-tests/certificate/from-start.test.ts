// What the judges give for a start: bounds on one state's worth, and no blame for the states that do not count.
import { judgeAverage } from "./solved.js";
import { describe, expect, test } from "vitest";
import { averageJudge } from "../../src/certificate/average-bounds.js";
import { floatBounds } from "../../src/certificate/bounds.js";
import { compareBounds } from "../../src/certificate/compare.js";
import { NO_LOSS, worseOf } from "../../src/certificate/findings.js";
import {
  encloseInFloats,
  floatValueBounds,
  judgeInFloats,
} from "../../src/certificate/float-enclosure.js";
import {
  judgeStagesInFloats,
  judgeStagesInFractions,
} from "../../src/certificate/horizon-judge.js";
import {
  expectAround,
  expectInOrder,
  floats,
  OPTIMUM,
  policyOf,
  question,
  R,
  ratios,
  STAYING,
  table,
  text,
  twoStates,
  within,
} from "./tables.js";

const from = (state) => ({
  start: new Map([[state, R(1)]]),
  policyTolerance: { ...within("1e-6"), only: [state] },
});
const unreached = (policy, ...marks) => ({
  ...policy,
  reached: () => Uint8Array.from(marks, (mark) => 1 - mark),
});

test("a comparison of balls looks only where it is asked, and bounds the error of each entry", () => {
  const found = { centre: floats(9, 1), offset: 0, radius: 0.25, radii: floats(0, 0.5) };
  const optimal = { centre: floats(0, 4), offset: 1, radius: 1 };
  const finding = compareBounds(floatBounds(found), floatBounds(optimal), {
    ...within(5),
    only: [1],
  });
  expect(finding).toMatchObject({ verdict: "undecided", worst: 1 });
  expectInOrder(2.25 - 1e-12, finding.lower, 2.25, 5.75, finding.upper, 5.75 + 1e-12);
  expect(floatBounds(found).at(1).map(text)).toEqual(["1/4", "7/4"]);
});

test("a finding with an infinite error is the worse, on either side", () => {
  const [finite, infinite] = [
    { ...NO_LOSS, verdict: "fail", upper: R(9) },
    { ...NO_LOSS, verdict: "fail", unbounded: [1] },
  ];
  expect([worseOf(finite, infinite), worseOf(infinite, finite)]).toEqual([infinite, infinite]);
});

test("in doubles, a poor action in a state that is not reached is no fault", () => {
  const model = twoStates();
  const optimum = encloseInFloats(model, floats(...OPTIMUM));
  const judged = (policy) =>
    judgeInFloats(question(model, { policy }), optimum, () =>
      floatValueBounds({ ...optimum, centre: floats(...STAYING) }),
    );
  const staying = policyOf(model, 1, 0);
  expect(judged(staying).suboptimalStates).toEqual([0]);
  const found = judged(unreached(staying, 1, 0));
  expect(found).toMatchObject({ optimal: true, suboptimalStates: [] });
  expectInOrder(7.14, found.optimum.at(1)[0], OPTIMUM[1], found.optimum.at(1)[1], 7.15);
});

describe.each([
  ["doubles", judgeStagesInFloats],
  ["fractions", judgeStagesInFractions],
])("under a horizon, in %s", (_, judge) => {
  /** State 0 leads to state 1, whose second action costs 4 more. The discount is 1/2. */
  const model = table("1/2", [0, 1, 1], [1, 0, 1], [1, 4, 1]);
  const poor = policyOf(model, 0, 1);
  const judged = (parts) =>
    judge(
      question(model, { policy: poor, later: [{ policy: poor }], ...parts }),
      { stages: 2, terminalCosts: ratios(0, 0) },
      {},
    );

  test("the loss from a start is the first stage's, with what later stages add", () => {
    const found = judged(from(0));
    expectAround(found.loss, 2);
    expectInOrder(0.99, found.optimum.at(0)[0], 1, found.optimum.at(0)[1], 1.01);
    expectAround(judged(from(1)).loss, 6);
  });

  test("a later stage's loss counts only when every state is judged", () => {
    const good = policyOf(model, 0, 0);
    expectAround(judged({ policy: good }).loss, 4);
    expectAround(judged({ policy: good, ...from(1) }).loss, 2);
  });
});

test("under the average, a state that is not reached is not blamed", () => {
  const model = table(1, [0, 1, 0], [0, 2, 0], [1, 1, 1]);
  const answer = (gain, ...policy) => ({
    gain: ratios(...gain),
    bias: ratios(0, 0),
    policy: Int32Array.from(policy),
  });
  const judged = (policy, start = {}) =>
    judgeAverage(question(model, { policy, ...start }), answer([1, 1], 0, 2), answer([2, 1], 0, 1));
  const poor = policyOf(model, 1, 0);
  expect(judged(poor)).toMatchObject({ optimal: false, suboptimalStates: [0] });
  const found = judged(unreached(poor, 1, 0), from(1));
  expect(found).toMatchObject({ optimal: true, suboptimalStates: [] });
  const stops = table(1, [0, 1], [1, 0, 0]);
  expect(averageJudge(question(stops, { values: { floats: floats(1, 1) } }))).toBeDefined();
});
