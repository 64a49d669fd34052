import { createMdp } from "exact-mdp";
import { expect, test } from "vitest";
import { verificationText } from "../../src/report/text/verification.js";
import { examine } from "../../src/verify/verify.js";
import { greedy, iterate, learn } from "../support/float-solvers.js";
import { optimum, random, randomModel } from "./models.js";

const model = randomModel();
const report = (claim, options = {}) =>
  verificationText(examine(createMdp(model), claim, options)).replace(/\s+/g, " ");

test("value iteration that stopped early is given a stopping rule, which works", () => {
  const after = (isDone) => {
    const values = iterate(model, isDone);
    return report({ values, policy: greedy(model, values) });
  };
  const [, threshold] = after((_, done) => done === 5).match(/changes by more than (\S+)\. /);
  expect(after((changes) => changes.every((x) => Math.abs(x) <= threshold))).toMatch(/^PASS/);
});

test("values with no known cause are not assumed to come from value iteration", () => {
  expect(report(optimum(model).map((x) => x + random()))).toContain("If the values come from");
});

test("the answer for another discount is not told to iterate for longer", () => {
  expect(report(optimum({ ...model, discount: 0.5 }))).toMatch(/^FAIL(?!.*value iteration)/);
});

test("a learned table is told how to have its policy judged, and not to iterate for longer", () => {
  const q = learn(model, { random, steps: 200_000, rate: 0.01 });
  expect(report({ q })).toMatch(/^FAIL(?!.*value iteration).*--judge policy/);
  expect(report({ q }, { judge: "policy", policyTolerance: 1 })).toMatch(/^PASS/);
});
