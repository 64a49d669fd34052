// Lemmas 5 and 6 as the appendix states them, and that each needs its premises.
import { InputError, lemma5, lemma6, toFraction as F } from "exact-mdp";
import { arbitrarySubstochastic } from "exact-mdp/fast-check";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareSwitch, compareVisits } from "../../src/paper/6-appendix.js";
import { FRACTIONS } from "../../src/paper/field.js";
import { eliminate, sum, texts } from "../support/reference.js";

const dot = (x, y) => sum(x.map((entry, i) => entry.mul(y[i])));
const valuesOf = (P, c, gamma) =>
  eliminate(
    P.map((row, i) => row.map((p, j) => F(+(i === j)).sub(p.mul(gamma)))),
    c,
  );
const scaled = (vector, factor) => vector.map((entry) => entry.mul(factor));

/** All that the two lemmas speak of. The new action's cost is below the one that would tie, by `gain`. */
const cases = fc.integer({ min: 1, max: 4 }).chain((n) => {
  const matrix = arbitrarySubstochastic({ minStates: n, maxStates: n });
  return fc.record({
    P: matrix,
    row: matrix.map(([first]) => first),
    c: fc.array(fc.integer({ min: -9, max: 9 }).map(F), { minLength: n, maxLength: n }),
    gamma: fc.constantFrom("1/2", "0", "9/10", "0.999999").map(F),
    k: fc.nat(n - 1),
    gain: fc.constantFrom("1", "7", "1e-30").map(F),
  });
});
const costOf = ({ P, row, c, gamma, k, gain }) => {
  const v = valuesOf(P, c, gamma);
  return v[k].sub(gamma.mul(dot(row, v))).sub(gain);
};

test("Lemma 5: among stochastic π, only e_k maximises πᵀh", () => {
  fc.assert(
    fc.property(cases, ({ P, row, gamma, k }) => {
      const { h, atK, holds } = lemma5(P, gamma, k);
      expect(texts(h)).toEqual(texts(P.map((own, i) => gamma.mul(dot(own, h)).add(+(i === k)))));
      const pi = row.with(0, row[0].add(F(1).sub(sum(row))));
      expect([holds, dot(pi, h).lt(atK)]).toEqual([true, !pi[k].equals(1)]);
    }),
  );
});

test("Lemma 6: after an improving switch, switching back is strictly worse", () => {
  fc.assert(
    fc.property(cases, (drawn) => {
      const { P, row, c, gamma, k } = drawn;
      const cost = costOf(drawn);
      const next = valuesOf(P.with(k, row), c.with(k, cost), gamma);
      const back = c[k].add(gamma.mul(dot(P[k], next)));
      expect(next[k].lt(back)).toBe(true);
      expect(lemma6(P, c, gamma, k, row, cost)).toEqual({
        v: valuesOf(P, c, gamma),
        nextV: next,
        switched: next[k],
        switchedBack: back,
        holds: true,
      });
    }),
  );
});

describe("without a premise the lemma has a counterexample, which the public function refuses", () => {
  const fifth = {
    holds: ({ P, gamma, k }) => compareVisits(FRACTIONS, P, gamma, k).holds,
    call: ({ P, gamma, k }) => lemma5(P, gamma, k),
  };
  const sixth = {
    holds: (x) =>
      compareSwitch(FRACTIONS, x.P, x.c, x.gamma, x.k, { row: x.row, cost: costOf(x) }).holds,
    call: (x) => lemma6(x.P, x.c, x.gamma, x.k, x.row, costOf(x)),
  };
  // These factors make no pivot 0, so that every system still has its one solution.
  const largeRows = ({ P }) => ({ P: P.map((own) => scaled(own, F("37/11"))) });
  const negativeRows = ({ P }) => ({ P: P.map((own) => scaled(own, F("-37/11"))) });
  const largeDiscount = () => ({ gamma: F("37/11") });

  test.each([
    [5, "rows sum to at most 1", fifth, largeRows, /P\[\d\] sums to/],
    [5, "no entry is negative", fifth, negativeRows, /must be at least 0/],
    [5, "γ is below 1", fifth, largeDiscount, /the discount is/],
    [6, "rows sum to at most 1", sixth, largeRows, /P\[\d\] sums to/],
    [6, "no entry is negative", sixth, negativeRows, /must be at least 0/],
    [6, "γ is below 1", sixth, largeDiscount, /the discount is/],
    [
      6,
      "the new row is substochastic",
      sixth,
      ({ row }) => ({ row: scaled(row, F("37/11")) }),
      /row sums to/,
    ],
    [6, "the switch improves strictly", sixth, () => ({ gain: F(0) }), /no improvement/],
  ])("Lemma %i needs: %s", (_, __, { holds, call }, drop, message) => {
    const loosened = cases.map((drawn) => ({ ...drawn, ...drop(drawn) }));
    const { counterexample } = fc.check(fc.property(loosened, holds), { endOnFailure: true });
    expect(holds(counterexample[0])).toBe(false);
    expect(() => call(counterexample[0])).toThrow(InputError);
    expect(() => call(counterexample[0])).toThrow(message);
  });
});

test("a matrix or an index of the wrong shape is bad input", () => {
  expect(() => lemma5([], 0.5, 0)).toThrow(/no rows/);
  expect(() => lemma5([[0, 1]], 0.5, 0)).toThrow(/P\[0\] has 2 entries, and P has 1 row/);
  expect(() => lemma5([[1]], 0.5, 1)).toThrow(/from 0 to 0/);
  expect(() => lemma6([[1]], [1, 2], 0.5, 0, [0], 0)).toThrow(/^c has 2 entries/);
  expect(lemma5([[1]], 0.5, 0)).toEqual({ h: [F(2)], atK: F(2), elsewhere: null, holds: true });
});
