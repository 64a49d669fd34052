import { createMdp, verify } from "exact-mdp";
import { expect, test } from "vitest";
import { verificationPage } from "../../src/report/html/verification.js";
import { verificationText } from "../../src/report/text/verification.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { greedy, iterate, learn } from "../support/float-solvers.js";
import { optimum, random, randomModel } from "./models.js";

const model = randomModel();
const report = (claim, options = {}) =>
  verificationText(verifyInFull(createMdp(model), claim, options)).replace(/\s+/g, " ");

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

// From 0, "go" leads through 1 to the end, which pays 1. States 2 and 3 lead there too, but nothing leads to them.
const corridor = (own) =>
  createMdp({
    ...own,
    discount: 0.5,
    choices: [0, 1, 2, 3].flatMap((state) => [
      { state, action: "quit", reward: 0, stop: 1 },
      {
        state,
        action: "go",
        ...(state === 1 ? { reward: 1, stop: 1 } : { reward: 0, next: { 1: 1 } }),
      },
    ]),
  });
const learned = (...go) => ({ q: go.map((x) => [0, x]) });

test.each([
  [{ start: [0] }, {}, /start, the policy passes.*--from-start --judge policy/],
  [{ start: [2] }, {}, /fails from the model's start too/],
  [{}, {}, /--from STATE --judge policy/],
  [{}, { policyTolerance: 1 }, /\. The policy passes.*pass --judge policy/],
  [{}, { from: 2 }, /every action: 2\..*explore more\.$/],
  [{}, { judge: "policy" }, /^The 2 states where the action is not optimal.*: 2, 3\./],
])(
  "rows that were never updated, in the model %j with %j, get fitting advice",
  (own, options, advice) => {
    expect(verify(corridor(own), learned(0.5, 1, 0, 0), options).diagnoses).toMatchObject([
      { code: "never-updated", message: expect.stringMatching(advice) },
    ]);
  },
);

test("the text, the page and the JSON each keep what was observed apart from what is guessed", () => {
  const mdp = createMdp(model);
  const verification = verifyInFull(mdp, optimum({ ...model, discount: 0.5 }), {});
  const observed = `The values are optimal at a discount of 0.5, but the model's is ${model.discount}.`;
  const guess = "The solver used a default of its own.";
  const advice = "Give it the model's discount.";
  const rerun = "With --discount 0.5, they pass.";
  const message = `${observed} Most likely the solver used a default of its own. ${advice} ${rerun}`;
  expect(verification.result.diagnoses).toEqual([
    { code: "other-discount", message, observed, guess, advice, rerun },
  ]);
  expect(verificationText(verification).replace(/\s+/g, " ")).toContain(
    `Observed: ${observed} [other-discount] Guess: ${guess} Next: ${advice} ${rerun}`,
  );
  expect(verificationPage(mdp, verification)).toMatch(
    /<dt>Observed<\/dt><dd>The values are optimal at [^<]*<\/dd><dt>Guess<\/dt><dd>The solver used/,
  );
});

test.each([
  [-Infinity, /starting value that is never replaced/],
  [Infinity, /division by 0/],
  [NaN, /0 by 0/],
])("a claim with %s is not said to have diverged", (value, advice) => {
  const [found] = verify(createMdp(model), optimum(model).with(2, value)).diagnoses;
  expect(found).toEqual({
    code: "not-finite",
    message: expect.not.stringMatching(/diverge|likely/),
    observed: `The claim has ${value} for state 2.`,
    advice: expect.stringMatching(advice),
  });
});

test("the flags that never-updated advises make the claim pass", () => {
  const options = { fromStart: true, judge: "policy" };
  expect(verify(corridor({ start: [0] }), learned(0.4, 1, 0, 0), options).verdict).toBe("pass");
});

test("one row of zeros is not blamed for a table that is worse elsewhere", () => {
  expect(verify(corridor({}), learned(0.3, 0.1, 0.2, 0)).diagnoses).toEqual([]);
  expect(verify(corridor({}), learned(-1, -1, -1, 0), { judge: "policy" }).diagnoses).toEqual([]);
});
