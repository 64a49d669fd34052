// The bounds on the gain, and the level pairs of a bracket at a discount of 1, called directly.
import { describe, expect, test } from "vitest";
import { averageJudge, encloseGain } from "../../src/certificate/average-bounds.js";
import { encloseTotal } from "../../src/certificate/total-enclosure.js";
import {
  claimed,
  expectAround,
  expectInOrder,
  floats,
  policyOf,
  question,
  table,
} from "./tables.js";

const U = 2 ** -53;

describe("the gain", () => {
  /** Going round costs 2 a step, with relative values 0 and 1. Staying in the first state costs 5. */
  const ring = () => table(1, [0, 1, 1], [0, 5, 0], [1, 3, 0]);
  const H = floats(0, 1);
  const judged = (parts, h = H, ofPolicy = h, on = ring()) =>
    averageJudge(question(on, parts))(h, ofPolicy);

  test.each([
    [[0, 1], 2, 2],
    [[0, 0], 1, 3],
    [[0, 10], -7, 5],
  ])("at h = %j it lies between %d and %d", (h, least, most) => {
    const [low, high] = encloseGain(ring(), floats(...h)).at(1);
    expectInOrder(least - 1e-11, low, least - 8 * U, most + 8 * U, high, most + 1e-11);
  });

  test("a constant added to h widens the bounds by what it does to the rounding", () => {
    const [low, high] = encloseGain(ring(), floats(2 ** 60, 2 ** 60)).at(0);
    expectInOrder(low, 1, 3, high);
  });

  test.each([1, -1])("a row that stops keeps 0 within the bounds, beside a cost of %d", (cost) => {
    const [low, high] = encloseGain(table(1, [0, cost, { 0: "1/2" }]), floats(0)).at(0);
    expectInOrder(low, Math.min(cost, 0), Math.max(cost, 0), high);
  });

  test.each([NaN, Infinity, -1.7e308])("a guess of %d proves nothing", (x) => {
    const h = Float64Array.of(0, x);
    expect(judged({ gain: claimed(2, 2) }, h)).toBeUndefined();
    expect(judged({ policy: policyOf(ring(), 0, 0) }, H, h)).toBeUndefined();
  });

  test("a claim too large for doubles is left to exact arithmetic", () => {
    expect(judged({ gain: claimed("1e400", 2) })).toBeUndefined();
    expect(judged({ values: claimed("1e400", 2) })).toBeUndefined();
  });

  test.each(["1e308", "-1e308"])("a gain of %s is too near overflow for a ball", (cost) => {
    expect(encloseGain(table(1, [0, cost, 0]), floats(0))).toBeUndefined();
  });

  test("a guess that is one short is refused", () => {
    expect(() => encloseGain(ring(), floats(0))).toThrow("1 entries for 2 states");
  });

  test.each([
    ["2.00000099999", H, "pass"],
    ["2.00000100001", H, "fail"],
    ["2", floats(0, 0), "undecided"],
    ["2.5", floats(0, 0), "undecided"],
  ])("a claim of %s, by the guess %j, is %s", (gain, h, verdict) => {
    expect(judged({ gain: claimed(2, gain) }, h).gain.verdict).toBe(verdict);
  });

  test("relative values are judged by their own residual, and not by the guess", () => {
    const { values, optimum, radius } = judged({ values: claimed(7, "8.25") });
    expectAround(values, "1/4");
    expect(values.verdict).toBe("fail");
    expect([...values.optimalFloats()].map((x) => x.toFixed(9))).toEqual([
      "7.250000000",
      "8.000000000",
    ]);
    expectInOrder(7.24, values.optimal(0), 7.26);
    expectInOrder(1.99, optimum.at(0)[0], 2, optimum.at(0)[1], 2.01);
    expectInOrder(U, radius, 1e-12);
    expect(judged({ values: claimed(7, 8) }).values.verdict).toBe("pass");
  });

  test("a policy is refuted by the bounds of its own gain, and is never called optimal", () => {
    const staying = { policy: policyOf(ring(), 1, 0) };
    const found = judged(staying, H, floats(0, -2));
    expectAround(found.loss, 3);
    expect(found).toMatchObject({ loss: { verdict: "fail" }, suboptimalStates: [] });
    const open = { optimal: null, suboptimalStates: [] };
    expect(judged(staying)).toMatchObject({ ...open, loss: { verdict: "undecided" } });
    expect(judged({ policy: policyOf(ring(), 0, 0) })).toMatchObject({
      ...open,
      loss: { verdict: "pass" },
    });
  });

  test.each([
    ["two loops", [1, "1e-20", 1]],
    ["a loop and a stop", [1, 0, {}]],
  ])("relative values are not judged with %s, whose gains may differ unseen", (_, last) => {
    const two = table(1, [0, 0, 1], [0, 1, 0], last);
    expect(averageJudge(question(two, { values: claimed(0, 0) }))).toBeUndefined();
    expect(averageJudge(question(two, { gain: claimed(0, 0) }))).toBeDefined();
  });
});

describe("a bracket with level values", () => {
  /** State 0 can leave at a cost of `exit`, or drift to state 1, which can only leave or drift back. */
  const drifting = ({
    cost = 0,
    back = { 0: "1/2", 2: "1/2" },
    exit = -1,
    drift = { 1: 1 },
  } = {}) => table(1, [0, exit], [0, cost, drift], [1, 0, back], [2, exit]);
  const bracket = (on, under) => encloseTotal(on, floats(...under), floats(9, 20, 9));
  const LEVEL = [-2, -2, -2];

  test("a loop that pays may stand beside the level pairs", () => {
    const paying = table(1, [0, -1], [0, 0, 1], [1, -1], [1, 1, 1]);
    expect(encloseTotal(paying, floats(-2, -2), floats(9, 9))).toBeDefined();
  });

  test("a free pair that leads to no lower value needs no margin", () => {
    expect(bracket(drifting(), LEVEL)).toBeDefined();
  });

  test.each([
    ["a successor one ulp lower", drifting(), LEVEL.with(2, -2 - 4 * U)],
    ["a pair that pays next to nothing", drifting({ cost: "-1e-40" }), LEVEL],
    ["a pair that pays a subnormal", drifting({ cost: "-1e-330" }), LEVEL],
    [
      "a pair that can stop, below its value",
      drifting({ exit: 3, drift: { 1: "1/2" } }),
      [2, 2, 2],
    ],
    ["level pairs that can go round for ever", drifting({ back: 0 }), LEVEL],
    ["a successor that is NaN", drifting(), LEVEL.with(2, NaN)],
  ])("%s is refused", (_, on, under) => {
    expect(encloseTotal(on, Float64Array.from(under), floats(9, 20, 9))).toBeUndefined();
  });
});
