// The bounds in doubles, against exact arithmetic: never on the wrong side, and not needlessly wide.
import { describe, expect, test } from "vitest";
import { exactSlack } from "../../src/certificate/bellman.js";
import { floatBounds } from "../../src/certificate/bounds.js";
import { compareBounds } from "../../src/certificate/compare.js";
import {
  encloseInFloats,
  floatValueBounds,
  judgeActionsInFloats,
  judgeInFloats,
  refutingError,
  withRefutation,
} from "../../src/certificate/float-enclosure.js";
import { gapsOf, stepInFloats, steppedBounds } from "../../src/certificate/float-step.js";
import { residualOf } from "../../src/certificate/residual.js";
import { above, below, roundingBound } from "../../src/certificate/rounding.js";
import { encloseTotal } from "../../src/certificate/total-enclosure.js";
import { toFloat } from "../../src/exact/float.js";
import { tabulateLike } from "../../src/model/build/tabulate.js";
import { Written } from "../../src/model/build/written.js";
import { accuracyOf } from "../../src/model/table.js";
import { underPolicy } from "../../src/question/under-policy.js";
import {
  claimed,
  expectAround,
  expectInOrder,
  floats,
  OPTIMAL_Q,
  OPTIMUM,
  plus,
  policyOf,
  question,
  R,
  ratios,
  STAYING,
  summary,
  table,
  text,
  twoStates,
  within,
} from "./tables.js";

const U = 2 ** -53;
const MAX = Number.MAX_VALUE;

describe("rounding", () => {
  test.each([
    [1, 0],
    [0, 1],
    [-1e200, 3e199],
  ])("at a cost of %d and values up to %d, the bound is what its proof needs", (cost, M) => {
    const one = table("1/2", [0, cost, 0]);
    const [k, s, data] = [one.longestRow, Math.abs(cost), accuracyOf(one)];
    const arithmetic = 1.01 * U * ((k + 5) * (s + M) + s + 3 * M);
    const spare = roundingBound(one, M)(0) - data * (2 * s + M);
    expectInOrder(2 * arithmetic, spare, 5 * arithmetic);
  });

  test("underflow is allowed for, even where everything is 0", () => {
    expectInOrder(2 ** -1020, roundingBound(table(0, [0, 0]), 0)(0), 1e-290);
    expectInOrder(-1e-290, below(0), -(2 ** -1020), 2 ** -1020, above(0), 1e-290);
  });

  test("above and below move outwards by several roundings of the size", () => {
    expectInOrder(-1 - 64 * U, below(-1), -1 - 8 * U, -1 + 8 * U, above(-1), -1 + 64 * U);
    expectInOrder(below(0, 1), -8 * U, 8 * U, above(0, 1));
  });

  test("a row of subnormal numbers is as accurate as any", () => {
    const written = new Written();
    const outcomes = ratios("7e-324", "3e-324").map((probability, next) => ({ next, probability }));
    written.addExactPair(0, 0, R(0), outcomes);
    written.addExactPair(1, 0, R(0), []);
    const { probability } = tabulateLike({ stateCount: 2, discount: R("1/2") }, written);
    expect([...probability]).toEqual([0.7, 0.3]);
  });
});

describe("the gaps Tv − v", () => {
  test.each([
    ["fractions", twoStates, floats(...OPTIMUM)],
    ["subnormals", () => table("1/3", [0, "1e-320", { 0: "1/3" }]), floats("3e-322")],
    ["a discount that underflows", () => table("1e-400", [0, 0, 0]), floats("1e290")],
    ["a forbidden action", () => table("1/2", [0, "1/3", 0], [0, MAX, 0]), floats(1)],
  ])("are held strictly, with %s", (_, make, x) => {
    const model = make();
    const { lows, highs } = gapsOf(model, stepInFloats(model, x), x);
    x.forEach((value, i) => {
      const gap = exactSlack(model, model.firstPair[i], R(value), ratios(...x));
      expectInOrder(lows[i], gap, highs[i], lows[i] + 1e-12 * value + 1e-290);
      expect(lows[i]).toBeLessThan(highs[i]);
    });
  });

  test("are NaN if the best action's sum overflows", () => {
    const row = { 0: "1/5", 1: "2/5", 2: "2/5" };
    const model = table("1e-10", [0, 0, row], [0, "1e300"], [1], [2]);
    const { lows, highs } = gapsOf(
      model,
      stepInFloats(model, floats(MAX, MAX, MAX)),
      floats(0, 0, 0),
    );
    expect([lows[0], highs[0]]).toEqual([NaN, NaN]);
  });
});

