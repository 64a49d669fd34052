import { forest, InputError, solve, twoStateExample, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { model } from "../support/models.js";

const example = twoStateExample();
const right = [280 / 19, 290 / 19];

describe.each(["exact", "bounds"])("with method %s", (method) => {
  test("a passing claim gets no diagnosis, although one would fit", () => {
    expect(verify(model(0.5, [0, 0, 0, 0]), [0], { method })).toMatchObject({
      verdict: "pass",
      diagnoses: [],
    });
  });

  test("right values do not excuse a worthless policy", () => {
    const mdp = model("0.999999999", [0, "dawdle", 0, 0], [0, "go", -1, 1]);
    expect(
      verify(mdp, { values: [-1, 0], policy: ["dawdle", "anything"] }, { method }),
    ).toMatchObject({
      verdict: "fail",
      values: { verdict: "pass" },
      policy: { verdict: "fail", optimal: false, worstState: 0 },
    });
  });

  test("a policy within tolerance passes without being optimal", () => {
    const mdp = model(0.5, [0, 0, 1, 0], [0, 1, "1.00000001", 0]);
    expect(verify(mdp, { policy: [1] }, { method })).toMatchObject({
      verdict: "pass",
      values: null,
      policy: { optimal: false, suboptimalStates: [0] },
    });
  });

  test("a randomised policy is optimal only if every action that it can take is", () => {
    const mdp = model(0.5, [0, 0, 1, 0], [0, 1, 1, 0], [0, 2, 2, 0]);
    expect(verify(mdp, { policy: [[0.5, 0.5, 0]] }, { method }).verdict).toBe("pass");
    expect(verify(mdp, { policy: [[0.5, 0.4, 0.1]] }, { method }).policy).toMatchObject({
      verdict: "fail",
      suboptimalStates: [0],
    });
  });

  test("a Q table is judged by its entries and by its greedy policy", () => {
    const mdp = model(0.5, [0, "a", 1, 0], [0, "b", "1.0000001", 0], [1, "b", 0, 2]);
    const judged = (q) => verify(mdp, { q }, { method, tolerance: 1e-3 });
    expect(
      judged([
        [2, 2.0001],
        [Infinity, 0],
        [5, 5],
      ]),
    ).toMatchObject({ verdict: "pass", policy: { optimal: true } });
    expect(judged({ 0: { a: 2.0001, b: 2 }, 1: [0] })).toMatchObject({
      verdict: "pass",
      policy: { optimal: false },
    });
    expect(judged([[2, 3], [0], []]).values).toMatchObject({
      verdict: "fail",
      worstState: 0,
      worstAction: "b",
    });
  });
});

test("the worst state is one that fails, even if another has a larger error", () => {
  const mdp = model(0, [0, 0, 1e6, 0], [1, 0, 1, 1]);
  expect(verify(mdp, [1e6 + 10, 2], { relativeTolerance: 1e-3 }).values.worstState).toBe(1);
});

test("a diverged solver fails, and its policy is still judged", () => {
  for (const bad of [NaN, -Infinity, "inf", "nan"]) {
    expect(verify(example, { values: [1, bad], policy: [0, 0] })).toMatchObject({
      verdict: "fail",
      values: { error: null, worstState: 1 },
      policy: { verdict: "pass" },
    });
  }
});

test("claims come as lists, typed arrays, keys, other names and solutions", () => {
  const claims = [
    right,
    Float64Array.from(right),
    { V: right, sigma: [0, 0] },
    { v: { 1: right[1], 0: right[0] } },
    { states: [1, 0], values: right.toReversed() },
  ];
  for (const claim of claims) expect(verify(example, claim).verdict).toBe("pass");
  expect(verify(example, solve(example), { tolerance: 0 }).values.error.upper.n).toBe(0n);
  expect(
    verify(forest(), Float32Array.of(74.6496, 78.1056, 82.1056), { tolerance: 0 }).verdict,
  ).toBe("pass");
});

test.each([
  [{ values: [1, 2, 3] }, /3 entries for 2 states/],
  [{ values: { 0: 1 } }, /state 1 is missing/],
  [{ values: { 0: 1, 2: 1 } }, /no state 2/],
  [{ values: [1, null] }, /state 1: expected a finite number/],
  [{ values: right, V: right }, /both values and V/],
  [{ policy: [0, 2] }, /state 1 has the actions 0, 1/],
  [{ q: [[1, 2], [1]] }, /state 1: found 1 entry/],
  [{}, /not a claim/],
  [{ actions: [1, 0], policy: [0, 0] }, /model's order/],
  [{ states: { 1: 0 }, values: right }, /list of labels/],
  [undefined, /expected an object/],
])("%j is bad input", (claim, message) => {
  expect(() => verify(example, claim)).toThrow(InputError);
  expect(() => verify(example, claim)).toThrow(message);
});

test("a negative tolerance is bad input", () => {
  expect(() => verify(example, right, { tolerance: -1 })).toThrow(/tolerance is -1/);
});

test("a diverged solver fails even if its policy cannot be read", () => {
  expect(verify(example, { values: [NaN, NaN], policy: [[NaN, NaN], -1] })).toMatchObject({
    verdict: "fail",
    policy: null,
  });
});

test("a key in another spelling is judged, and any other key is noted", () => {
  const result = verify(example, { Value: [99, 99], policy: [0, 0], seconds: 3 });
  expect([result.verdict, result.notes]).toEqual([
    "fail",
    [{ code: "ignored-fields", message: expect.stringContaining("seconds") }],
  ]);
});

test("a terminal state may be left out of keyed values", () => {
  expect(verify(model(0.5, ["go", 0, 3, "end"]), { values: { go: 3 } }).verdict).toBe("pass");
});

test("under the opposite objective, a Q table has another greedy policy", () => {
  const mdp = model(0, [0, 0, 0, 0], [0, 1, 1.5, 0]);
  expect(verify(mdp, { q: [[0.9, 0.6]] }, { tolerance: 1 })).toMatchObject({
    verdict: "fail",
    diagnoses: [],
  });
});

test.each([1e-3, null, { tol: 1e-3 }, { maxIterations: null }, { onProgress: 1 }])(
  "the options %j are refused, not dropped",
  (options) => {
    expect(() => verify(example, right, options)).toThrow(InputError);
  },
);
