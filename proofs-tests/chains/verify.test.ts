// Judging an occupancy, one number at the start, and a vector of gains.
import { createMdp, evaluate, garnet, solve, toFraction as F, verify } from "exact-mdp";
import "exact-mdp/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { anyChain, chainOf, fractions, sharesOf, unit, visitsOf } from "../support/chains.js";
import { run, scratch } from "../support/command.js";
import { largest } from "../support/reference.js";

const file = scratch();
const doubles = (values) => values.map((x) => x.valueOf());
const holds = ({ lower, upper }, size) => lower.lte(size) && upper.gte(size);
const WEATHER = fractions([
  [0.15, 0.2, 0.65],
  [0.15, 0.3, 0.55],
  [0, 0.9, 0.1],
]);
const SHARES = [27 / 293, 153 / 293, 113 / 293];

describe.each(["exact", "bounds"])("by the method %s", (method) => {
  test.each([
    ["shares", { average: true, from: 0 }, (P) => sharesOf(P, unit(P.length, 0))],
    [
      "visits",
      {},
      (P) =>
        visitsOf(
          P,
          P.map(() => F(1)),
          "0.9",
        ),
    ],
    ["visits from a start", { from: 0 }, (P) => visitsOf(P, unit(P.length, 0), "0.9")],
  ])("the error of %s is within its bounds, and decides the verdict", (_, options, truthOf) => {
    const verdicts = [];
    const moves = fc.constantFrom(0, 1e-9, 2e-6, -1e-3);
    fc.assert(
      fc.property(anyChain, fc.nat(), moves, (P, place, move) => {
        const truth = truthOf(P);
        const occupancy = doubles(truth).map((x, i) => (i === place % P.length ? x + move : x));
        const error = largest(occupancy.map((x, i) => F(x).sub(truth[i]).abs()));
        let found;
        try {
          found = verify(chainOf(P, { discount: "0.9" }), { occupancy }, { ...options, method });
        } catch (refusal) {
          return void expect([method, options.average, refusal.name]).toEqual([
            "bounds",
            true,
            "LimitError",
          ]);
        }
        expect(holds(found.occupancy.error, error)).toBe(true);
        expect(found.verdict).not.toBe(error.gt(F("1e-6")) ? "pass" : "fail");
        verdicts.push(found.verdict);
      }),
      { numRuns: 80 },
    );
    for (const verdict of ["pass", "fail"])
      expect(verdicts.filter((each) => each === verdict).length).toBeGreaterThan(10);
  });

  const mdp = garnet({ states: 8, actions: 3, discount: "0.95", seed: 1 });
  const { policy, occupancy } = solve(mdp, { occupancy: true });
  const tableOf = (actions, visits) =>
    doubles(visits).map((x, i) => mdp.actions.map((action) => (action === actions[i] ? x : 0)));
  const judged = (claim, options = {}) => verify(mdp, claim, { ...options, method });

  test("a table is judged as a policy, and against that policy's visits", () => {
    const table = tableOf(policy, occupancy);
    expect(judged({ occupancy: table })).toMatchObject({
      verdict: "pass",
      policy: { optimal: true },
    });
    expect(judged({ occupancy: table.flat() }).verdict).toBe("pass");
    const moved = table.with(
      3,
      table[3].map((x) => x && x + 1e-5),
    );
    expect(judged({ occupancy: moved })).toMatchObject({
      policy: { verdict: "pass" },
      occupancy: { verdict: "fail", worstState: 3, worstAction: policy[3] },
    });
  });

  test("the right visits of a poor policy pass, and the policy fails", () => {
    const mixed = policy.map((a, i) => mdp.actions.map((b) => (i === 2 ? "1/3" : +(a === b))));
    const visits = evaluate(mdp, mixed, { occupancy: true }).occupancy;
    const table = mixed.map((row, i) => row.map((p) => F(p).mul(visits[i]).valueOf()));
    expect(judged({ occupancy: table })).toMatchObject({
      verdict: "fail",
      occupancy: { verdict: "pass" },
      policy: { verdict: "fail", suboptimalStates: [2] },
    });
    for (const options of [{ judge: "occupancy" }, { evaluate: true }])
      expect(judged({ occupancy: doubles(visits), policy: mixed }, options).verdict).toBe("pass");
  });

  test("a vector without a policy is held to the optimal one", () => {
    expect(judged({}, { occupancy: doubles(occupancy) }).verdict).toBe("pass");
    expect(judged({ occupancy: doubles(occupancy).reverse() }).verdict).toBe("fail");
  });
});