describe("a discounted enclosure", () => {
  test.each([
    [twoStates, [0, 2], 4, "16/3", 8 / 3, 1],
    [twoStates, [20, 12], -26, "-4/3", 13, 0],
    [() => table("3/4", [0, 1]), [0], 0, 4, 1, 0],
    [() => table("3/4", [0, 1], [1, 1]), [3, 3], -8, 0, 2, 0],
  ])("has the exact ends, rounded outwards (%#)", (make, guess, low, high, residual, state) => {
    const found = encloseInFloats(make(), floats(...guess));
    expectInOrder(plus(low, "-1e-11"), found.low, low, high, found.high, plus(high, "1e-11"));
    expectInOrder(residual - 1e-11, found.residual, residual);
    expect(found.residualState).toBe(state);
  });

  test.each([
    ["NaN", "1/2", 1, NaN],
    ["an infinity", "1/2", 1, -Infinity],
    ["values near overflow", "1/2", "1e300", 2e300],
    ["ends near overflow", "1/2", "3e299", 0],
    ["a cost past overflow", "1/2", "1e400", 0],
    ["a discount too near 1", `0.${"9".repeat(305)}`, 0, 0],
  ])("is not given for %s", (_, discount, cost, guess) => {
    expect(encloseInFloats(table(discount, [0, cost, 0]), Float64Array.of(guess))).toBeUndefined();
  });
});

describe("a bracket at a discount of 1", () => {
  /** The values are 3, 2 and 0, and the last state rests. */
  const chain = () => table(1, [0, 1, 1], [0, 1, 0], [1, 1, { 1: "1/2", 2: "1/2" }], [2, 0, 2]);
  const [UNDER, OVER] = [
    [2.5, 1.75, 0],
    [4, 2.5, 0],
  ];
  const bracket = (under, over) =>
    encloseTotal(chain(), Float64Array.from(under), Float64Array.from(over));

  test("a true one gives its middle, and a radius that reaches both sides", () => {
    const { centre, low, high, q } = bracket(UNDER, OVER);
    expect([[...centre], q[0]]).toEqual([[3.25, 2.125, 0], 3.125]);
    expectInOrder(-0.76, low, -0.75 - U, 0.75 + U, high, 0.76);
  });

  test.each([
    ["an under one ulp too high", UNDER.with(1, 2 + 4 * U), OVER],
    ["an under that is the optimum", [3, 2, 0], OVER],
    ["an over one ulp too low", UNDER, OVER.with(1, 2 - 2 * U)],
    ["an over that is the optimum", UNDER, [3, 2, 0]],
    ["sides that are swapped", OVER, UNDER],
    ["an under that rests at a subnormal", UNDER.with(2, 5e-324), OVER],
    ["an over that rests at a subnormal", UNDER, OVER.with(2, -5e-324)],
    ["NaN", UNDER.with(0, NaN), OVER],
    ["an infinity", UNDER, OVER.with(0, Infinity)],
    ["sides near overflow", UNDER, [1.2e300, 1e299, 0]],
  ])("%s is refused", (_, under, over) => {
    expect(bracket(under, over)).toBeUndefined();
  });

  test("none is accepted where waiting for ever is free", () => {
    expect(encloseTotal(table(1, [0, 0, 0], [0, 1]), floats(0.5), floats(1.5))).toBeUndefined();
  });
});

