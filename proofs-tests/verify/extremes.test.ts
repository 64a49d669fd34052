// The bounds in doubles at overflow and underflow, against the verdicts of exact arithmetic.
import { createMdp, InputError, LimitError, primalDual, solve } from "exact-mdp";
import { toFraction as F, verify } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { verifyInFull } from "../../src/verify/verify.js";
import { model } from "../support/models.js";
import { backup, plain } from "../support/reference.js";
import { runs } from "../support/seed.js";

const byBounds = (mdp, values, options) =>
  verify(mdp, { values }, { ...options, method: "bounds" }).verdict;

test("under a horizon, an action whose sum overflows is not passed over", () => {
  const mdp = model("1e-10", [0, 0, 0, { 0: "1/5", 1: "2/5", 2: "2/5" }], [0, 1, "1e300", 3]);
  const largest = `${BigInt(Number.MAX_VALUE)}`;
  const terminalValues = mdp.states.map((state) => (state === 3 ? 0 : largest));
  const options = { horizon: 1, terminalValues, tolerance: "1e296" };
  expect(byBounds(mdp, [`${largest}e-10`, 0, 0, 0], options)).toBe("pass");
  expect(byBounds(mdp, ["1e300", 0, 0, 0], options)).toBe("fail");
});

test("a row of subnormal numbers is divided by its exact sum", () => {
  const choices = [
    { state: 0, action: 0, cost: 0, next: { 1: "7e-324", 2: "3e-324" } },
    { state: 1, action: 0, cost: 20, next: {}, stop: 1 },
  ];
  const mdp = createMdp({ discount: 0.5, choices }, { rowTolerance: `0.${"9".repeat(400)}` });
  expect([7, 5].map((value) => byBounds(mdp, [value, 20, 0]))).toEqual(["pass", "fail"]);
});

test("at a discount of 1, the bounds refine until they decide", () => {
  const mdp = model(1, [0, 0, 1, { 0: "1/7", 1: "6/7" }], [0, 1, 2, 1]);
  const values = [F("7/6").add(F("1e-50")), 0];
  const verdicts = ["1.01e-50", "0.99e-50"].map((tolerance) =>
    byBounds(mdp, values, { tolerance }),
  );
  expect(verdicts).toEqual(["pass", "fail"]);
});

const SIZES = ["1e-400", "7e-324", "3e-308", "1e-160", "1", "1e160", "9e299", "1.7e308", "1e400"];
const size = fc.constantFrom(...SIZES).map(F);
const state = fc.nat(2);

/** Models whose payoffs are mostly of one extreme size, with chances that underflow. */
const extremeMdp = (discounts) =>
  fc
    .tuple(
      fc.constantFrom(...discounts),
      size,
      fc.array(
        fc.record({
          factor: fc.constantFrom("0", "1", "1", "1/3", "-1/7"),
          own: fc.option(size, { freq: 2 }),
          next: state,
          chance: fc.constantFrom("1/3", "1/3", "1e-17", "7e-324", "1e-400").map(F),
          stops: fc.boolean(),
        }),
        { minLength: 6, maxLength: 6 },
      ),
    )
    .map(([discount, usual, pairs]) => {
      const choices = pairs.map(({ factor, own, next, chance, stops }, k) => {
        const rest = F(1).sub(chance);
        const row = stops
          ? { next: { [next]: chance }, stop: rest }
          : { next: { [next]: chance, [(next + 1) % 3]: rest } };
        return {
          state: k >> 1,
          action: k % 2,
          cost: (k % 3 ? usual : (own ?? usual)).mul(F(factor)),
          ...row,
        };
      });
      return createMdp({ discount, choices });
    });

const BELOW_1 = ["1e-400", "1e-10", "1/2", "0.999", `0.${"9".repeat(17)}`];

/** Runs a call, and gives nothing where the optimum is infinite or bounds cannot be had. */
function unless(refusal, call) {
  try {
    return call();
  } catch (error) {
    if (error instanceof refusal) return undefined;
    throw error;
  }
}

test.each([
  ["a discount", BELOW_1, {}],
  ["a discount of 1", [1], {}],
  ["a horizon", [...BELOW_1, 1], { horizon: 3 }],
])(
  "under %s, the bounds hold the exact error at numbers of any size",
  (_, discounts, criterion) => {
    const claims = fc.record({
      share: fc.constantFrom("0", "1e-17", "-1e-9", "-2").map(F),
      shift: fc.option(size, { freq: 2, nil: F(0) }),
      policy: fc.array(fc.nat(1), { minLength: 3, maxLength: 3 }),
      asQ: fc.boolean(),
      tolerance: size,
      relativeTolerance: fc.constantFrom("0", "1e-12"),
    });
    let decided = 0;
    fc.assert(
      fc.property(
        extremeMdp(discounts),
        claims,
        (mdp, { share, shift, policy, asQ, ...allowed }) => {
          const optimum = unless(InputError, () =>
            solve(mdp, { ...criterion, method: "accelerated" }),
          );
          if (!optimum) return;
          const values = optimum.values.map((x, i) => x.add(x.mul(share)).add(shift.mul(i)));
          const q = plain(mdp).map((own) => own.map((choice) => backup(mdp, choice, values)));
          const claim = criterion.average
            ? { gain: optimum.gain.map((x) => x.add(shift)), values, policy }
            : asQ
              ? { q, policy }
              : { values, policy };
          const judged = (method) =>
            verifyInFull(mdp, claim, { ...criterion, ...allowed, method }, { diagnoses: false })
              .result;
          const [exact, bounded] = [judged("exact"), unless(LimitError, () => judged("bounds"))];
          for (const part of ["values", "policy", "gain"].filter((each) => bounded?.[each])) {
            expect([exact[part].verdict, "undecided"]).toContain(bounded[part].verdict);
            for (const measure of ["error", "loss", "residual"].filter(
              (each) => exact[part][each],
            )) {
              const [{ lower, upper }, truth] = [
                bounded[part][measure],
                exact[part][measure].lower,
              ];
              expect([measure, lower.lte(truth), upper.gte(truth)]).toEqual([measure, true, true]);
            }
            if (bounded[part].verdict !== "undecided") decided++;
          }
          expect([exact.policy.optimal, null]).toContain(bounded?.policy.optimal ?? null);
        },
      ),
      { numRuns: runs(40) },
    );
    expect(decided).toBeGreaterThan(10);
  },
);

test("the float filters of the fast arithmetic change no step, at numbers of any size", () => {
  const steps = (mdp, arithmetic) =>
    Array.from(primalDual(mdp, { arithmetic }), ({ J, minimizers }) => [J, minimizers]);
  fc.assert(
    fc.property(extremeMdp(BELOW_1), (mdp) => {
      expect(steps(mdp, "fast")).toEqual(steps(mdp, "plain"));
    }),
    { numRuns: runs(5) },
  );
});
