import { audit } from "exact-mdp/audit";
import { describe, expect, test } from "vitest";
import { modelsOf, SUITES } from "../../src/audit/suites.js";
import { solve } from "exact-mdp";
import { mdpOf } from "../../src/audit/trial.js";
import { argmax, improve } from "../support/float-solvers.js";
import { policyIteration32, valueIteration32 } from "./float32-solvers.js";

const numbers = ({ P, R, discount, tolerance }) => [P, R, discount, tolerance].flat(3);
const SCOPES = [
  [{ minStates: 5 }, (m) => m.R.length >= 5],
  [{ maxStates: 2 }, (m) => m.R.length <= 2],
  [{ maxDiscount: 0.3 }, (m) => m.discount <= 0.3],
  [{ nonNegative: true }, (m) => m.R.flat().every((reward) => reward >= 0)],
  [{ float32: true, tolerance: 0.001 }, (m) => numbers(m).every((x) => Math.fround(x) === x)],
];

describe.each(SCOPES)("under %j", (scope, keepsTo) => {
  test("every model keeps to the scope, shrunk ones too, and the report states it", async () => {
    const sent = [];
    const myopic = (model) => sent.push(model) && { policy: model.R.map(argmax) };
    const report = await audit(myopic, { ...scope, runs: 5 });
    expect(sent.length).toBeGreaterThan(45);
    expect(sent.filter((model) => !keepsTo(model))).toEqual([]);
    expect(scope).toMatchObject(report.scope);
    expect(Object.keys(report.scope)).toHaveLength(1);
  });

  test("the suites that run by name keep to it, with rows that sum to 1 and a finite answer", () => {
    const fits = ({ name }) => !(scope.maxDiscount && ["undiscounted", "average"].includes(name));
    for (const suite of SUITES.filter(({ byName }) => byName).filter(fits)) {
      for (const model of modelsOf(suite, 1, 8, 0.001, scope)) {
        expect(keepsTo(model)).toBe(true);
        expect(model.P.flat().every((row) => row.reduce((a, b) => a + b) === 1)).toBe(true);
        if (suite.name === "undiscounted")
          expect(solve(mdpOf(model)).values).toHaveLength(model.R.length);
      }
    }
  });
});

test("a solver that needs all four limits fails without them, and passes with them", async () => {
  const narrow = (m) =>
    SCOPES.slice(2, 4).every(([, has]) => has(m)) && m.R.length === 3
      ? improve(m)
      : m.R.map(() => 0);
  const scope = { minStates: 3, maxStates: 3, maxDiscount: 0.3, nonNegative: true };
  expect((await audit(narrow, { runs: 4 })).verdict).toBe("fail");
  expect((await audit(narrow, { runs: 4, ...scope })).verdict).toBe("pass");
});

test.each([
  [{ minStates: 4, maxStates: 3 }, /at most 3/],
  [{ minStates: 101 }, /at most 100/],
  [{ maxStates: 0 }, /largest number of states/],
  [{ maxDiscount: 1.5 }, /from 0 to 1/],
  [{ float32: "yes" }, /Use one of true, false/],
  [{ maxDiscount: 0.9, suite: "average" }, /need a discount of 1/],
])("%j is refused", async (options, message) => {
  await expect(audit((m) => improve(m), options)).rejects.toThrow(message);
});

test.each([policyIteration32, valueIteration32])(
  "a sound float32 solver passes only with float32: %o",
  async (solver) => {
    expect((await audit(solver, { runs: 10, float32: true })).verdict).toBe("pass");
    expect((await audit(solver, { runs: 2, suite: "large" })).verdict).toBe("fail");
  },
);

test.each([
  ["stops on a small change", (m) => valueIteration32(m, m.tolerance)],
  ["blurs near-ties", (m) => policyIteration32(m, 10 * m.tolerance)],
])("a float32 solver that %s fails, on a model that a sound one gets right", async (_, solver) => {
  const { verdict, counterexamples } = await audit(solver, { runs: 10, float32: true });
  expect(verdict).toBe("fail");
  for (const { model } of counterexamples) {
    const [single, double] = [policyIteration32(model).values, improve(model).values];
    single.forEach((x, i) => expect(Math.abs(x - double[i])).toBeLessThan(model.tolerance));
  }
});
