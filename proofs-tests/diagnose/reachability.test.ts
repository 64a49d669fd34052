// The faults of model checkers, under --reach and --until.
import { createMdp, solveReachability, solveUntil, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { below, random, times } from "./models.js";

const N = 20;
const [GOAL, TRAP] = [N, N + 1];
/** A walk on a line, whose left end is the trap or the goal. Its right end is the goal. A step costs 1. */
function walk(left) {
  const steps = (state) => ({ [state ? state - 1 : left]: 0.5, [state + 1]: 0.5 });
  const choices = times(N, (state) => [
    { state, action: "walk", cost: 1, next: steps(state) },
    { state, action: "jump", cost: 1, next: { [TRAP]: 1 } },
  ]).flat();
  const ends = [GOAL, TRAP].map((state) => ({
    state,
    action: "walk",
    cost: 1,
    next: { [state]: 1 },
  }));
  return createMdp({ discount: 1, states: N + 2, choices: [...choices, ...ends] });
}

/** Each question has its model, its exact solver, and the values and the update of a float solver. */
const QUESTIONS = [
  [
    walk(TRAP),
    { reach: [GOAL], objective: "maximize" },
    solveReachability,
    [1, 0],
    (v, i) => ((v[i - 1] ?? 0) + v[i + 1]) / 2,
  ],
  [
    walk(GOAL),
    { until: [GOAL], objective: "minimize" },
    solveUntil,
    [0, Infinity],
    (v, i) => 1 + ((v[i - 1] ?? 0) + v[i + 1]) / 2,
  ],
];
const codes = (...given) => verify(...given).diagnoses.map(({ code }) => code);

describe.each(["exact", "bounds"])("with method %s", (method) => {
  test.each(QUESTIONS)(
    "value iteration in any order that stops early is found, question %#",
    (mdp, asked, _, ends, update) => {
      for (const order of [times(N, (i) => i), times(N, (i) => (7 * i) % N)]) {
        const values = [...Array(N).fill(0), ...ends];
        for (let sweep = 0; sweep < 350; sweep++)
          for (const i of order) values[i] = update(values, i);
        expect(codes(mdp, values, { ...asked, method })).toEqual(["stopped-early"]);
      }
    },
  );

  test.each(QUESTIONS)(
    "the sweeps are counted as a model checker counts them, question %#",
    (mdp, asked, _, ends, update) => {
      let values = [...Array(N).fill(0), ...ends];
      for (let sweep = 0; sweep < 350; sweep++)
        values = [...times(N, (i) => update(values, i)), ...ends];
      expect(verify(mdp, values, { ...asked, method }).diagnoses[0].message).toContain(
        "of 350 sweeps",
      );
    },
  );

  test.each(QUESTIONS)(
    "values that are too low at random get no cause, question %#",
    (mdp, asked, solve) => {
      const truth = solve(mdp, asked).values.map(Number);
      for (let run = 0; run < 20; run++) {
        const size = 10 ** -(1 + below(4));
        const values = truth.map((x, i) => (i < N ? x * (1 - size * random()) : x));
        expect(verify(mdp, values, { ...asked, method })).toMatchObject({
          verdict: "fail",
          diagnoses: [],
        });
      }
    },
  );

  // States 0 and 1 can pass the turn to each other for nothing, and only 1 can pay 3 to leave.
  const circle = createMdp({
    discount: 1,
    choices: [
      { state: 0, action: "pass", cost: 0, next: { 1: 1 } },
      { state: 1, action: "pass", cost: 0, next: { 0: 1 } },
      { state: 1, action: "leave", cost: 3, next: { 2: 1 } },
      { state: 2, action: "pass", cost: 0, next: { 2: 1 } },
    ],
  });
  const least = { until: [2], objective: "minimize", method };
  const greatest = { reach: [2], objective: "maximize", method };

  test.each([
    [{ policy: ["pass", "pass", "pass"] }, greatest, /"pass" in state 1.*ties/],
    [{ policy: ["pass", "pass", "pass"] }, least, /"pass" in state 1.*ties/],
    [{ policy: { 0: "pass" } }, greatest, /worst choice, since it gives none, in state 1/],
    [{ values: [0, 0, 0] }, least, /costs nothing.*: 0, 1\./],
  ])("the loop in %j is found under %j", (claim, options, message) => {
    expect(verify(circle, claim, options).diagnoses).toMatchObject([
      { code: "never-ends", message: expect.stringMatching(message) },
    ]);
  });

  test("the greatest probability is not taken for the least", () => {
    const [[mdp, asked, solve]] = QUESTIONS;
    const { values } = solve(mdp, asked);
    expect(codes(mdp, values, { ...asked, objective: "minimize", method })).toEqual([
      "opposite-objective",
    ]);
  });
});
