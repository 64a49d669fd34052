import { lemma6, primalDual, slacks, tightSet } from "exact-mdp";
import { arbitraryExchangeMdp, arbitrarySubstochastic } from "exact-mdp/fast-check";
import * as fc from "fast-check";
import { expect, test } from "vitest";

test("Lemma 2: J has at most one pair outside H", () => {
  fc.assert(
    fc.property(arbitraryExchangeMdp(), (mdp) => {
      for (const { v, H } of primalDual(mdp)) {
        expect(slacks(mdp, v).every(({ slack }) => slack.gte(0))).toBe(true);
        expect(tightSet(mdp, v).length - H.length).toBeLessThanOrEqual(1);
      }
    }),
    { numRuns: 10 },
  );
});

test("Lemma 6: after a switch to a cheaper action, switching back is strictly worse", () => {
  const matrices = arbitrarySubstochastic({ minStates: 3, maxStates: 3 });
  fc.assert(
    fc.property(matrices, matrices, fc.nat(2), (P, other, k) => {
      // Every value is at least 1 and at most 2, so a cost of −1 is an improvement with any row.
      const { switched, switchedBack } = lemma6(P, [1, 1, 1], "1/2", k, other[k], -1);
      expect(switched.lt(switchedBack)).toBe(true);
    }),
  );
});
