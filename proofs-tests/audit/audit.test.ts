import { audit } from "exact-mdp/audit";
import { expect, test } from "vitest";
import { modelsOf, SUITES } from "../../src/audit/suites.js";
import { argmax, fixedPoint, greedy, improve, iterate } from "../support/float-solvers.js";

const largest = (changes) => Math.max(...changes.map(Math.abs));
const span = (changes) => Math.max(...changes) - Math.min(...changes);
const withPolicy = (model, values) => ({ values, policy: greedy(model, values) });
const changed = (model, change) => ({
  ...model,
  R: model.R.map((row, i) => row.map((r, u) => change(r, i, u))),
});
const total = (report, field) => report.suites.reduce((sum, suite) => sum + suite[field], 0);

test.each([1, 2])("policy iteration in doubles passes with seed %i", async (seed) => {
  const report = await audit((model) => improve(model), { seed });
  expect(report).toMatchObject({
    verdict: "pass",
    counterexamples: [],
    judged: ["values", "policy"],
  });
  expect(total(report, "passed")).toBeGreaterThanOrEqual(500);
});

test("soundly stopped value iteration passes", async () => {
  const sound = (model) => {
    const { tolerance, discount } = model;
    return withPolicy(
      model,
      iterate(model, (changes) => 2 * discount * largest(changes) <= tolerance * (1 - discount)),
    );
  };
  const report = await audit(async (model) => sound(model), { runs: 12, seed: 3, timeout: 100 });
  expect(report.verdict).toBe("pass");
});

test("every row that is sent sums to exactly 1", () => {
  for (const suite of SUITES)
    for (const { P } of modelsOf(suite, 1, 5, 1e-6))
      expect(new Set(P.flat().map((row) => row.reduce((a, b) => a + b)))).toEqual(new Set([1]));
});

const crash = () => {
  throw new RangeError("no");
};

// Each has its outcome, and the fewest states that show it.
test.each([
  ["a cap of 250 sweeps", "fail", 1, (m) => iterate(m, (_, sweeps) => sweeps === 250)],
  [
    "a stop on a small change",
    "fail",
    1,
    (m) => iterate(m, (changes) => largest(changes) < m.tolerance),
  ],
  ["a stop on the span", "fail", 1, (m) => iterate(m, (changes) => span(changes) < 1e-2)],
  ["a maximum that starts at 0", "fail", 1, (m) => improve(m).values.map((x) => Math.max(x, 0))],
  ["float32", "fail", 1, (m) => improve(m).values.map(Math.fround)],
  ["blurred ties", "fail", 1, (m) => improve(m, { blur: 1e-5 })],
  ["two rounds of improvement", "fail", 3, (m) => improve(m, { rounds: 2 })],
  ["a myopic policy", "fail", 2, (m) => ({ policy: m.R.map(argmax) })],
  ["minimising", "fail", 1, (m) => ({ policy: improve(changed(m, (r) => -r)).policy })],
  [
    "transposing square rewards",
    "fail",
    2,
    (m) => improve(m.R.length === m.P.length ? changed(m, (_, i, u) => m.R[u][i]) : m),
  ],
  [
    "absorbing states worth 0",
    "fail",
    1,
    (m) => improve(changed(m, (r, i) => (m.P.every((rows) => rows[i][i] === 1) ? 0 : r))),
  ],
  ["a crash on one state", "crash", 1, (m) => (m.R.length === 1 ? crash() : improve(m))],
  ["a crash past 16 states", "crash", 17, (m) => (m.R.length > 16 ? crash() : improve(m))],
])("%s is caught, and shrunk", async (_, outcome, fewest, solver) => {
  const { verdict, counterexamples } = await audit(solver);
  expect([verdict, counterexamples[0].outcome]).toEqual(["fail", outcome]);
  expect(counterexamples[0].model.R.length).toBeLessThanOrEqual(fewest + 1);
  if (outcome === "fail") expect(counterexamples[0].verification.verdict).toBe("fail");
});

test("the cause comes from the failures before shrinking", async () => {
  const { diagnoses } = await audit((m) => iterate(m, (_, sweeps) => sweeps === 20), { runs: 6 });
  expect(diagnoses.map(({ code }) => code)).toEqual(["stopped-early"]);
});

test.each([
  ["on every sweep", (m) => fixedPoint(m, { choose: (q) => Math.max(0, ...q) })],
  ["at the end", (m) => improve(m).values.map((x) => Math.max(x, 0))],
])(
  "a maximum that starts at 0 %s is not taken for a table that was never updated",
  async (_, solver) => {
    const { diagnoses } = await audit(solver, { suite: "negative-and-zero", runs: 12 });
    expect(diagnoses.map(({ code }) => code)).toEqual(["other-backup"]);
  },
);

test("skipped models are counted, and skipping them all is an error", async () => {
  const report = await audit((m) => (m.R.length === 1 ? { skip: "too small" } : improve(m)), {
    suite: "smallest",
  });
  expect([report.verdict, total(report, "skipped") > 0]).toEqual(["pass", true]);
  await expect(audit(() => ({ skip: "no" }), { runs: 1 })).rejects.toThrow(/skip/);
});
