import { forest, primalDual, solve, toFraction as F, twoStateExample } from "exact-mdp";
import {
  arbitraryDegenerateMdp,
  arbitraryIllConditionedMdp,
  arbitraryMdp,
} from "exact-mdp/fast-check";
import "exact-mdp/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sound } from "../../examples/oracle/solvers.js";
import { model } from "../support/models.js";
import { backup, plain, signed } from "../support/reference.js";

const slacks = (mdp) => {
  const v = signed(mdp, solve(mdp).values);
  return plain(mdp).flatMap((own, i) => own.map((choice) => backup(mdp, choice, v).sub(v[i])));
};
const FEATURES = {
  "an exchange": (mdp) => [...primalDual(mdp)].some(({ leaving }) => leaving),
  "tied minimisers": (mdp) => [...primalDual(mdp)].some(({ minimizers }) => minimizers.length > 1),
  "tied optimal actions": (mdp) => solve(mdp).optimalActions.some((actions) => actions.length > 1),
  "a near-tie": (mdp) => slacks(mdp).some((slack) => slack.n > 0n && slack.lte(F("1e-9"))),
  "a zero cost": (mdp) =>
    plain(mdp)
      .flat()
      .some(({ cost }) => cost.n === 0n),
  "a negative cost": (mdp) =>
    plain(mdp)
      .flat()
      .some(({ cost }) => cost.s < 0n),
  "a stop": (mdp) => [...mdp.choices()].some(({ stop }) => stop.n > 0n),
  "a discount near 1": (mdp) => mdp.discount.gte(F("0.999999")),
};

describe.each(
  [
    [
      arbitraryMdp,
      { "an exchange": 0.2, "a zero cost": 0.15, "a negative cost": 0.3, "a stop": 0.4 },
    ],
    [
      arbitraryDegenerateMdp,
      { "tied minimisers": 0.4, "tied optimal actions": 0.4, "a zero cost": 0.5 },
    ],
    [
      arbitraryIllConditionedMdp,
      { "an exchange": 0.2, "a near-tie": 0.4, "a discount near 1": 0.5 },
    ],
  ].map(([arbitrary, shares]) => [arbitrary.name, arbitrary, shares]),
)("%s", (_, arbitrary, shares) => {
  const sample = fc.sample(arbitrary(), 300);
  test.each(Object.entries(shares))("has %s in a share of at least %f", (feature, share) => {
    expect(sample.filter(FEATURES[feature]).length / sample.length).toBeGreaterThanOrEqual(share);
  });

  test("shrinks to a model that can be read", () => {
    const { counterexample } = fc.check(fc.property(arbitrary(), (mdp) => mdp.states.length < 2));
    expect(counterexample[0].toJSON().choices.map(({ cost }) => cost)).toEqual(["0", "0"]);
    expect(fc.stringify(counterexample[0])).toMatch(/^createMdp\(/);
  });

  test("keeps to its constraints", () => {
    for (const mdp of fc.sample(
      arbitrary({
        maxStates: 2,
        maxActions: 1,
        discount: "1/7",
        objective: "maximize",
        stops: false,
      }),
      50,
    )) {
      expect([
        mdp.states.length <= 2,
        mdp.actions,
        mdp.discount.d,
        mdp.objective,
        FEATURES["a stop"](mdp),
      ]).toEqual([true, [0], 7n, "maximize", false]);
    }
  });
});

describe("the matchers", () => {
  test("toSolveMdp passes and fails as verify does", () => {
    expect([14.7368, 15.2632]).toSolveMdp(twoStateExample(), { tolerance: 1e-3 });
    expect({ values: [14.7368, 15.2632] }).not.toSolveMdp(twoStateExample());
    expect(() => expect(solve(forest())).not.toSolveMdp(forest())).toThrow(
      /expected not a solution/,
    );
  });

  test("a failure gives the worst state, its exact value and the diagnosis", () => {
    const attempt = () => expect([-280 / 19, -290 / 19]).toSolveMdp(twoStateExample());
    expect(attempt).toThrow(/worst is state 1[^]*290\/19[^]*opposite-sign/);
  });

  test.each([
    ["minimize", "toSolveMdp"],
    ["maximize", "toSolveMdp"],
    ["maximize", "toBeOptimalPolicy"],
  ])("a solver that can only %s is told so by %s, with a mend that works", (objective, matcher) => {
    const check = (constraints) => () =>
      fc.assert(
        fc.property(arbitraryMdp(constraints), (mdp) => {
          const answer = sound({ ...mdp.toArrays(), objective }, 1e-9);
          expect(answer)[matcher](mdp, { tolerance: 1e-6 });
        }),
        { seed: 1, numRuns: 10, includeErrorInReport: true },
      );
    expect(check({})).toThrow(`pass { objective: "${objective}" }`);
    expect(check({ objective })).not.toThrow();
    expect(() => expect([0, 0]).toSolveMdp(twoStateExample())).toThrow(/^(?![^]*objective)/);
  });

  test("toBeOptimalPolicy allows ties, and no loss unless told to", () => {
    const mdp = model(0.5, [0, "a", 1, 0], [0, "b", 1, 0], [0, "c", "1.000000000000000000001", 0]);
    expect(["b"]).toBeOptimalPolicy(mdp);
    expect({ policy: ["a"], values: [99] }).toBeOptimalPolicy(mdp);
    expect(["c"]).toBeOptimalPolicy(mdp, { tolerance: 1e-9 });
    expect(() => expect(["c"]).toBeOptimalPolicy(mdp)).toThrow(/takes c, .* are a and b/);
  });

  test("neither an undecided nor a malformed claim satisfies .not", () => {
    const edge = [F("280/19").add(F("1e-6")), "290/19"];
    expect(() => expect(edge).not.toSolveMdp(twoStateExample(), { method: "bounds" })).toThrow(
      /UNDECIDED/,
    );
    expect(() => expect([1]).not.toSolveMdp(twoStateExample())).toThrow(/1 entry for 2 states/);
  });
});
