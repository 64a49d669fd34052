import {
  checkSolution,
  createMdp,
  evaluatePolicy,
  InputError,
  solve,
  solveAverage,
  toFraction as F,
  verify,
} from "exact-mdp";
import { arbitraryDegenerateMdp, arbitraryEpisodicMdp, arbitraryMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkGainAndBias } from "../../src/certificate/gain-and-bias.js";
import { modelOf } from "../../src/model/mdp.js";
import { model } from "../support/models.js";
import { enumerate, texts, valuesOf } from "../support/reference.js";

// Near 1, v = g/(1 − γ) + h + O(1 − γ). So trying every policy there gives the best gain, then bias.
const GAP = F("1e-40");
const nearOne = (mdp) => createMdp({ ...mdp.toJSON(), discount: F(1).sub(GAP) });
const expectNear = (xs, ys) =>
  expect(texts(xs.filter((x, i) => x.sub(ys[i]).abs().gt(F("1e-20"))))).toEqual([]);
const episodic = arbitraryEpisodicMdp({ maxStates: 4 });

test("gain and bias are the best over every policy, and agree with the discounted solver near 1", () => {
  fc.assert(
    fc.property(
      fc.oneof(
        arbitraryMdp({ maxStates: 4 }),
        arbitraryDegenerateMdp({ maxStates: 4, stops: false }),
        episodic,
      ),
      (mdp) => {
        const solution = solveAverage(mdp);
        const expanded = solution.gain.map((g, i) => g.div(GAP).add(solution.values[i]));
        expectNear(expanded, enumerate(nearOne(mdp)).values);
        expectNear(expanded, solve(nearOne(mdp)).values);
        expectNear(expanded, valuesOf(nearOne(mdp), solution.policy));
        expect(checkSolution(mdp, solution, { average: true }).valid).toBe(true);
        expect(
          verify(
            mdp,
            { gain: solution.gain, policy: solution.policy },
            { average: true, tolerance: 0 },
          ).verdict,
        ).toBe("pass");
      },
    ),
    { numRuns: 150 },
  );
});

test("at a discount of 1, the policy earns the values, and any greedy one is judged by what it earns", () => {
  let losing = 0;
  fc.assert(
    fc.property(episodic, fc.nat(), (mdp, pick) => {
      const { values, policy, optimalActions } = solve(mdp);
      expectNear(values, enumerate(nearOne(mdp)).values);
      expect(texts(evaluatePolicy(mdp, policy))).toEqual(texts(values));
      const greedy = optimalActions.map((own, i) => own[(pick >> i) % own.length] ?? null);
      const loses = valuesOf(nearOne(mdp), greedy).some((x, i) =>
        x.sub(values[i]).abs().gt(F("1e-5")),
      );
      losing += Number(loses);
      expect(verify(mdp, { values, policy: greedy }).verdict).toBe(loses ? "fail" : "pass");
      expect(checkSolution(mdp, { values, policy: greedy }).valid).toBe(!loses);
    }),
    { numRuns: 200 },
  );
  expect(losing).toBeGreaterThan(5);
});

describe("a free loop beside a prize", () => {
  const mdp = model(1, [0, "wait", 0, 0], [0, "go", -1, 1], [1, "rest", 0, 1]);
  const check = (bias, policy, gain = [0, 0]) => {
    const exact = (list) => list.map((x) => ({ num: BigInt(x), den: 1n }));
    return checkGainAndBias(modelOf(mdp).table, {
      gain: exact(gain),
      bias: exact(bias),
      policy: Int32Array.from(policy),
    });
  };

  test("the certificate refutes a false solution of Bellman's equation, a false gain and a looping policy", () => {
    expect(typeof check([-1, 0], [1, 2])).toBe("object");
    for (const found of [
      check([-5, 0], [0, 2]),
      check([-6, -5], [1, 2]),
      check([-1, 0], [0, 2]),
      check([-1, 0], [1, 2], [1, 1]),
    ])
      expect(typeof found).toBe("string");
  });

  test.each([{}, { average: true }, { horizon: 3 }])(
    "checkSolution refutes that solution under %j",
    (options) => {
      const solution = solve(mdp, options);
      expect(checkSolution(mdp, solution, options).valid).toBe(true);
      expect(checkSolution(mdp, { ...solution, values: [-5, 0] }, options)).toMatchObject({
        valid: false,
        state: 0,
      });
    },
  );

  test("verify names the loop", () => {
    expect(verify(mdp, { values: [-1, 0], policy: ["wait", "rest"] })).toMatchObject({
      values: { verdict: "pass" },
      policy: { verdict: "fail", unboundedStates: [] },
      diagnoses: [{ code: "never-ends", message: expect.stringContaining('"wait" in state 0') }],
    });
  });
});

test("an infinite optimum is bad input, and an infinite loss fails", () => {
  expect(() => solve(model(1, [0, 0, -1, 0]))).toThrow(InputError);
  const { policy } = verify(model(1, [0, "wait", 1, 0], [0, "go", 1, 1]), {
    policy: ["wait", null],
  });
  expect(policy).toMatchObject({ verdict: "fail", unboundedStates: [0] });
});

test("bounds at a discount of 1 hold the true error, and agree with the exact verdict", () => {
  const positive = arbitraryMdp({ objective: "minimize" }).map((mdp) => {
    const choices = [...mdp.choices()].map(({ state, action, payoff, next, stop }) => {
      const kept = F(action === 0 ? "9/10" : 1);
      const row = new Map([...next].map(([j, p]) => [j, p.mul(kept)]));
      return {
        state,
        action,
        cost: payoff.abs().add(1),
        next: row,
        stop: F(1).sub(kept.mul(F(1).sub(stop))),
      };
    });
    return createMdp({ discount: 1, choices });
  });
  fc.assert(
    fc.property(positive, fc.constantFrom("0", "1e-8", "-1e-4", "3"), (mdp, shift) => {
      const { values, policy } = solve(mdp);
      const result = verify(
        mdp,
        { values: values.with(0, values[0].add(F(shift))), policy },
        { method: "bounds" },
      );
      const [{ lower, upper }, truth] = [result.values.error, F(shift).abs()];
      expect([result.verdict, lower.lte(truth), upper.gte(truth)]).toEqual([
        truth.lt(F("1e-6")) ? "pass" : "fail",
        true,
        true,
      ]);
    }),
  );
});

test("bounds stay sharp where long runs magnify the rounding of large values", () => {
  const rows = Array.from({ length: 40 }, (_, i) =>
    [0, 1].map((u) => [i, u, `${301 + u}/3`, { [i]: "0.997", [i + 1]: "0.003" }]),
  );
  const mdp = model(1, ...rows.flat());
  const { values, policy } = solve(mdp);
  for (const [shift, verdict] of [
    ["0.9e-6", "pass"],
    ["1.1e-6", "fail"],
  ]) {
    const result = verify(
      mdp,
      { values: values.with(3, values[3].add(F(shift))), policy },
      { method: "bounds", judge: "values" },
    );
    const { lower, upper } = result.values.error;
    expect([result.verdict, lower.lte(F(shift)), upper.gte(F(shift))]).toEqual([
      verdict,
      true,
      true,
    ]);
  }
});
