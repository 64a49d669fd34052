// The parts of the algorithm that a user can call or replace.
import {
  checkTrace,
  forest,
  policyIteration,
  primalDual,
  slacks,
  solve,
  solveLinearProgram,
  tightSet,
  toFraction as F,
  valueIteration,
} from "exact-mdp";
import { arbitraryDegenerateMdp, arbitraryFeasibleStart } from "exact-mdp/fast-check";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exchangeModel as swap, raggedMdp, tieModel } from "../support/models.js";
import { backup, enumerate, plain, texts } from "../support/reference.js";
import { toEnd } from "./to-end.js";

const withStart = raggedMdp.chain((mdp) => fc.tuple(fc.constant(mdp), arbitraryFeasibleStart(mdp)));

test("slacks and tightSet are the paper's formulas, and a drawn start is feasible", () => {
  let onTheBoundary = 0;
  fc.assert(
    fc.property(withStart, ([mdp, v]) => {
      const expected = plain(mdp).flatMap((own, i) =>
        own.map((choice) => ({
          pair: [mdp.states[i], choice.action],
          slack: backup(mdp, choice, v).sub(v[i]),
        })),
      );
      expect(slacks(mdp, v)).toEqual(expected);
      expect(expected.every(({ slack }) => slack.gte(0))).toBe(true);
      const tight = expected.filter(({ slack }) => slack.equals(0)).map(({ pair }) => pair);
      expect(tightSet(mdp, v)).toEqual(tight);
      onTheBoundary += tight.length > 0;
    }),
    { numRuns: 50 },
  );
  expect(onTheBoundary).toBeGreaterThan(5);
  expect(onTheBoundary).toBeLessThan(45);
  expect(texts(slacks(swap, [4, 4]).map(({ slack }) => slack))).toEqual(["-1", "0", "2"]);
  expect(tightSet(swap, [4, 4])).toEqual([[0, 1]]);
});

describe("start", () => {
  test("from any feasible vector the run ends at the optimum, in both arithmetics", () => {
    fc.assert(
      fc.property(withStart, fc.constantFrom("plain", "fast"), ([mdp, start], arithmetic) => {
        const { steps, values } = toEnd(primalDual(mdp, { start, arithmetic }));
        expect(texts(steps[0].v)).toEqual(texts(start));
        expect(texts(values)).toEqual(texts(enumerate(mdp).values));
      }),
      { numRuns: 30 },
    );
    expect(valueIteration(swap, { start: [1, 2] }).next().value.v).toEqual([F(1), F(2)]);
  });

  test("an infeasible one is refused, with its pair and the excess", () => {
    expect(() => primalDual(swap, { start: [0, 9] })).toThrow(
      /not feasible: .* of state 1, action 0, by 0.5. Lower/,
    );
    expect(() => primalDual(swap, { start: [-1, 8] })).not.toThrow();
    expect(() => primalDual(swap, { start: [0] })).toThrow(/^start has 1 entries/);
    expect(() => primalDual(swap, { start: "warm" })).toThrow(/auto, zero, or a list/);
  });

  test("one in rewards is told to be negated, which mends it", () => {
    const { values } = solve(forest());
    expect(() => primalDual(forest(), { start: values })).toThrow(/Negated, this one is feasible/);
    expect(() => primalDual(forest(), { start: values.map((x) => x.neg()) })).not.toThrow();
  });
});

describe("choose", () => {
  test("any rule among tied pairs ends at the optimum, and its trace is true", () => {
    let others = 0;
    fc.assert(
      fc.property(arbitraryDegenerateMdp({ maxStates: 4 }), fc.nat(), (mdp, seed) => {
        const pick = (tied, { iteration }) => tied[(seed + iteration) % tied.length];
        const { steps, values } = toEnd(primalDual(mdp, { choose: pick }));
        expect(steps.map(({ entering }) => entering)).toEqual(
          steps.map((step) => pick(step.minimizers, step)),
        );
        expect(texts(values)).toEqual(texts(enumerate(mdp).values));
        expect(checkTrace(mdp, steps).verdict).toBe("pass");
        others += steps.some(
          ({ entering, minimizers }) => String(entering) !== String(minimizers[0]),
        );
      }),
      { numRuns: 30 },
    );
    expect(others).toBeGreaterThan(5);
  });

  test("it must return one of the pairs that it is given", () => {
    expect(() => [...primalDual(swap, { choose: () => [1, 0] })]).toThrow(
      "choose picked (1, 0). Return one of the pairs that it was given: (0, 0).",
    );
    expect(() => [...primalDual(tieModel, { choose: () => 1 })]).toThrow(/expected a pair/);
    expect(() => primalDual(tieModel, { choose: "last" })).toThrow(/Give a function/);
  });
});

test("every kind of step survives JSON.stringify", () => {
  // The matchers, which are not imported here, would give every Fraction a toJSON.
  expect(() => JSON.stringify(F(1))).toThrow(TypeError);
  const again = (result) => JSON.parse(JSON.stringify(result));
  expect(again([...primalDual(swap)])[1]).toMatchObject({
    direction: ["1/2", "1"],
    theta: "4",
    leaving: [0, 0],
    h: ["1", "0"],
  });
  expect(again(valueIteration(swap).next().value).next).toEqual(["1", "4"]);
  expect(again([...policyIteration(swap)])[0].gains).toEqual(["1/2"]);
  expect(again(solveLinearProgram({ A: [[2]], b: [1], c: [1] }).steps[0]).theta).toBe("1/2");
});