describe("comparing two balls", () => {
  const ball = (centre, offset = 0, radius = 0) =>
    floatBounds({ centre: Float64Array.from([centre].flat()), offset, radius });
  // The optimum is −8 ± 1/2 and the other −5 ± 1/4, so the error is 3 ± 3/4.
  const [found, optimal] = [ball(-7, 2, 0.25), ball(-9, 1, 0.5)];

  test("the bounds, the estimate and the optimum count both offsets and radii", () => {
    const result = compareBounds(found, optimal, within(0));
    expectInOrder(
      2.25 - 1e-12,
      result.lower,
      2.25 - 4 * U,
      3.75 + 4 * U,
      result.upper,
      3.75 + 1e-12,
    );
    expect([text(result.estimate(0)), text(result.optimal(0))]).toEqual(["3", "-8"]);
    expect([result.approximate(0), ...result.optimalFloats()]).toEqual([3, -8]);
  });

  test.each([
    ["3.7500001", 0, "pass"],
    [plus(3.75, "-1e-40"), 0, "undecided"],
    [2.25, 0, "undecided"],
    ["2.2499999", 0, "fail"],
    ["1.8750001", 0.25, "pass"],
    [plus(1.875, "-1e-40"), 0.25, "undecided"],
    [0.125, 0.25, "undecided"],
    ["0.1249999", 0.25, "fail"],
    ["1e400", 0, "undecided"],
    [0, "1e400", "undecided"],
  ])("at the tolerance %s + %s·|v*| the verdict is %s", (absolute, relative, verdict) => {
    expect(compareBounds(found, optimal, within(absolute, relative)).verdict).toBe(verdict);
  });

  test.each([
    [ball(1e9), ball(1e9)],
    [ball(0, 1e9), ball(0, 1e9)],
    [ball(1e9), ball(0, 1e9)],
    [ball(0, 1e9), ball(1e9)],
  ])("equal numbers may each be a rounding from what is meant (%#)", (a, b) => {
    expectInOrder(2e9 * U, compareBounds(a, b, within(0)).upper, 1e-4);
  });

  test("the worst state is the first with the largest error, among those that fail if any does", () => {
    const worst = (claim, tolerance) =>
      compareBounds(ball(claim), ball([100, 0, 0, 100]), tolerance).worst;
    expect(worst([101, 3, 3, 102], within(9))).toBe(1);
    expect(worst([109, 2, 3, 109], within(1, 0.5))).toBe(2);
    expect(worst([109, 3, 2, 109], within(1, 0.5))).toBe(1);
  });

  test.each([NaN, Infinity, MAX])("nothing is said of %d", (x) => {
    expect(compareBounds(ball([x, 0]), ball([-MAX, 0]), within(1))).toBeUndefined();
  });

  test.each([
    ["1/2", false, 2, 4, 0.75, 2.25],
    ["1/2", true, 2, 4, -0.25, 2.25],
    ["1/2", true, -4, -2, -2.25, 0.25],
    [1, false, -3, 1, -3.25, 1.25],
  ])("action values carry γ times each end, and their rounding (%#)", (discount, mayStop, ...x) => {
    const [low, high, least, most] = x;
    const step = { q: floats(0, 0), rounding: (pair) => [0.5, 0.25][pair] };
    const ends = steppedBounds({ discount: R(discount), mayStop }, step, low, high).at(1);
    expectInOrder(least - 1e-12, ends[0], least - U, most + U, ends[1], most + 1e-12);
  });

  test("a discount that underflows still carries a share of each end", () => {
    const step = { q: floats(0), rounding: () => 0 };
    const [low, high] = steppedBounds({ discount: R("1e-400") }, step, -1e299, 1e299).at(0);
    expectInOrder(low, "-1e-101", "1e-101", high);
  });
});

describe("judging a claim in doubles", () => {
  const model = twoStates();
  const judged = (parts, guess = OPTIMUM, own = STAYING) =>
    judgeInFloats(question(model, parts), encloseInFloats(model, floats(...guess)), (policy) =>
      own
        ? floatValueBounds(encloseInFloats(underPolicy(model, policy), floats(...own)))
        : undefined,
    );

  test("values, action values and a policy each get their true error", () => {
    const values = claimed("33/7", OPTIMUM[1]);
    const found = judged({
      values,
      q: claimed(...OPTIMAL_Q.with(1, 5)),
      policy: policyOf(model, 1, 0),
    });
    expectAround(found.values, "1/7");
    expectAround(found.q, "2/7");
    expectAround(found.loss, "10/7");
    expect(found).toMatchObject({ optimal: false, suboptimalStates: [0] });
  });

  test("a rough guess gives the middle of its enclosure, and half its width", () => {
    const found = judged({ values: claimed(...OPTIMUM) }, [0, 2]);
    expect(toFloat(found.values.optimal(1))).toBeCloseTo(20 / 3, 9);
    expectInOrder("2/3", found.radius, 0.667);
    expect(found).toMatchObject({ optimal: null, suboptimalStates: [], loss: undefined });
  });

  test("an optimal policy loses nothing, and is not evaluated", () => {
    const asked = question(model, { policy: policyOf(model, 0, 0) });
    const { loss } = judgeInFloats(
      asked,
      encloseInFloats(model, floats(...OPTIMUM)),
      expect.unreachable,
    );
    expect(summary(loss)).toEqual(["pass", "0", "0"]);
    expect([loss.estimate(0), loss.approximate(0), loss.optimal(0)]).toEqual([R(0), 0, R(0)]);
  });

  test("the action values of an evaluation are those of the whole model", () => {
    const own = underPolicy(model, policyOf(model, 1, 0));
    const asked = question(own, { actionTable: model, q: claimed("19/4", ...STAYING) });
    expectAround(judgeInFloats(asked, encloseInFloats(own, floats(...STAYING))).q, 0);
  });

  test("there are no findings if any part is lost", () => {
    expect(judged({ values: claimed("1e400", 0) })).toBeUndefined();
    expect(judged({ q: claimed("1e400", 0, 0) })).toBeUndefined();
    expect(judged({ policy: policyOf(model, 1, 0) }, OPTIMUM, null)).toBeUndefined();
  });

  test.each([
    [0, 2.001, true, []],
    [0, 2, null, []],
    [0, -2, null, []],
    [0, -2.001, false, [0]],
    [1, 2.001, false, [0]],
    [["1/2", "1/2"], 2.001, false, [0]],
    [[1, 0], 2.001, true, []],
  ])(
    "action %j, where the second seems dearer by %d ± 2, is optimal: %s",
    (a, gap, optimal, states) => {
      const rounding = (pair) => [0.25, 0.75, 0][pair];
      const enclosure = { q: floats(1, 1 + gap, -9), rounding, low: 2, high: 4 };
      const found = judgeActionsInFloats(model, enclosure, policyOf(model, a, 0));
      expect(found).toMatchObject({ optimal, suboptimalStates: states });
    },
  );
});

