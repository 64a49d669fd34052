// Verdicts by bounds, for the average and at a discount of 1, against those of an exact solve.
import { createMdp, solve, solveAverage, toNumber, verify } from "exact-mdp";
import { arbitraryDegenerateMdp, arbitraryEpisodicMdp, arbitraryMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LimitError } from "../../src/common/errors.js";
import { model } from "../support/models.js";
import { plain } from "../support/reference.js";

/** Asserts that the bounds of each part hold its exact size, and returns the verdict by bounds. */
function byBounds(mdp, claim, options) {
  const exact = verify(mdp, claim, { ...options, method: "exact" });
  let bounded;
  try {
    bounded = verify(mdp, claim, { ...options, method: "bounds" });
  } catch (error) {
    if (error.name === LimitError.name) return "none";
    throw error;
  }
  for (const [name, size] of [
    ["gain", "error"],
    ["values", "error"],
    ["policy", "loss"],
  ]) {
    if (!exact[name]) continue;
    const [{ lower, upper }, truth] = [bounded[name][size], exact[name][size].lower];
    expect([name, lower.lte(truth), upper.gte(truth)]).toEqual([name, true, true]);
    expect([exact[name].verdict, "undecided"]).toContain(bounded[name].verdict);
  }
  if (exact.policy) {
    expect([exact.policy.optimal, null]).toContain(bounded.policy.optimal);
    expect(exact.policy.suboptimalStates).toEqual(
      expect.arrayContaining(bounded.policy.suboptimalStates),
    );
  }
  return bounded.verdict;
}

test("the bounds for the average hold the exact error, residual and loss", () => {
  const counts = { pass: 0, fail: 0, undecided: 0, none: 0 };
  const noise = fc.constantFrom(0, 0, 0, 9e-7, -1.1e-6, 3);
  const mdps = fc.oneof(arbitraryMdp(), arbitraryDegenerateMdp(), arbitraryEpisodicMdp());
  fc.assert(
    fc.property(
      mdps,
      noise,
      noise,
      fc.nat(),
      fc.boolean(),
      (mdp, gainOff, valueOff, pick, withValues) => {
        const best = solveAverage(mdp);
        const other = plain(mdp).map((own, i) => own[(pick >> i) % own.length].action);
        const values = best.values.map((x, i) => toNumber(x) + (i === 0 ? valueOff : 0));
        const gain = best.gain.map((x) => toNumber(x) + gainOff);
        const claim = {
          gain,
          policy: pick % 3 === 0 ? other : best.policy,
          ...(withValues && { values }),
        };
        counts[byBounds(mdp, claim, { average: true })]++;
      },
    ),
    { numRuns: 200 },
  );
  expect(Math.min(counts.pass, counts.fail)).toBeGreaterThan(30);
});

test("relative values are not passed on gains that differ by too little for floats", () => {
  // The free pair leads to the dearer loop, so it does not count, and the residual of state 0 is 1.
  const mdp = model(1, [0, 0, 0, 1], [0, 1, 1, 2], [1, 0, "1e-30", 1], [2, 0, 0, 2]);
  const claim = { gain: 0, values: [0, 0, 0] };
  expect(verify(mdp, claim, { average: true }).verdict).toBe("fail");
  expect(byBounds(mdp, claim, { average: true })).toBe("none");
});

/** A walk that is paid 1 for leaving at the top. It can drift up, or down for about 9^size steps. */
function dawdling(size) {
  const walk = (state, action, up) => ({
    state,
    action,
    reward: state === size - 1 ? `${up}/10` : 0,
    next: { [state + 1]: `${up}/10`, [Math.max(state - 1, 0)]: `${10 - up}/10` },
  });
  const choices = Array.from({ length: size }, (_, i) => [walk(i, 0, 1), walk(i, 1, 9)]).flat();
  return createMdp({ discount: 1, states: Array.from({ length: size + 1 }, (_, i) => i), choices });
}

test.each([
  [0, "pass"],
  [9e-7, "pass"],
  [1.1e-6, "fail"],
])(
  "where a policy can dawdle among ties, an error of %d is judged by bounds: %s",
  (error, verdict) => {
    const mdp = dawdling(40);
    const values = solve(mdp).values.map((x, i) => toNumber(x) + (i === 7 ? error : 0));
    expect(byBounds(mdp, { values }, {})).toBe(verdict);
  },
);