const choice = (state, action, reward, to) => ({ state, action, reward, next: { [to]: 1 } });

test("where optimal policies tie, a vector that is not the first one's is not called wrong", () => {
  const choices = [choice(0, "a", 1, 0), choice(0, "b", 1, 1), choice(1, "a", 1, 1)];
  const mdp = createMdp({ discount: "1/2", choices });
  expect(verify(mdp, { occupancy: [2, 2] }).verdict).toBe("pass");
  expect(() => verify(mdp, { occupancy: [1, 3] })).toThrow(/actions tie/);
  expect(verify(mdp, { occupancy: [1, 3], policy: ["b", "a"] }).verdict).toBe("pass");
});

test("under the average, a table has no action for a state that is left for good, and none is blamed", () => {
  const mdp = createMdp({
    discount: 1,
    choices: [
      choice(0, "stay", 0, 0),
      choice(0, "go", 0, 1),
      choice(1, "stay", 1, 1),
      choice(1, "go", 0, 0),
    ],
  });
  const judged = (occupancy) => verify(mdp, { occupancy }, { average: true });
  expect(
    judged([
      [0, 0],
      [1, 0],
    ]),
  ).toMatchObject({ verdict: "pass", notes: [{ code: "unvisited-states" }] });
  expect(
    judged([
      [1, 0],
      [0, 0],
    ]).policy,
  ).toMatchObject({ verdict: "fail", suboptimalStates: [0] });
});

test("a state that a start cannot reach must have no visits, and NaN fails", () => {
  const mdp = chainOf(
    fractions([
      [1, 0],
      [0, 1],
    ]),
    { discount: "1/2" },
  );
  expect(verify(mdp, { occupancy: [2, 0] }, { from: 0 }).verdict).toBe("pass");
  expect(verify(mdp, { occupancy: [2, 1] }, { from: 0 }).occupancy.worstState).toBe(1);
  expect(verify(mdp, { occupancy: [2, NaN] })).toMatchObject({
    values: null,
    occupancy: { error: null },
  });
});

describe("the cause of a wrong occupancy", () => {
  const causes = (P, occupancy, options = { average: true }) =>
    verify(chainOf(P, { discount: "0.9" }), { occupancy }, options).diagnoses.map(
      ({ code }) => code,
    );
  const stepped = (P, x, steps) =>
    steps === 0
      ? x
      : stepped(
          P,
          x.map((_, j) => x.reduce((s, p, i) => s + p * P[i][j].valueOf(), 0)),
          steps - 1,
        );
  const slow = fractions([
    [0.9, 0.1, 0, 0],
    [0.05, 0.75, 0.2, 0],
    [0, 0.3, 0.2, 0.5],
    [0.1, 0, 0.6, 0.3],
  ]);
  const periodic = fractions([
    [0, 0.6, 0.4],
    [1, 0, 0],
    [1, 0, 0],
  ]);
  const forked = fractions([
    [0, 0.5, 0, 0.5],
    [0, 0.5, 0.5, 0],
    [0, 1, 0, 0],
    [0, 0, 0, 1],
  ]);
  const split = fractions([
    ["0.999999999999", "1e-12"],
    ["2e-12", "0.999999999998"],
  ]);

  test.each([
    ["scaled", WEATHER, SHARES.map((x) => -x / Math.hypot(...SHARES))],
    ["scaled", WEATHER, SHARES.map((x) => 100 * x)],
    [
      "scaled",
      WEATHER,
      doubles(visitsOf(WEATHER, [F(1), F(1), F(1)], "0.9")).map((x) => x / 30),
      {},
    ],
    ["right-eigenvector", WEATHER, [1 / 3, 1 / 3, 1 / 3]],
    ["right-eigenvector", WEATHER, [10, 10, 10], {}],
    ["one-class", forked, [0, 2 / 3, 1 / 3, 0], { average: true, from: 0 }],
    ["nearly-split", split, [0.5, 0.5]],
    ["oscillates", periodic, stepped(periodic, [1, 0, 0], 101)],
    ["stopped-early", slow, stepped(slow, [0.25, 0.25, 0.25, 0.25], 7)],
    ["stopped-early", slow, stepped(slow, [0.1, 0.2, 0.3, 0.4], 40)],
  ])("is %s (%#)", (code, P, occupancy, options) => {
    expect(causes(P, occupancy, options)).toEqual([code]);
  });

  test("is not named for noise", () => {
    const shares = doubles(sharesOf(slow, unit(4, 0)));
    for (let seed = 1; seed <= 100; seed++) {
      const noisy = shares.map((x, i) => x + 1e-3 * Math.sin(seed * seed + 7 * i * seed + i));
      const total = noisy.reduce((a, b) => a + b);
      expect(
        causes(
          slow,
          noisy.map((x) => x / total),
        ),
      ).toEqual([]);
    }
  });
});

