import { createMdp, evaluatePolicy, solve, solveAverage, toFraction as F, verify } from "exact-mdp";
import { expect, test } from "vitest";
import { texts } from "../support/reference.js";

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const episodic = (table) => createMdp({ P: table, discount: 1 });

/** The cell to the left, below, to the right or above, on a 4×4 grid with walls around it. */
function step(cell, heading) {
  const inside = (x) => Math.min(Math.max(x, 0), 3);
  return (
    4 * inside((cell >> 2) + [0, 1, 0, -1][heading]) + inside((cell % 4) + [-1, 0, 1, 0][heading])
  );
}

test("the random walk on the 4×4 grid takes 14, 18, 20 or 22 steps", () => {
  const mdp = episodic(
    times(16, (i) =>
      times(4, (u) => [i % 15 === 0 ? [1, i, 0, false] : [1, step(i, u), -1, false]]),
    ),
  );
  const walk = evaluatePolicy(
    mdp,
    times(16, () => Array(4).fill(0.25)),
  );
  expect(texts(walk).slice(0, 8).map(Number)).toEqual([0, -14, -20, -22, -14, -18, -20, -20]);
  expect(texts(solve(mdp).values).slice(0, 4).map(Number)).toEqual([0, -1, -2, -3]);
});

test("the gambler plays boldly, and a stake of 0 ties and never wins", () => {
  const bet = (i, stake) => [
    ["2/5", i + stake, Number(i + stake === 100), i + stake === 100],
    ["3/5", i - stake, 0, i === stake],
  ];
  const mdp = episodic(
    times(101, (i) =>
      i % 100 === 0
        ? [[[1, i, 0, true]]]
        : times(Math.min(i, 100 - i) + 1, (stake) => bet(i, stake)),
    ),
  );
  const { values, policy, optimalActions } = solve(mdp);
  expect(texts([25, 50, 75].map((i) => values[i]))).toEqual(["4/25", "2/5", "16/25"]);
  expect([optimalActions[50], policy[50]]).toEqual([[0, 50], 50]);
  expect(verify(mdp, { policy: policy.with(50, 0) }).diagnoses[0].code).toBe("never-ends");
});

test("FrozenLake is won with probability 14/17", () => {
  const ends = (i) => [5, 7, 11, 12, 15].includes(i);
  const slips = (i, u) =>
    [3, 0, 1]
      .map((turn) => step(i, (u + turn) % 4))
      .map((j) => ["1/3", j, Number(j === 15), ends(j)]);
  const mdp = episodic(
    times(16, (i) => times(4, (u) => (ends(i) ? [[1, i, 0, true]] : slips(i, u)))),
  );
  expect(solve(mdp).values[0].toFraction()).toBe("14/17");
});

test("Howard's taxicab earns 1588/119 a trip, by always going to the stand", () => {
  const sixteenths = [
    [
      [8, 4, 4],
      [1, 12, 3],
      [4, 2, 10],
    ],
    [
      [8, 0, 8],
      [1, 14, 1],
    ],
    [
      [4, 4, 8],
      [2, 12, 2],
      [12, 1, 3],
    ],
  ];
  const rewards = [
    [8, 2.75, 4.25],
    [16, 15],
    [7, 4, 4.5],
  ];
  const choices = sixteenths.flatMap((own, state) =>
    own.map((row, action) => ({
      state,
      action,
      reward: rewards[state][action],
      next: { ...row.map((p) => p / 16) },
    })),
  );
  const mdp = createMdp({ choices }, { average: true });
  const { gain, policy } = solveAverage(mdp);
  expect([texts(gain), policy]).toEqual([Array(3).fill("1588/119"), [1, 1, 1]]);
  expect([13.344538, 13.3445].map((claimed) => verify(mdp, { gain: claimed }).verdict)).toEqual([
    "pass",
    "fail",
  ]);
});

test.each(["exact", "bounds"])(
  "with method %s, changes of 1e-9 a sweep hide an error of nearly 1",
  (method) => {
    const mdp = createMdp({
      discount: 1,
      choices: [{ state: 0, action: 0, cost: "1e-9", next: { 0: "0.999999999" }, stop: "1e-9" }],
    });
    const { verdict, values } = verify(mdp, [1e-9], { method });
    expect([
      verdict,
      values.residual.upper.lte(F("2e-9")),
      values.error.lower.gt(F("0.99")),
    ]).toEqual(["fail", true, true]);
  },
);
