import {
  checkSolution,
  createMdp,
  forest,
  solveHorizon,
  toFraction as F,
  toNumber,
  verify,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { raggedMdp } from "../support/models.js";
import { backup, least, plain, signed, texts } from "../support/reference.js";

test("each stage is one plain backup of the next, and bounds hold the true error", () => {
  fc.assert(
    fc.property(
      raggedMdp,
      fc.integer({ min: 1, max: 5 }),
      fc.boolean(),
      (drawn, horizon, undiscounted) => {
        const mdp = undiscounted ? createMdp({ ...drawn.toJSON(), discount: 1 }) : drawn;
        const terminalValues = plain(mdp).map(([{ action }], i) => F(action === null ? 0 : i - 2));
        const options = { horizon, terminalValues };
        const solution = solveHorizon(mdp, options);
        let v = signed(mdp, terminalValues);
        for (const stage of solution.stages.toReversed()) {
          v = plain(mdp).map((own) => least(own.map((choice) => backup(mdp, choice, v))));
          expect(texts(stage.values)).toEqual(texts(signed(mdp, v)));
        }
        expect(checkSolution(mdp, solution, options).valid).toBe(true);
        const values = solution.values.map((x) => x.add(F("1/3")));
        const { lower, upper } = verify(mdp, { values }, { ...options, method: "bounds" }).values
          .error;
        expect([lower.lte(F("1/3")), upper.gte(F("1/3"))]).toEqual([true, true]);
      },
    ),
  );
});

describe.each(["exact", "bounds"])("with method %s", (method) => {
  const { stages } = solveHorizon(forest(), 5);
  const values = [...stages.map((stage) => stage.values.map(toNumber)), [0, 0, 0]];
  const policy = stages.map((stage) => stage.policy);
  const flipped = (table) => table[0].map((_, i) => table.map((row) => row[i]));
  const judged = (claim) => verify(forest(), claim, { horizon: 5, method });

  test("tables by stage are read in either order of axes", () => {
    for (const claim of [
      { values, policy },
      { values: values.slice(0, 5) },
      { values: flipped(values), policy: flipped(policy) },
    ])
      expect(judged(claim)).toMatchObject({ verdict: "pass", criterion: "horizon" });
  });

  test("the worst stage is named, and a policy that does not change by stage loses", () => {
    expect(judged({ values: values.with(3, values[3].with(1, 9)) }).values).toMatchObject({
      verdict: "fail",
      worstStage: 3,
      worstState: 1,
    });
    expect(judged({ policy: Array(5).fill(policy[0]) }).policy.verdict).toBe("fail");
  });
});

test("a long horizon is verified without its fractions", () => {
  const judged = (last) => verify(forest(), [74.6496, 78.1056, last], { horizon: 100_000 });
  expect([judged(82.1056), judged(82.1057)]).toMatchObject([
    { verdict: "pass", method: "bounds" },
    { verdict: "fail", method: "bounds" },
  ]);
});
