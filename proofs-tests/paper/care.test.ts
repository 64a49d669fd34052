// The places where the paper needs care, each with its smallest counterexample.
import {
  primalDual,
  solveLinearProgram,
  toFraction as F,
  twoStateExample,
  valueIteration,
} from "exact-mdp";
import { expect, test } from "vitest";
import { paperExamples } from "../../src/paper-api/examples.js";
import { model, tieModel } from "../support/models.js";
import { texts } from "../support/reference.js";

test("Example 1's sup norm has γ^(k − 1), and the paper's γ^k is the error of state 2", () => {
  const { example1, optimum } = paperExamples("9/10", 2);
  expect(example1[1].error.computed.toFraction()).toBe("261/19");
  expect(optimum.computed[1].sub(example1[1].v.computed[1]).toFraction()).toBe("2349/190");
});

test("one zero cost breaks Lemmas 2 and 3 at the first iteration, without any tie", () => {
  const [step] = primalDual(model("1/2", [0, 0, 0, 0]), { start: "zero" });
  expect(step).toMatchObject({
    J: [[0, 0]],
    H: [],
    minimizers: [[0, 0]],
    lemmas: { 2: "degenerate", 3: "degenerate" },
  });
});

test("a tie breaks Lemmas 2 to 4 and gives θ = 0, and the run still ends", () => {
  const steps = [...primalDual(tieModel)];
  expect(
    steps.map(({ theta, lemmas }) => [theta.toFraction(), lemmas[2], lemmas[3], lemmas[4]]),
  ).toEqual([
    ["10", "holds", "holds", "holds"],
    ["0", "degenerate", "degenerate", "degenerate"],
  ]);
});

test("value iteration's direction exceeds the DRP's bound of 1", () => {
  const first = (mdp) => texts(valueIteration(mdp).next().value.direction);
  expect(first(model("1/2", [0, 0, 2, 0]))).toEqual(["2"]);
  expect(first(twoStateExample())).toEqual(["1", "2"]);
});

test("Lemmas 3 and 4 are about Step 3's direction: what Step 4 makes is not feasible for the DRP", () => {
  const [{ v, theta, direction }] = primalDual(model("1/2", [0, 0, 1, 0]));
  expect(direction).toEqual(solveLinearProgram({ A: [[]], b: [1], c: [] }).ray);
  expect(v[0].add(theta.mul(direction[0])).gt(F(1))).toBe(true);
});
