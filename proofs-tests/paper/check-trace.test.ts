// What checkTrace says of each kind of fault. float-runs.test.ts holds its verdicts to a reference.
import {
  checkTrace,
  createMdp,
  forest,
  InputError,
  primalDual,
  toFraction as F,
  toNumber,
  twoStateExample,
} from "exact-mdp";
import { describe, expect, test } from "vitest";
import { primalDualInDoubles } from "../../examples/doubles/primal-dual.js";
import { run, scratch } from "../support/command.js";
import { exchangeModel as swap, model, tieModel } from "../support/models.js";

const LOOSE = { tolerance: 1e-6 };
const inDoubles = (mdp) => [...primalDualInDoubles(mdp.toArrays())];
/** An exact run with every field that is judged, in doubles. */
const rounded = (mdp, options = {}) =>
  Array.from(primalDual(mdp, options), ({ v, J, H, direction, theta, entering, leaving }) => ({
    v: v.map(toNumber),
    J,
    H,
    direction: direction.map(toNumber),
    theta: toNumber(theta),
    entering,
    leaving,
  }));
/** The verdict on the exchange model's run, with step `k` changed. */
const changed = (k, changes, options = LOOSE) => {
  const steps = rounded(swap);
  return checkTrace(swap, steps.with(k - 1, { ...steps[k - 1], ...changes }), options);
};

describe("a failure gives its step, its field, and what was expected and found", () => {
  test.each([
    [
      2,
      { v: [2, 2.5] },
      { state: 1, expected: F(2), found: F(2.5) },
      "v of state 1 is 2.5, and should be 2.",
    ],
    [2, { direction: [NaN, 1] }, { state: 0, found: "NaN" }, "is NaN, and should be 0.5."],
    [2, { theta: 4.000002 }, { pair: [0, 1], expected: F(4) }, "The error of 0.000002 is beyond"],
    [3, { J: [[0, 1]] }, { pair: [0, 0] }, "lacks the pair (0, 0) in J, although its slack is 0."],
    [
      2,
      {
        J: [
          [0, 0],
          [1, 0],
        ],
      },
      { pair: [1, 0] },
      "in J, but its slack is 3, and not 0.",
    ],
    [2, { J: [[0, 7]] }, { pair: [0, 7] }, "the model has no such pair."],
    [3, { H: [[0, 0]] }, { pair: [0, 0], expected: [[0, 1]] }, "has the pair (0, 0) in H"],
    [3, { H: [] }, { pair: [0, 1], found: [] }, "lacks the pair (0, 1) in H"],
    [
      2,
      { leaving: null },
      { expected: [0, 0], found: null },
      "no pair leaves H, where the pair (0, 0) should.",
    ],
    [3, { leaving: [9, 9] }, { expected: null, pair: [9, 9] }, "where no pair should."],
    [
      2,
      { entering: [1, 0] },
      { expected: [0, 1], ratios: { expected: F(4), found: F(6) } },
      "whose ratio is 6. The least is 4, at (0, 1).",
    ],
    [
      2,
      { entering: [0, 0] },
      { ratios: { found: null } },
      "whose rate is 0. Only a pair with a positive rate",
    ],
    [2, { entering: [0, 7] }, { pair: [0, 7] }, "which the model does not have."],
    [
      1,
      { v: [3, 3] },
      { pair: [0, 0], expected: F(2.5), found: F(3) },
      "of state 0, action 0, by 0.5.",
    ],
  ])("step %i with %j", (step, changes, fields, words) => {
    const check = changed(step, changes);
    expect({ ...check }).toMatchObject({
      verdict: "fail",
      step,
      field: Object.keys(changes)[0],
      ...fields,
    });
    expect(check.message).toContain(words);
    expect(check.message).not.toContain("epsilon");
  });

  test("two ratios that an epsilon confuses are both given, however near", () => {
    const near = model("1/2", [0, 0, "1.000000000001", 0], [1, 0, 1, 1]);
    expect(checkTrace(near, inDoubles(near), LOOSE).message).toMatch(
      /whose ratio is 2.000000000002. The least is 2, at \(1, 0\). An epsilon could confuse them: the gap between the ratios is 2e-12;/,
    );
  });

  test("the run must end when the algorithm does, and on its values", () => {
    const steps = rounded(swap);
    const judged = (trace) => ({ ...checkTrace(swap, trace, LOOSE) });
    expect(judged(steps.slice(0, 2))).toMatchObject({
      step: 2,
      field: "end",
      state: 1,
      expected: [1, 0],
      found: null,
    });
    expect(judged([])).toMatchObject({ step: 1, field: "end" });
    expect(judged([...steps, steps[2]])).toMatchObject({
      step: 4,
      field: "end",
      expected: null,
      found: [1, 0],
    });
    expect(judged({ steps, values: [4, 8.1] })).toMatchObject({
      step: 3,
      field: "values",
      state: 1,
    });
    expect(judged({ steps, values: [4, 8.0000001] })).toMatchObject({
      verdict: "pass",
      drift: F("1e-7"),
    });
  });
});

