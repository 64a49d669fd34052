import { readFileSync } from "node:fs";
import { checkSolution, forest, InputError, toFraction as F, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { model, raggedMdp } from "../support/models.js";
import { enumerate } from "../support/reference.js";

test("it accepts the optimum, and refutes it once any value moves by 1e-40", () => {
  fc.assert(
    fc.property(raggedMdp, fc.nat(), fc.constantFrom("1e-40", "-1e-40"), (mdp, pick, nudge) => {
      const { values, optimalActions } = enumerate(mdp);
      const policy = optimalActions.map((actions) => actions.at(-1) ?? null);
      expect(checkSolution(mdp, { values, policy, optimalActions })).toEqual({ valid: true });
      const state = pick % values.length;
      expect(
        checkSolution(mdp, { values: values.with(state, values[state].add(F(nudge))) }).valid,
      ).toBe(false);
    }),
  );
});

const tied = model(
  "1/2",
  ["s", "dear", 2, "s"],
  ["s", "a", 1, "s"],
  ["s", "b", 1, "s"],
  ["t", "a", 1, "end"],
);
const values = [2, 1, 0];

test("any tied action is optimal, in any order, and anything goes in a terminal state", () => {
  expect(
    checkSolution(tied, { values, policy: ["b", "a", 7], optimalActions: [["b", "a"], ["a"], []] })
      .valid,
  ).toBe(true);
});

test.each([
  [
    { values: [4, 1, 0] },
    "s",
    `Bellman's equation fails: the value is 4, and the best action, "a", gives 3, a difference of -1`,
  ],
  [
    { values: [1, 1, 0] },
    "s",
    `Bellman's equation fails: the value is 1, and the best action, "a", gives 1.5, a difference of 0.5`,
  ],
  [
    { values: [2, 2, 2] },
    "end",
    "Bellman's equation fails: the value is 2, and a terminal state gives 0, a difference of -2",
  ],
  [
    { values, policy: ["dear", "a", null] },
    "s",
    'the policy takes "dear", and the optimal actions are "a", "b"',
  ],
  [
    { values, policy: ["a", null, null] },
    "t",
    'the policy takes null, and the optimal actions are "a"',
  ],
  [
    { values, optimalActions: [["a"], ["a"], []] },
    "s",
    'the optimal actions are ["a", "b"], not ["a"]',
  ],
  [
    { values, optimalActions: [["a", "a"], ["a"], []] },
    "s",
    'the optimal actions are ["a", "b"], not ["a", "a"]',
  ],
  [
    { values, optimalActions: [["a", "b"], ["a", "b"], []] },
    "t",
    'the optimal actions are ["a"], not ["a", "b"]',
  ],
])("it names the first false state of %j", (solution, state, fault) => {
  expect(checkSolution(tied, solution)).toEqual({
    valid: false,
    state,
    message: `state "${state}": ${fault}.`,
  });
});

test("a float32 is read as the decimal that it prints", () => {
  expect(checkSolution(model(0, [0, 0, 0.1, 0]), { values: Float32Array.of(0.1) }).valid).toBe(
    true,
  );
});

test("the message speaks in rewards where the model does", () => {
  expect(checkSolution(forest({ discount: 0 }), { values: [0, 1, 3] }).message).toMatch(
    /value is 3.* gives 4, a difference of 1/,
  );
});

test("values whose denominators are too unlike to share are checked too", () => {
  const dens = [1n, 2n, 3n, 4n, 5n, 6n].map((k) => 2n ** 1000n + 2n * k + 1n);
  const mdp = model("1/2", ...dens.map((den, i) => [i, 0, `1/${den}`, i]));
  const exact = dens.map((den) => `2/${den}`);
  expect(checkSolution(mdp, { values: exact }).valid).toBe(true);
  expect(checkSolution(mdp, { values: exact.with(4, `2/${dens[4] + 1n}`) }).state).toBe(4);
});

test.each([
  [null, /expected a solution/],
  [{ values: [1, 2], policy: false }, /policy: expected a list/],
  [{}, /values: expected a list/],
  [{ values: [1] }, /values has 1 entries, and the model has 2 states\. Give/],
  [{ values: [1, "x"] }, /values\[1\]/],
  [{ values: [1, 2], policy: [0] }, /policy has 1/],
  [{ values: [1, 2], optimalActions: [[0]] }, /optimalActions has 1/],
  [{ values: ["280/19", "290/19"], optimalActions: [0, 0] }, /list of optimal actions/],
])("%j is malformed, which is not the same as false", (solution, message) => {
  expect(() => checkSolution(twoStateExample(), solution)).toThrow(InputError);
  expect(() => checkSolution(twoStateExample(), solution)).toThrow(message);
});

test("it is short, and imports no solver", () => {
  const source = readFileSync("src/certificate/check-solution.ts", "utf8");
  expect(source.split("\n").length).toBeLessThanOrEqual(150);
  expect(source).not.toMatch(/from "\.\.\/(linear|paper|solve|verify)\//);
});

test("the shortcut on cut values never hides a tie or a better action, however the cuts fall", () => {
  // Values just inside a unit, of either sign, lose the most when they are cut.
  const value = fc
    .tuple(fc.integer({ min: -3, max: 3 }), fc.constantFrom("0", "1e-30", "-1e-30"))
    .map(([units, rest]) => F(`${units}/${2 ** 32}`).add(F(rest)));
  fc.assert(
    fc.property(
      value,
      value,
      fc.constantFrom("0", "1e-40", "-1e-40", "1e-9"),
      (here, there, gap) => {
        const gamma = F("0.999");
        const stay = (v) => v.mul(F(1).sub(gamma));
        const mdp = model(
          gamma,
          [0, "stay", stay(here), 0],
          [0, "go", here.sub(gamma.mul(there)).add(F(gap)), 1],
          [1, "stay", stay(there), 1],
        );
        const optimalActions = [gap === "0" ? ["stay", "go"] : ["stay"], ["stay"]];
        return (
          checkSolution(mdp, { values: [here, there], optimalActions }).valid === (gap !== "-1e-40")
        );
      },
    ),
    { numRuns: 500 },
  );
});

test("under the average, a stored policy must attain the bias as well as the gain", () => {
  // Both actions have the gain 0 and satisfy Bellman's equation, but only leaving collects the 1.
  const mdp = model(1, [0, "wait", 0, 0], [0, "leave", -1, 1], [1, "wait", 0, 1]);
  const check = (action) =>
    checkSolution(
      mdp,
      { gain: [0, 0], values: [-1, 0], policy: [action, "wait"] },
      { average: true },
    );
  expect(check("leave")).toEqual({ valid: true });
  expect(check("wait")).toMatchObject({
    valid: false,
    state: 0,
    message: expect.stringMatching(/loops for ever/),
  });
});