describe("one number at the start", () => {
  const mdp = chainOf(WEATHER, { discount: "0.9" });

  test.each([
    {},
    { average: true },
    { horizon: 3 },
    { reach: [2] },
    { reach: [2], horizon: 3 },
    { until: [2] },
    { until: [2], steps: true },
  ])("is judged under %j, by each method", (options) => {
    const right = solve(mdp, { ...options, from: [0, 1] }).startValue;
    for (const method of ["exact", "bounds"]) {
      const judged = (move) =>
        verify(mdp, {}, { ...options, from: [0, 1], method, startValue: right.add(F(move)) });
      expect(["9e-7", "-11e-7"].map((move) => judged(move).verdict)).toEqual(["pass", "fail"]);
      expect(holds(judged("1/8").startValue.error, F("1/8"))).toBe(true);
    }
  });

  test("may be infinite, and needs a start", () => {
    const trap = chainOf(
      fractions([
        [1, 0],
        [0, 1],
      ]),
    );
    const judged = (startValue, from) => verify(trap, {}, { until: [1], from, startValue }).verdict;
    expect([judged(Infinity, 0), judged(0, 0), judged(Infinity, 1)]).toEqual([
      "pass",
      "fail",
      "fail",
    ]);
    expect(() => judged(0)).toThrow(/`from`/);
  });
});

test("under the average, a vector is each state's gain if it passes only as that", () => {
  const mdp = chainOf(
    fractions([
      [0, "4/7", "3/7"],
      [0, 1, 0],
      [0, 0, 1],
    ]),
  );
  const judged = (values) => verify(mdp, { values }, { average: true });
  expect(judged([17 / 7, 2, 3])).toMatchObject({
    verdict: "pass",
    values: null,
    gain: { verdict: "pass" },
    notes: [{ code: "values-are-gains" }],
  });
  expect(judged([-10 / 7, 0, 0])).toMatchObject({
    values: { verdict: "pass" },
    gain: null,
    notes: [],
  });
  expect(judged([2.5, 2, 3])).toMatchObject({
    verdict: "fail",
    notes: [{ code: "values-are-relative" }],
  });
});

test("the matcher and the command judge them too", () => {
  const mdp = chainOf(WEATHER);
  expect({ occupancy: SHARES }).toSolveMdp(mdp, { average: true });
  expect({ occupancy: SHARES.toReversed() }).not.toSolveMdp(mdp, { average: true });
  const model = file("weather.json", JSON.stringify(mdp));
  const claim = file("shares.json", JSON.stringify(SHARES.toReversed()));
  const { status, stdout } = run([
    "verify",
    model,
    "--average",
    "--occupancy",
    claim,
    "--html",
    file("page.html"),
  ]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^FAIL: The occupancy/)]);
  const atStart = ["--until", "2", "--steps", "--from", "0", "--start-value"];
  expect(run(["verify", model, ...atStart, "180/113"]).status).toBe(0);
});