describe("a pass", () => {
  test("allows an error of exactly the tolerance, and a relative one", () => {
    expect(changed(2, { theta: 4.000001 })).toMatchObject({
      verdict: "pass",
      drift: F("1e-6"),
      margin: F(2),
    });
    expect(changed(2, { theta: 4.04 }, { tolerance: 0, relativeTolerance: 0.01 }).verdict).toBe(
      "pass",
    );
    expect(changed(2, { theta: 4.041 }, { tolerance: 0, relativeTolerance: 0.01 }).verdict).toBe(
      "fail",
    );
  });

  test("says what it judged, and what it did not", () => {
    const steps = rounded(swap).map(({ entering }) => ({ entering, Theta: 0 }));
    expect(checkTrace(swap, steps, LOOSE)).toMatchObject({
      message: expect.stringContaining("all 3 steps, in the field entering. The closest"),
      notes: [{ code: "ignored-fields", message: expect.stringContaining('"Theta"') }],
    });
  });

  test("follows any tied pair, and has no margin if every ratio ties", () => {
    const steps = rounded(tieModel, { choose: (tied) => tied.at(-1) });
    expect(checkTrace(tieModel, steps, LOOSE)).toMatchObject({ verdict: "pass", margin: null });
  });

  test("takes positions for named actions, any action for a terminal state, and values in the model's sign", () => {
    const choices = [{ state: "on", action: "go", reward: 1, next: { on: 0.5, off: 0.5 } }];
    const mdp = createMdp({ discount: 0.5, states: ["on", "off"], choices });
    expect(checkTrace(mdp, { steps: inDoubles(mdp), values: [4 / 3, 0] }, LOOSE).verdict).toBe(
      "pass",
    );
  });

  test("takes a start that rounding made infeasible for the default, if that is near", () => {
    const cheap = model("1/2", [0, 0, "1e-20", 0]);
    const from = (v) => checkTrace(cheap, [{ v, entering: [0, 0] }], LOOSE).verdict;
    expect([from([1e-15]), from([1e-5])]).toEqual(["pass", "fail"]);
  });
});