describe("refuting values by their residual", () => {
  const atClaim = { centre: floats(1, -6), low: -2, high: 1, residual: 6, residualState: 1 };

  test("the error is at least half the residual, which must exceed any state's tolerance", () => {
    const least = (...tolerance) => refutingError({ tolerance: within(...tolerance) }, atClaim);
    expectInOrder(2.9999, least("0.9999", 0.25), 3 - 4 * U);
    expect([least(1, 0.25), least(3), least("1e400")]).toEqual([undefined, undefined, undefined]);
  });

  test("it turns an open verdict into a failure, and changes nothing else", () => {
    const refuted = (findings, tolerance = 1) =>
      withRefutation({ tolerance: within(tolerance) }, findings, atClaim);
    const values = { verdict: "undecided", lower: R(0), upper: R(9), worst: 0 };
    expect(refuted({ values }).values).toMatchObject({ verdict: "fail", upper: R(9), worst: 1 });
    expectInOrder(2.9999, refuted({ values }).values.lower, 3);
    expect(refuted({ values }, 3)).toEqual({ values });
    for (const same of [{}, { values: { ...values, verdict: "fail" } }])
      expect(refuted(same)).toBe(same);
  });
});

describe("the residual", () => {
  const nudged = (list, k, by) => claimed(...list.with(k, plus(list[k], by)));

  test.each([
    [{ values: claimed(0, 2) }, "8/3", 1],
    [{ values: claimed(20, 12) }, 13, 0],
    [{ values: claimed(2, 20) }, 9, 1],
    [{ q: claimed(0, 9, 2) }, 6, 0],
    [{ q: claimed(2, 3, 0) }, "13/3", 1],
    [{ values: nudged(OPTIMUM, 1, "6e-40") }, "4e-40", 1],
    [{ q: nudged(OPTIMAL_Q, 1, "-1e-40") }, "1e-40", 0],
  ])("is held by doubles, and found exactly (%#)", (parts, size, state) => {
    const rough = residualOf(question(twoStates(), parts), { solved: false });
    expectAround(rough, size);
    expect(text(rough.lower)).not.toBe(text(rough.upper));
    if (typeof size === "number") expect(rough.state).toBe(state);
    const exact = residualOf(question(twoStates(), parts), { solved: true });
    expect([text(exact.lower), text(exact.upper), exact.state]).toEqual([
      text(R(size)),
      text(R(size)),
      state,
    ]);
  });

  test("past overflow it is exact, and a tie goes to the first state", () => {
    const asked = question(table(0, [0, 1], [1, 0], [2, 0]), {
      values: claimed(0, "1e400", "1e400"),
    });
    const { lower, upper, state } = residualOf(asked, { solved: false });
    expect([text(lower), text(upper), state]).toEqual([text(R("1e400")), text(R("1e400")), 1]);
  });

  test("a policy has none, nor have the action values of an evaluation", () => {
    const q = claimed(...OPTIMAL_Q);
    expect(residualOf(question(twoStates(), {}), { solved: true })).toBeUndefined();
    expect(
      residualOf(question(twoStates(), { q, actionTable: twoStates() }), { solved: true }),
    ).toBeUndefined();
  });
});
