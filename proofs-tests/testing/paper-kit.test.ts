// The arbitraries and the matcher for the paper's proofs. proofs-tests/paper puts them to use.
import { primalDual, toFraction as F, twoStateExample } from "exact-mdp";
import {
  arbitraryExchangeMdp,
  arbitraryFeasibleStart,
  arbitrarySubstochastic,
} from "exact-mdp/fast-check";
import "exact-mdp/vitest";
import fc from "fast-check";
import { expect, test } from "vitest";
import { primalDualInDoubles } from "../../examples/doubles/primal-dual.js";
import { sum } from "../support/reference.js";

const shrunk = (arbitrary, property) =>
  fc.check(fc.property(arbitrary, property)).counterexample[0];

test("every exchange model has an exchange and no tie, and few draws are thrown away", () => {
  let draws = 0;
  const discount = fc
    .constantFrom("1/1000", "1/2", "9/10", "0.99999999999999999999")
    .map((x) => (draws++, x));
  const models = fc.sample(arbitraryExchangeMdp({ discount, maxStates: 4 }), 60);
  for (const mdp of models) {
    const steps = [...primalDual(mdp)];
    expect(steps.some(({ leaving }) => leaving)).toBe(true);
    expect(
      steps.every(({ minimizers, lemmas }) => minimizers.length === 1 && lemmas[2] === "holds"),
    ).toBe(true);
  }
  expect(draws).toBeLessThan(1.5 * models.length);
});

test("an exchange model shrinks to two states and two actions, and refuses constraints that allow no exchange", () => {
  const mdp = shrunk(arbitraryExchangeMdp({ maxStates: 3 }), () => false);
  expect([mdp.states, mdp.actions]).toEqual([
    [0, 1],
    [0, 1],
  ]);
  expect([...primalDual(mdp)].some(({ leaving }) => leaving)).toBe(true);
  expect(() => arbitraryExchangeMdp({ maxActions: 1 })).toThrow(/2 or more/);
  expect(() => fc.sample(arbitraryExchangeMdp({ discount: 0 }), 1)).toThrow(/above 0 and below 1/);
});

test("a drawn matrix is square and substochastic, with rows of both kinds", () => {
  const matrices = fc.sample(arbitrarySubstochastic({ minStates: 2 }), 50);
  for (const P of matrices)
    expect(P.every((row) => row.length === P.length && row.every((p) => p.gte(0)))).toBe(true);
  expect(new Set(matrices.flat().map((row) => sum(row).compare(1)))).toEqual(new Set([-1, 0]));
  expect(new Set(matrices.map((P) => P.length))).toEqual(new Set([2, 3, 4, 5]));
  expect(() => arbitrarySubstochastic({ minStates: 3, maxStates: 2 })).toThrow(
    /minStates ≤ maxStates/,
  );
});

test("matrices and starts shrink, and print as fractions", () => {
  const P = shrunk(arbitrarySubstochastic(), (matrix) => !matrix[0][1]?.gt(0));
  expect(fc.stringify(P)).toBe('[["0","1"],["0","0"]]');
  expect(fc.stringify(shrunk(arbitraryFeasibleStart(twoStateExample()), () => false))).toBe(
    '["10","10"]',
  );
});

test("toFollowPrimalDual passes a right run, and reports a wrong one", () => {
  const mdp = twoStateExample();
  const steps = [...primalDualInDoubles(mdp.toArrays())];
  expect(steps).toFollowPrimalDual(mdp, { tolerance: 1e-9 });
  expect(primalDual(mdp)).toFollowPrimalDual(mdp);
  expect(steps).not.toFollowPrimalDual(mdp, { tolerance: 0 });
  expect(() => expect(steps.slice(0, 1)).toFollowPrimalDual(mdp, { tolerance: 1e-9 })).toThrow(
    /FAIL: The run stops after 1 step/,
  );
  expect(() => expect(steps).not.toFollowPrimalDual(mdp, { tolerance: 1e-9 })).toThrow(
    /^expected not a run/,
  );
});

test("a failing comparison shows fractions as text", () => {
  expect(() => expect([F("3/7")]).toEqual([F("2/7")])).toThrow(
    "expected [ 3/7 ] to deeply equal [ 2/7 ]",
  );
  expect.extend({
    toShowDiff(found, expected) {
      return { pass: false, message: () => this.utils.diff(expected, found) };
    },
  });
  expect(() => expect([F("3/7")]).toShowDiff([F("2/7")])).toThrow(/"2\/7"[^]*"3\/7"/);
});

test("a snapshot shows a Fraction as it does without the matchers", () => {
  expect({ x: [F("3/7")] }).toMatchInlineSnapshot(`
  {
    "x": [
      {
        "d": 7n,
        "n": 3n,
        "s": 1n,
      },
    ],
  }
`);
});