describe("bad input", () => {
  test.each([
    [{ entering: undefined }, /^step 2: there is no field entering/],
    [{ entering: 1 }, /^step 2: entering: expected a pair/],
    [{ v: [1] }, /^step 2: v has 1 entries/],
    [{ direction: [1, null] }, /^step 2: direction\[1\]: expected a finite number/],
    [{ theta: "x" }, /^step 2: theta: /],
    [{ J: 3 }, /^step 2: J: expected a list of pairs/],
  ])("a step with %o is refused, with its place", (changes, message) => {
    expect(() => changed(2, changes)).toThrow(InputError);
    expect(() => changed(2, changes)).toThrow(message);
  });

  test("so are a trace with no steps field, and a bad option", () => {
    expect(() => checkTrace(swap, { values: [4, 8] })).toThrow(/^steps: expected a list/);
    expect(() => checkTrace(swap, [], { tolerance: -1 })).toThrow(/Give one of 0 or more/);
    expect(() => checkTrace(swap, [], { epsilon: 1 })).toThrow(/no option "epsilon"/);
  });

  const trees = forest();
  const fromOne = (step) => ({ ...step, entering: step.entering.map((k) => k + 1) });
  const inRewards = (step) => ({ ...step, v: step.v.map((x) => -x) });
  test.each([
    ["counts its states and actions from 1.", fromOne],
    ["is written in rewards.", inRewards],
    ["is written in rewards.", (step) => ({ ...inRewards(step), theta: -step.theta })],
    [
      "counts its states and actions from 1 and is written in rewards.",
      (step) => fromOne(inRewards(step)),
    ],
  ])("a trace that %s is told so", (words, change) => {
    expect(() => checkTrace(trees, inDoubles(trees).map(change), LOOSE)).toThrow(
      `the trace ${words} Read that way, it follows`,
    );
  });

  test("so is one that counts from 0 where the model counts from 1, but not a wrong one", () => {
    const mdp = model("1/2", [1, 1, 1, 2], [2, 1, 4, 2]);
    expect(() => checkTrace(mdp, inDoubles(mdp), LOOSE)).toThrow(
      /from 0\..* of which the first is \(1, 1\)/,
    );
    const wrong = inDoubles(trees).map(fromOne).reverse();
    expect(checkTrace(trees, wrong, LOOSE)).toMatchObject({ verdict: "fail", step: 1 });
  });
});

describe("without a tolerance", () => {
  const example = twoStateExample();
  const exact = JSON.parse(JSON.stringify([...primalDual(example)]));
  const withTheta = (theta) => exact.with(0, { ...exact[0], theta });

  test("exact steps pass, from the generator or from JSON", () => {
    expect([primalDual(example), exact].map((trace) => checkTrace(example, trace).verdict)).toEqual(
      ["pass", "pass"],
    );
  });

  test("a trace that fails only by rounding is told of the tolerance, which mends it", () => {
    const steps = withTheta(10.000000000000002);
    expect(checkTrace(example, steps)).toMatchObject({
      step: 1,
      message: expect.stringMatching(/--tolerance 1e-6\.$/),
    });
    expect(checkTrace(example, steps, LOOSE).verdict).toBe("pass");
    expect(() => checkTrace(example, inDoubles(example))).toThrow(
      /only some fields, pass `tolerance: 0.000001`/,
    );
  });

  test("a wrong one is not", () => {
    for (const steps of [withTheta(11), exact.with(0, { ...exact[0], minimizers: [] })])
      expect(checkTrace(example, steps)).toMatchObject({
        step: 1,
        message: expect.not.stringContaining("tolerance"),
      });
  });
});

test("the command judges a bare list, and starts from a file", () => {
  const file = scratch();
  const mdp = file("model.json", JSON.stringify(swap));
  const steps = file("steps.json", JSON.stringify([{ entering: [1, 0] }]));
  expect(run(["check", mdp, steps, "--tolerance", "1e-6"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^FAIL: Step 1 takes the pair \(1, 0\), whose ratio is 8/),
  });
  expect(
    run(["check", mdp, file("values.json", '{"values": [4, 8]}'), "--tolerance", "1"]),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("use verify"),
  });
  expect(run(["check", mdp, steps, "--tolerance", "x"]).stderr).toMatch(
    /^exact-mdp: the tolerance/,
  );
  expect(run(["check", mdp, file("list.json", "[4, 8]")]).stderr).toContain(
    "the values of a solution",
  );
  const trace = run([
    "trace",
    mdp,
    "--start",
    file("start.csv", "state,value\n1,5\n0,3\n"),
    "--json",
  ]);
  expect(JSON.parse(trace.stdout).steps[0].v).toEqual(["3", "5"]);
});
