// checkTrace on real runs in doubles, against a replay that is written apart from it.
import { readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { checkTrace, foldedLadder, garnet, twoStateExample } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { primalDualInDoubles } from "../../examples/doubles/primal-dual.js";
import { anyMdp } from "../support/models.js";
import { runs } from "../support/seed.js";
import { referenceReplay } from "./reference-replay.js";

/** A run that goes wrong can cycle, or find no pair to enter. It is judged by the steps that it made. */
function stepsOf(run) {
  const steps = [];
  try {
    for (const step of run) if (steps.push(step) === 40) break;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  return steps;
}

test("the verdict, the failing step, the drift and the margin agree with the reference", () => {
  const discount = fc.constantFrom("1/100", "1/10", "1/3", "1/2", "9/10", "99/100", "0.999999");
  const models = fc.oneof(
    { weight: 6, arbitrary: anyMdp({ discount }) },
    {
      weight: 1,
      arbitrary: fc.record({ levels: fc.integer({ min: 1, max: 3 }), discount }).map(foldedLadder),
    },
    {
      weight: 1,
      arbitrary: fc
        .record({ states: fc.integer({ min: 5, max: 7 }), seed: fc.nat(999), discount })
        .map(garnet),
    },
  );
  const epsilons = fc.constantFrom(1e-12, 1e-9, 1e-6, 1e-3, 0.005, 0.05);
  const seen = { pass: 0, entering: 0, theta: 0, v: 0, direction: 0, end: 0 };
  fc.assert(
    fc.property(models, epsilons, fc.constantFrom(1e-6, 1e-13), (mdp, epsilon, tolerance) => {
      const steps = stepsOf(primalDualInDoubles(mdp.toArrays(), epsilon));
      const expected = referenceReplay(mdp, steps, tolerance);
      expect({ ...checkTrace(mdp, steps, { tolerance }) }).toMatchObject(expected);
      seen[expected.field ?? "pass"]++;
    }),
    { numRuns: runs(300) },
  );
  expect(seen.pass).toBeGreaterThan(100);
  expect(seen.entering).toBeGreaterThan(20);
  expect(seen.entering + seen.theta + seen.v + seen.direction + seen.end).toBeGreaterThan(75);
});

test.each(["0", "1/2", "9/10", "999/1000"])(
  "the example passes on the paper's model at γ = %s",
  (discount) => {
    const mdp = twoStateExample({ discount });
    const check = checkTrace(mdp, primalDualInDoubles(mdp.toArrays()), { tolerance: 1e-6 });
    expect(check).toMatchObject({ verdict: "pass", iterations: 2 });
  },
);

test("the usual ε leaves the algorithm on a folded ladder, and a smaller one does not there", () => {
  const mdp = foldedLadder({ levels: 8, discount: 0.1 });
  const judged = (epsilon) =>
    checkTrace(mdp, stepsOf(primalDualInDoubles(mdp.toArrays(), epsilon)), { tolerance: 1e-3 });
  const check = judged(1e-9);
  expect(check).toMatchObject({
    step: 18,
    field: "entering",
    pair: [14, 1],
    found: [14, 1],
    expected: [16, 1],
  });
  expect(check.ratios.expected.lt(check.ratios.found)).toBe(true);
  expect(check.message).toContain("the rate of the second pair is 7.8e-11");
  expect(judged(1e-12).step).toBeGreaterThan(18);
});

/** The example, with one piece of its source replaced. */
function withBug(right, wrong) {
  const source = readFileSync("examples/doubles/primal-dual.ts", "utf8");
  expect(source.split(right)).toHaveLength(2);
  const module = { exports: {} };
  new Function(
    "module",
    transformSync(source.replace(right, wrong), { loader: "ts", format: "cjs" }).code,
  )(module);
  return module.exports.primalDualInDoubles;
}

test.each([
  [
    "the discount is left out of the direction",
    "x - discount * P[action][i][j]",
    "x - P[action][i][j]",
    "direction",
  ],
  ["the matrix is transposed", "P[action][i][j]", "P[action][j][i]", "direction"],
  ["the discount is left out of the slack", "cost + discount * dot", "cost + dot", "theta"],
  ["pairs of G are left out of the ratio test", "rate > epsilon", "H[i] === null", "entering"],
  ["v moves by θ in every state", "x + theta * direction[j]", "x + theta", "v"],
  ["an exchange keeps the old action", "H[i] = action", "H[i] ??= action", "direction"],
  [
    "θ is rounded to float32",
    "yield { v, direction, theta,",
    "yield { v, direction, theta: Math.fround(theta),",
    "theta",
  ],
  [
    "the loop ends one state early",
    "H.includes(null)",
    "H.filter((u) => u === null).length > 1",
    "end",
  ],
])("a planted bug is caught at its first wrong step: %s", (_, right, wrong, field) => {
  const mdp = garnet({ states: 6, seed: 1 });
  const [sound, faulty] = [primalDualInDoubles, withBug(right, wrong)].map((run) =>
    stepsOf(run(mdp.toArrays())),
  );
  expect(checkTrace(mdp, sound, { tolerance: 1e-9 }).verdict).toBe("pass");
  // The first wrong step is the first that differs from the sound run's, or the last if none does.
  const digits = (step) =>
    JSON.stringify(step, (_, x) => (typeof x === "number" ? x.toFixed(9) : x));
  const differs = faulty.findIndex((step, k) => digits(step) !== digits(sound[k]));
  const step = differs < 0 ? faulty.length : differs + 1;
  expect(checkTrace(mdp, faulty, { tolerance: 1e-9 })).toMatchObject({
    verdict: "fail",
    step,
    field,
  });
});
