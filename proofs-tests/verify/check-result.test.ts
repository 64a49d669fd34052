import { solve, toFraction as F, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { traceOf as runOf } from "../../src/paper-api/trace.js";
import { valuesJson, traceJson } from "../../src/report/json.js";
import { checkResult } from "../../src/verify/check-result.js";
import { exchangeModel, model, raggedMdp, tieModel } from "../support/models.js";

const stored = (pieces) => JSON.parse([...pieces].join(""));
const traceOf = (mdp, options) => stored(traceJson(mdp, runOf(mdp, options)));
const check = (mdp, result) => checkResult(mdp, new Map(Object.entries(result)));
const nudged = (text) => F(text).add(F("1e-40")).toFraction();

test("every true solution passes, and fails once a number or an action changes", () => {
  fc.assert(
    fc.property(raggedMdp, fc.nat(), (mdp, pick) => {
      const solution = stored(valuesJson(solve(mdp)));
      const i = pick % mdp.states.length;
      const changed = (key, value) =>
        check(mdp, { ...solution, [key]: solution[key].with(i, value) });
      expect(check(mdp, solution)).toMatchObject({ verdict: "pass", kind: "solution" });
      expect(changed("values", nudged(solution.values[i])).verdict).toBe("fail");
      expect(changed("decimals", nudged(solution.decimals[i]))).toMatchObject({
        verdict: "fail",
        state: i,
      });
      expect(changed("states", 9)).toMatchObject({ verdict: "fail", state: i });
      expect(changed("optimalActions", [...solution.optimalActions[i], 9])).toMatchObject({
        verdict: "fail",
        state: i,
      });
      for (const action of solution.policy[i] === null ? [] : mdp.actions) {
        expect(changed("policy", action).verdict).toBe(
          solution.optimalActions[i].includes(action) ? "pass" : "fail",
        );
      }
    }),
  );
});

test("every true trace passes, and fails at the very step where anything changes", () => {
  fc.assert(
    fc.property(raggedMdp, fc.nat(), fc.nat(), (mdp, pickStep, pickState) => {
      const trace = traceOf(mdp);
      const [k, i] = [pickStep % trace.steps.length, pickState % mdp.states.length];
      const step = trace.steps[k];
      expect(check(mdp, trace)).toMatchObject({ verdict: "pass", kind: "trace" });
      const changes = [
        { v: step.v.with(i, nudged(step.v[i])) },
        { direction: step.direction.with(i, nudged(step.direction[i])) },
        { theta: nudged(step.theta) },
        { J: step.J.length > 0 ? step.J.slice(1) : [step.entering] },
        { H: step.H.length > 0 ? step.H.slice(1) : [step.entering] },
        { minimizers: step.minimizers.slice(1) },
        {
          entering: [
            step.entering[0],
            (step.minimizers.findLast(([s]) => s === step.entering[0])[1] ?? 0) + 1,
          ],
        },
        { leaving: step.leaving ? null : step.entering },
        { lemmas: { ...step.lemmas, 5: "degenerate" } },
      ];
      for (const change of changes) {
        const found = check(mdp, { ...trace, steps: trace.steps.with(k, { ...step, ...change }) });
        // Another first v can be a true start. The second step then does not follow from it.
        const isStart = k === 0 && "v" in change && found.message.includes("v is not the last v");
        expect(found).toMatchObject({ verdict: "fail", step: isStart ? 2 : k + 1 });
      }
      expect(check(mdp, { ...trace, steps: trace.steps.toSpliced(k, 1) }).verdict).toBe("fail");
      expect(check(mdp, { ...trace, steps: [...trace.steps, trace.steps.at(-1)] }).verdict).toBe(
        "fail",
      );
      expect(
        check(mdp, { ...trace, values: trace.values.with(i, nudged(trace.values[i])) }).verdict,
      ).toBe("fail");
    }),
  );
});

test("any tied minimiser may enter, and either start may be used", () => {
  const both = [
    [0, 0],
    [1, 0],
  ];
  const steps = [
    {
      v: [0, 0],
      J: [],
      H: [],
      direction: [1, 1],
      theta: 10,
      minimizers: both,
      entering: [1, 0],
      leaving: null,
    },
    {
      v: [10, 10],
      J: both,
      H: [[1, 0]],
      direction: [1, "9/10"],
      theta: 0,
      minimizers: [[0, 0]],
      entering: [0, 0],
      leaving: null,
    },
  ];
  expect(check(tieModel, { steps, values: [10, 10] }).verdict).toBe("pass");
  const free = model(0.9, [0, 0, 0, 1], [1, 0, 2, 0]);
  for (const start of ["auto", "zero"])
    expect(check(free, traceOf(free, { start })).verdict).toBe("pass");
});

test.each([
  ["H is not empty at the start", (steps) => steps.slice(1)],
  ["a state still outside G", (steps) => steps.slice(0, 2)],
  ["no steps", () => []],
  ["v is not feasible", (steps) => steps.with(0, { ...steps[0], v: [3, 3], theta: -1 })],
  ["θ is shorter", (steps) => steps.with(0, { ...steps[0], v: [0, 1] })],
])("a run of true steps is false when %s", (message, change) => {
  expect(check(exchangeModel, { steps: change(traceOf(exchangeModel).steps) })).toMatchObject({
    lemma: "invariants",
    step: expect.any(Number),
    message: expect.stringContaining(message),
  });
});

test("a trace may not begin with a pair in H, although all else about it is true", () => {
  // Pair (0, 0) is tight at v = 0, so the first step only puts it in H, and leaves v where it is.
  const free = model(0.9, [0, 0, 0, 1], [1, 0, 2, 0]);
  const [first, second] = traceOf(free, { start: "zero" }).steps;
  expect(second.v).toEqual(first.v);
  expect(check(free, { steps: [first, second] }).verdict).toBe("pass");
  expect(check(free, { steps: [second] })).toMatchObject({
    verdict: "fail",
    step: 1,
    message: expect.stringContaining("H is not empty at the start"),
  });
});

test("a trace may start from any feasible v", () => {
  for (const start of [
    [1, 1],
    [0, 1],
    [4, 8],
  ])
    expect(check(exchangeModel, traceOf(exchangeModel, { start })).verdict).toBe("pass");
});

test("a replay keeps each step's error and gap for the page, up to the wrong step", () => {
  const steps = [
    { entering: [0, 0] },
    { entering: [0, 1], theta: 4.5 },
    { entering: [1, 0], theta: 2 },
  ];
  const historyAt = (tolerance) =>
    checkResult(exchangeModel, new Map([["steps", steps]]), { tolerance }).history;
  expect(historyAt(1)).toMatchObject({ errors: [0, 0.5, 0], gaps: [2, 2, null], steps: 3 });
  expect(historyAt(0.1)).toMatchObject({ errors: [0, 0.5], gaps: [2, 2], steps: 3 });
});

test("decimals may be cut, rounded or doubles", () => {
  const withDecimals = (decimals) =>
    check(twoStateExample(), { values: ["280/19", "290/19"], decimals }).verdict;
  expect(withDecimals(["14.736", 290 / 19])).toBe("pass");
  for (const wrong of ["15.25", "16", " 15.000", "0e9", "-15"])
    expect(withDecimals(["15", wrong])).toBe("fail");
});

test("a trace of other states is false", () => {
  expect(check(tieModel, { ...traceOf(tieModel), states: [0, "y"] })).toMatchObject({
    verdict: "fail",
    kind: "trace",
    state: 1,
  });
});

test("a trace's values are optional, and a malformed step is named", () => {
  const { steps } = traceOf(exchangeModel);
  expect(check(exchangeModel, { steps }).verdict).toBe("pass");
  expect(check(exchangeModel, { steps, values: [4, 9] }).message).toMatch(
    /the values are not the point/,
  );
  expect(() => check(exchangeModel, { steps, values: [4] })).toThrow(/^values has 1/);
  expect(() => check(exchangeModel, { steps: steps.with(1, { ...steps[1], lemmas: 5 }) })).toThrow(
    /^step 2: lemmas: .* outcomes/,
  );
});
