// Occupancies, steps and deadlines, against plain fractions.
import {
  createMdp,
  evaluate,
  solve,
  solveReachability,
  solveUntil,
  toFraction as F,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { anyChain, chainOf, fractions, sharesOf, unit, visitsOf } from "../support/chains.js";
import { raggedMdp } from "../support/models.js";
import { choicesOf, extremeOf, spelt, trapModels } from "../support/reaching.js";
import { largest, least, plain, sum, texts } from "../support/reference.js";

describe("an occupancy", () => {
  test("is the long-run share of time from each start, and needs a start just where those differ", () => {
    const seen = new Set();
    fc.assert(
      fc.property(anyChain, (P) => {
        const mdp = chainOf(P);
        const each = P.map((_, from) => texts(sharesOf(P, unit(P.length, from))));
        const found = (from) =>
          texts(solve(mdp, { average: true, occupancy: true, from }).occupancy);
        expect(P.map((_, from) => found(from))).toEqual(each);
        const differ = each.some((shares) => `${shares}` !== `${each[0]}`);
        if (differ) expect(() => found()).toThrow(/recurrent class.*`from`/);
        else expect(found()).toEqual(each[0]);
        seen.add(differ);
      }),
      { numRuns: 120 },
    );
    expect(seen.size).toBe(2);
  });

  test("is the paper's primal under a discount, for the solution's own policy", () => {
    fc.assert(
      fc.property(raggedMdp, fc.boolean(), (mdp, started) => {
        const from = started ? mdp.states[0] : undefined;
        const { policy, occupancy } = solve(mdp, { occupancy: true, from });
        const P = plain(mdp).map((own, i) => own.find(({ action }) => action === policy[i]).row);
        const start = started ? unit(P.length, 0) : P.map(() => F(1));
        expect(texts(occupancy)).toEqual(texts(visitsOf(P, start, mdp.discount)));
      }),
      { numRuns: 60 },
    );
  });

  test("of a mixed policy is that of its mixed rows", () => {
    const mdp = createMdp({
      discount: "1/2",
      P: [
        [
          [0, 1],
          [1, 0],
        ],
        [
          [1, 0],
          [0, 1],
        ],
      ],
      c: [
        [1, 2],
        [3, 4],
      ],
    });
    const { occupancy } = evaluate(
      mdp,
      [
        ["1/4", "3/4"],
        [1, 0],
      ],
      { occupancy: true },
    );
    const P = fractions([
      ["3/4", "1/4"],
      [1, 0],
    ]);
    expect(texts(occupancy)).toEqual(texts(visitsOf(P, [F(1), F(1)], "1/2")));
  });

  test.each([12, 13, 40])(
    "of a ring of %i states, whose system is eliminated or lifted",
    (size) => {
      const P = Array.from({ length: size }, (_, i) =>
        unit(size, (i + 1) % size).map((p, j) =>
          p.mul(F(`1/${i + 2}`)).add(j === i % 3 ? F(`${i + 1}/${i + 2}`) : 0),
        ),
      );
      const { occupancy } = solve(chainOf(P), { average: true, occupancy: true });
      expect(sum(occupancy).toFraction()).toBe("1");
      expect(texts(P.map((_, j) => sum(P.map((row, i) => row[j].mul(occupancy[i])))))).toEqual(
        texts(occupancy),
      );
    },
  );

  test("names the classes, and says when the process stops", () => {
    const P = fractions([
      [0, "1/2", "1/4"],
      [0, 1, 0],
      [0, 0, 1],
    ]);
    const asked = { average: true, occupancy: true };
    expect(() => solve(chainOf(P), asked)).toThrow(
      "2 recurrent classes, {1}, {2}, and can also stop",
    );
    expect(solve(chainOf(P), { ...asked, from: 0 }).notes).toMatchObject([
      { code: "process-stops" },
    ]);
  });

  test.each([{}, { horizon: 2 }, { reach: [0] }, { until: [0] }])(
    "does not go with %j",
    (options) => {
      const mdp = chainOf(fractions([[0]]));
      expect(() => solve(mdp, { ...options, occupancy: true })).toThrow(
        /goes with a discount below 1/,
      );
    },
  );
});

describe.each(["minimize", "maximize"])("to %s", (objective) => {
  const maximises = objective === "maximize";

  test("the expected steps are the total of a payoff of 1", () => {
    fc.assert(
      fc.property(trapModels, (mdp) => {
        const paying = choicesOf(mdp).map((own) =>
          own.map((choice) => ({ ...choice, reward: F(1) })),
        );
        const { values } = solveUntil(mdp, { until: [0], steps: true, objective });
        expect(spelt(values)).toEqual(spelt(extremeOf(paying, { until: true }, maximises)));
      }),
      { numRuns: 30 },
    );
  });

  test("the probability by a deadline is that of so many steps back from the target", () => {
    fc.assert(
      fc.property(
        trapModels,
        fc.integer({ min: 1, max: 5 }),
        fc.boolean(),
        (mdp, horizon, avoids) => {
          let v = unit(mdp.states.length, 0);
          for (let step = 0; step < horizon; step++) {
            const worth = ({ row }) => sum(row.map((p, j) => p.mul(v[j])));
            v = plain(mdp).map((own, i) =>
              i === 0 || (avoids && i === 1) ? v[i] : (maximises ? largest : least)(own.map(worth)),
            );
          }
          const avoid = avoids ? [1] : undefined;
          const found = solveReachability(mdp, { reach: [0], avoid, horizon, objective });
          expect([texts(found.values), found.stages.length]).toEqual([texts(v), horizon]);
        },
      ),
      { numRuns: 40 },
    );
  });
});

test("a model that is read for a deadline keeps it, and one without payoffs answers nothing about them", () => {
  const source = {
    P: [
      [0.5, 0.5],
      [0, 1],
    ],
  };
  const timed = createMdp(source, { reach: [1], horizon: 2 });
  expect(texts(solve(timed).values)).toEqual(["3/4", "1"]);
  expect(solve(timed).notes).toEqual([]);
  expect(() => solve(timed, { terminalValues: [1, 1] })).toThrow(/without a target/);
  const bare = createMdp(source, { average: true, occupancy: true });
  expect(texts(solve(bare, { occupancy: true }).occupancy)).toEqual(["0", "1"]);
  expect(() => solve(bare)).toThrow(/Read it again/);
  expect(() => solveUntil(bare, [1])).toThrow(/Read it again/);
  expect(() => solve(bare, { until: [1], horizon: 2 })).toThrow(/different questions/);
});
