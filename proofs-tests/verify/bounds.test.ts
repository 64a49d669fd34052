import {
  garnet,
  slipperyGrid,
  solve,
  toFraction as F,
  toNumber,
  twoStateExample,
  verify,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromFloat } from "../../src/exact/float.js";
import { fraction } from "../../src/exact/fraction.js";
import { modelOf } from "../../src/model/mdp.js";
import { encloseInFloats } from "../../src/certificate/float-enclosure.js";
import { model, raggedMdp, smallMdp } from "../support/models.js";
import { backup, enumerate, largest, plain, signed, valuesOf } from "../support/reference.js";

const noise = fc.array(
  fc.constantFrom("0", "1e-30", "-1e-14", "9e-7", "1e-6", "-1.1e-6", "0.01", "-40"),
  { minLength: 4, maxLength: 4 },
);
const tolerances = fc.record({
  tolerance: fc.constantFrom("1e-6", "0", "1e-20", "1"),
  relativeTolerance: fc.constantFrom("0", "0", "1e-7"),
});

/** The bounds hold the true size, and the verdict is the true one unless it is left open. */
function expectSound(part, bounds, errors, optimal, { tolerance, relativeTolerance, method }) {
  const truth = largest(errors);
  const passes = errors.every((error, i) =>
    error.lte(F(tolerance).add(F(relativeTolerance).mul(optimal[i].abs()))),
  );
  expect([bounds.lower.lte(truth), bounds.upper.gte(truth)]).toEqual([true, true]);
  expect([passes ? "pass" : "fail", ...(method === "bounds" ? ["undecided"] : [])]).toContain(
    part.verdict,
  );
  if (method !== "bounds") expect(bounds.lower).toEqual(bounds.upper);
}

test.each(["auto", "bounds"])(
  "with method %s, the bounds enclose the true error and loss",
  (method) => {
    const verdicts = { pass: 0, fail: 0, undecided: 0 };
    fc.assert(
      fc.property(
        fc.oneof(smallMdp, raggedMdp),
        noise,
        fc.boolean(),
        fc.nat(),
        tolerances,
        (mdp, shifts, round, pick, allowed) => {
          const { values: optimal, optimalActions } = enumerate(mdp);
          const values = optimal
            .map((x, i) => x.add(F(shifts[i])))
            .map((x) => (round ? toNumber(x) : x));
          const policy = plain(mdp).map((own, i) =>
            pick % 2 ? own[(pick >> (i + 1)) % own.length].action : (optimalActions[i][0] ?? null),
          );
          const options = { ...allowed, method };
          const result = verify(mdp, { values, policy }, options);
          const distance = (claimed) => claimed.map((x, i) => F(x).sub(optimal[i]).abs());
          expectSound(result.values, result.values.error, distance(values), optimal, options);
          expectSound(
            result.policy,
            result.policy.loss,
            distance(valuesOf(mdp, policy)),
            optimal,
            options,
          );

          const wrong = mdp.states.filter(
            (i) => policy[i] !== null && !optimalActions[i].includes(policy[i]),
          );
          expect([wrong.length === 0, ...(method === "bounds" ? [null] : [])]).toContain(
            result.policy.optimal,
          );
          expect(wrong).toEqual(
            method === "bounds"
              ? expect.arrayContaining(result.policy.suboptimalStates)
              : result.policy.suboptimalStates,
          );
          verdicts[result.values.verdict]++;
        },
      ),
      { numRuns: 300 },
    );
    expect(Math.min(verdicts.pass, verdicts.fail)).toBeGreaterThan(2 * verdicts.undecided + 30);
  },
);

test.each(["exact", "bounds"])(
  "with method %s, they enclose the true error of a Q table",
  (method) => {
    fc.assert(
      fc.property(smallMdp, noise, tolerances, (mdp, shifts, allowed) => {
        const costs = signed(mdp, enumerate(mdp).values);
        const optimal = plain(mdp).map((own) =>
          signed(
            mdp,
            own.map((choice) => backup(mdp, choice, costs)),
          ),
        );
        const q = optimal.map((row, i) =>
          row.map((x, u) => toNumber(x.add(F(shifts[(i + u) % 4])))),
        );
        const errors = q.flat().map((x, k) => F(x).sub(optimal.flat()[k]).abs());
        const { values } = verify(mdp, { q }, { ...allowed, method });
        expectSound(values, values.error, errors, optimal.flat(), { ...allowed, method });
      }),
    );
  },
);

test("the float enclosure holds the exact optimum, even at the nearest doubles", () => {
  const exactly = (x) => fraction(fromFloat(x));
  const extremes = ["1e-320", "1e250"].map((cost) => [
    model("1/3", [0, 0, cost, { 0: "1/3", 1: "2/3" }], [1, 0, 0, 0]),
  ]);
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      const costs = signed(mdp, enumerate(mdp).values);
      const { centre, low, high } = encloseInFloats(
        modelOf(mdp).table,
        Float64Array.from(costs, toNumber),
      );
      return costs
        .map((x, i) => x.sub(exactly(centre[i])))
        .every((gap) => gap.gte(exactly(low)) && gap.lte(exactly(high)));
    }),
    { numRuns: 300, examples: extremes },
  );
});

test("bounds refine as far as the verdict needs", () => {
  const mdp = garnet({ states: 25 });
  const values = solve(mdp).values.map((x, i) => (i === 7 ? x.add(F("1e-100")) : x));
  const at = (tolerance) => verify(mdp, { values }, { tolerance, method: "bounds" });
  expect(at("1.0001e-100")).toMatchObject({ verdict: "pass", method: "bounds" });
  expect(at("0.9999e-100")).toMatchObject({ verdict: "fail", values: { worstState: 7 } });
});

test("an error exactly at the tolerance is undecided by bounds, and passes an exact solve", () => {
  const claim = { values: [F("280/19").add(F("1e-6")), "290/19"] };
  expect(verify(twoStateExample(), claim, { method: "bounds" }).verdict).toBe("undecided");
  expect(verify(twoStateExample(), claim).verdict).toBe("pass");
});

test("values past 1e308 and discounts that round to 1 are bounded too", () => {
  const huge = model(0.5, [0, 0, "1e400", 1], [1, 0, 0, 0]);
  expect(
    verify(huge, ["1.3333e400", "0.6667e400"], { method: "bounds", relativeTolerance: 1e-3 })
      .verdict,
  ).toBe("pass");
  const patient = twoStateExample({ discount: `0.${"9".repeat(20)}` });
  expect(verify(patient, [1.5e20, 1.5e20], { method: "bounds", tolerance: 1 }).verdict).toBe(
    "pass",
  );
  expect(verify(patient, [1.5e20, 1.5e20], { method: "bounds", tolerance: 0.1 }).verdict).toBe(
    "fail",
  );
});

test("auto solves a small model exactly, and bounds a large one", () => {
  const judged = (mdp) =>
    verify(
      mdp,
      mdp.states.map(() => 0),
    );
  expect(judged(slipperyGrid({ width: 5 }))).toMatchObject({ verdict: "fail", method: "exact" });
  expect(judged(slipperyGrid({ width: 70 }))).toMatchObject({ verdict: "fail", method: "bounds" });
});
