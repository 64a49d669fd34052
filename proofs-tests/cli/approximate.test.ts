import { garnet, solve, toFraction as F } from "exact-mdp";
import { arbitraryMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createMdp } from "../../src/formats/create-mdp.js";
import { approximate } from "../../src/solve/approximate.js";
import { FOREST, run } from "../support/command.js";
import { model } from "../support/models.js";

function expectSound(mdp) {
  const { values, error, possibleActions } = approximate(createMdp(mdp.toJSON()), {});
  const exact = solve(mdp, { method: "accelerated" });
  exact.values.forEach((value, i) => {
    expect(value.sub(F(values[i])).abs().lte(F(error))).toBe(true);
    expect(possibleActions[i]).toEqual(expect.arrayContaining(exact.optimalActions[i]));
  });
  return { error, possibleActions, exact };
}

test("each value is within the stated error, and every optimal action is listed", () => {
  fc.assert(
    fc.property(arbitraryMdp(), (mdp) => void expectSound(mdp)),
    { numRuns: 60 },
  );
});

test("on an ordinary model the error is small, and no other action is listed", () => {
  const { error, possibleActions, exact } = expectSound(garnet({ states: 40 }));
  expect(error).toBeLessThan(1e-8);
  expect(possibleActions).toEqual(exact.optimalActions);
});

test("the command prints the values with their error", () => {
  const { status, stdout } = run(["approximate", FOREST[0]]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^Approximated: .*\nEach value is proved to be within \S+e-\d+ of the optimum/,
  );
});

test.each([
  ["1", 1, 2, /a discount below 1/],
  [`0.${"9".repeat(20)}`, 1, 3, /too near 1/],
  ["1/2", "1e400", 3, /too large/],
])(
  "at a discount of %s and a cost of %s it sends the user to solve",
  (discount, cost, status, cause) => {
    const input = JSON.stringify(model(discount, ["s", "a", cost, "s"]));
    expect(run(["approximate", "-"], { input })).toMatchObject({
      status,
      stderr: expect.stringMatching(cause),
    });
  },
);
