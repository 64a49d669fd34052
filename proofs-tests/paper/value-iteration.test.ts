import { LimitError, toFraction as F, twoStateExample, valueIteration } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { model, raggedMdp } from "../support/models.js";
import { backup, least, plain, texts } from "../support/reference.js";

function take(mdp, variant, count) {
  const steps = [];
  for (const step of valueIteration(mdp, { variant })) if (steps.push(step) === count) break;
  return steps;
}

const bellman = (mdp, v) =>
  plain(mdp).map((own) => least(own.map((choice) => backup(mdp, choice, v))));
const atMost = (a, b) => a.every((x, i) => x.lte(b[i]));

const TEXTBOOK = {
  ordinary: (mdp, v) => bellman(mdp, v),
  "gauss-seidel": (mdp, v, i) => v.with(i, bellman(mdp, v)[i]),
  "gauss-seidel-jacobi": (mdp, v, i) =>
    v.with(
      i,
      least(
        plain(mdp)[i].map((c) =>
          backup(mdp, c, v.with(i, F(0))).div(F(1).sub(mdp.discount.mul(c.row[i]))),
        ),
      ),
    ),
};

describe.each(Object.keys(TEXTBOOK))("%s", (variant) => {
  test("each step is v + θ·direction, equals the textbook update, and stays feasible", () => {
    fc.assert(
      fc.property(raggedMdp, (mdp) => {
        for (const { v, direction, theta, next, state } of take(mdp, variant, 6)) {
          expect(texts(next)).toEqual(texts(v.map((x, i) => x.add(theta.mul(direction[i])))));
          expect(texts(next)).toEqual(texts(TEXTBOOK[variant](mdp, v, state)));
          expect(atMost(next, bellman(mdp, next))).toBe(true);
        }
      }),
      { numRuns: 40 },
    );
  });
});

test("the longest step goes along Tv − v, has θ ≥ 1, is feasible, and can go no further", () => {
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      for (const { v, direction, theta, next } of take(mdp, "longest-step", 4)) {
        expect(texts(direction)).toEqual(texts(bellman(mdp, v).map((x, i) => x.sub(v[i]))));
        const further = next.map((x, i) => x.add(direction[i].mul(F("1e-40"))));
        expect([
          theta.gte(F(1)),
          atMost(next, bellman(mdp, next)),
          atMost(further, bellman(mdp, further)),
        ]).toEqual([true, true, false]);
      }
    }),
    { numRuns: 40 },
  );
});

test("the variants are ordered as the paper says", () => {
  /** The point after each of three full sweeps. A state that is skipped would not have moved. */
  const sweeps = (mdp, variant) => {
    const steps = take(mdp, variant, variant.startsWith("gauss") ? 4 * mdp.states.length : 3);
    const ends = steps.filter(
      (step, k) => step.state === null || !(steps[k + 1]?.state > step.state),
    );
    return [0, 1, 2].map((k) => (ends[k] ?? ends.at(-1)).next);
  };
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      const [ordinary, longest, seidel, jacobi] = [
        "ordinary",
        "longest-step",
        "gauss-seidel",
        "gauss-seidel-jacobi",
      ].map((v) => sweeps(mdp, v));
      for (const k of [0, 1, 2]) {
        expect([
          atMost(ordinary[k], longest[k]),
          atMost(ordinary[k], seidel[k]),
          atMost(seidel[k], jacobi[k]),
        ]).toEqual([true, true, true]);
      }
    }),
    { numRuns: 40 },
  );
});

test("it ends only at the optimum, and a limit is never silent", () => {
  const run = valueIteration(model("1/2", [0, 0, 1, 0]), { variant: "gauss-seidel-jacobi" });
  run.next();
  expect(texts(run.next().value)).toEqual(["2"]);
  expect(() => [...valueIteration(twoStateExample(), { maxIterations: 5 })]).toThrow(LimitError);
  expect(() => valueIteration(twoStateExample(), { variant: "jacobi" })).toThrow(
    /gauss-seidel-jacobi/,
  );
});
