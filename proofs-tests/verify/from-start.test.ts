import { createMdp, evaluate, InputError, solve, toFraction as F, verify } from "exact-mdp";
import { arbitraryDegenerateMdp, arbitraryEpisodicMdp, arbitraryMdp } from "exact-mdp/fast-check";
import "exact-mdp/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run, scratch } from "../support/command.js";
import { model } from "../support/models.js";
import { backup, costsOf, least, plain, signed, sum } from "../support/reference.js";

// Near a discount of 1, a value is g/(1 − γ) + h + O(1 − γ), for the gain g and the total h.
const GAP = F("1e-60");
const SMALL = F("1e-30");
const at = (mdp, discount) => createMdp({ ...mdp.toJSON(), discount });
const tiny = { maxStates: 4 };
/** Each action has one successor, most often its own state, so that a start reaches few states. */
const sparse = fc
  .array(fc.tuple(fc.nat(3), fc.nat(7)), { minLength: 8, maxLength: 8 })
  .map((pairs) =>
    model("1/2", ...pairs.map(([cost, to], k) => [k >> 1, k % 2, cost, to < 4 ? to : k >> 1])),
  );
const ordinary = fc.oneof(arbitraryMdp(tiny), arbitraryDegenerateMdp(tiny), sparse, sparse);
const STAGES = 3;

function overStages(mdp, step) {
  let costs = mdp.states.map(() => F(0));
  for (let stage = 0; stage < STAGES; stage++) costs = step(costs);
  return costs;
}

/** For each criterion: its models, its options, and the costs of one choice in each state. */
const CRITERIA = {
  discounted: { models: ordinary, options: {}, worth: costsOf },
  total: {
    models: arbitraryEpisodicMdp(tiny),
    options: {},
    worth: (mdp, taken) => costsOf(at(mdp, F(1).sub(GAP)), taken),
  },
  average: {
    models: ordinary,
    options: { average: true },
    worth: (mdp, taken) => costsOf(at(mdp, F(1).sub(GAP)), taken).map((x) => x.mul(GAP)),
  },
  horizon: {
    models: ordinary,
    options: { horizon: STAGES },
    worth: (mdp, taken) => overStages(mdp, (v) => taken.map((c) => backup(mdp, c, v))),
    best: (mdp) =>
      overStages(mdp, (v) => plain(mdp).map((own) => least(own.map((c) => backup(mdp, c, v))))),
  },
};

const isHuge = (x) => x.abs().gt(F("1e30"));

function expectAround({ lower, upper }, truth) {
  if (isHuge(truth))
    return expect([lower, upper]).toContain(truth.s > 0 ? "Infinity" : "-Infinity");
  expect(lower.sub(SMALL).lte(truth) && upper.add(SMALL).gte(truth)).toBe(true);
}

describe.each(Object.entries(CRITERIA))("%s", (name, { models, options, worth, best }) => {
  test("the values at the start and the verdict agree with the values of every policy", () => {
    const seen = { pass: 0, fail: 0, onlyFromStart: 0 };
    const picks = fc.array(fc.nat(), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(models, picks, (mdp, [first, second, ...choice]) => {
        const table = plain(mdp);
        const all = table.reduce(
          (list, own) => list.flatMap((t) => own.map((c) => [...t, c])),
          [[]],
        );
        const worths = all.map((taken) => worth(mdp, taken));
        const optimum = best?.(mdp) ?? table.map((_, i) => least(worths.map((v) => v[i])));
        const starts = [
          ...new Set([first, second % 3 ? first : second].map((k) => k % table.length)),
        ];
        const mean = (costs) =>
          signed(mdp, [sum(starts.map((i) => costs[i])).div(starts.length)])[0];
        const taken = table.map((own, i) => own[choice[i] % own.length]);
        const [policy, own] = [taken.map(({ action }) => action), worth(mdp, taken)];
        const asked = { ...options, from: starts.map((i) => mdp.states[i]) };
        const point = (x) => ({ lower: x, upper: x });

        expectAround(point(solve(mdp, asked).startValue), mean(optimum));
        expectAround(point(evaluate(mdp, policy, asked).startValue), mean(own));
        const loses = (i) => own[i].sub(optimum[i]).gt(SMALL);
        const verdict = starts.some(loses) ? "fail" : "pass";
        const exact = verify(mdp, { policy }, { ...asked, stationary: true, tolerance: 0 });
        expect([exact.verdict, exact.policy.optimal]).toEqual([verdict, verdict === "pass"]);
        expect(exact.start.policy.lower).toEqual(exact.start.policy.upper);
        seen[verdict]++;
        seen.onlyFromStart += Number(verdict === "pass" && table.some((_, i) => loses(i)));

        const results = [exact];
        const bounded = { ...asked, stationary: true, tolerance: "1e-12", method: "bounds" };
        try {
          results.push(verify(mdp, { policy }, bounded));
        } catch (error) {
          expect([error.name, ["total", "average"].includes(name)]).toEqual(["LimitError", true]);
        }
        for (const result of results) {
          expect([verdict, "undecided"]).toContain(result.verdict);
          expect([verdict === "pass", null]).toContain(result.policy.optimal);
          expectAround(result.start.optimal, mean(optimum));
          expectAround(result.start.policy, mean(own));
        }
      }),
      { numRuns: 60 },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  });
});

const fork = createMdp({
  discount: "1/2",
  start: ["home"],
  choices: [
    { state: "island", action: "left", reward: 7, next: { home: 1 } },
    { state: "island", action: "right", reward: 0, next: { home: 1 } },
    { state: "home", action: "left", reward: 1, next: { field: 1 } },
    { state: "home", action: "right", reward: 0, next: { swamp: 1 } },
    { state: "field", action: "left", reward: 2, next: { field: 1 } },
    { state: "field", action: "right", reward: 0, next: { field: 1 } },
    { state: "swamp", action: "left", reward: 0, next: { swamp: 1 } },
    { state: "swamp", action: "right", reward: 1, next: { swamp: 1 } },
  ],
});
const START = { fromStart: true };
const path = { home: "left", field: "left" };

test("numbers are judged where some policy can go, and nowhere else", () => {
  const right = { home: 3, field: 4, swamp: 2 };
  expect(verify(fork, { values: right }, START)).toMatchObject({
    verdict: "pass",
    start: { policy: null },
  });
  expect(verify(fork, { values: { ...right, island: NaN } }, START).verdict).toBe("pass");
  const wrong = verify(fork, { values: { ...right, swamp: 0 } }, START);
  expect([wrong.verdict, wrong.values.worstState]).toEqual(["fail", "swamp"]);
  expect(verify(fork, { values: { ...right, swamp: NaN } }, START).values.worstState).toBe("swamp");
  expect(() => verify(fork, { values: { home: 3, field: 4 } }, START)).toThrow(
    /"swamp" is missing/,
  );
  const q = { home: [3, 1], field: [4, 2], swamp: [1, 2], island: [NaN, 0] };
  expect(verify(fork, { q }, START).verdict).toBe("pass");
  expect(verify(fork, { q: { ...q, swamp: [1, 3] } }, START).values).toMatchObject({
    worstState: "swamp",
    worstAction: "right",
  });
});

test("a policy need give only the states that it reaches", () => {
  expect(path).toBeOptimalPolicy(fork, START);
  expect({ home: "right", swamp: "right" }).not.toBeOptimalPolicy(fork, START);
  expect(evaluate(fork, path, START).values.map(String)).toEqual(
    fork.states.map((state) => ({ home: "3", field: "4" })[state] ?? "null"),
  );
  for (const call of [verify, evaluate]) {
    expect(() => call(fork, { policy: { home: "left" } }, START)).toThrow(
      /no action for state "field"/,
    );
    expect(() => call(fork, { policy: path })).toThrow(/is missing/);
  }
  const mixed = { ...path, home: { left: "1/2", right: "1/2" } };
  expect(() => verify(fork, { policy: mixed }, START)).toThrow(/no action for state "swamp"/);
  expect({ policy: { home: "left" } }).toSolveMdp(fork, { ...START, horizon: 1 });
  expect(() =>
    verify(fork, { policy: path, values: [0, 3, 4, 0] }, { ...START, evaluate: true }),
  ).toThrow(/no action for state "swamp"/);
});

test("a start that is missing, unknown or given twice is refused", () => {
  const bare = model("1/2", [0, 0, 1, 0]);
  expect(() => solve(bare, START)).toThrow(/does not say where it starts/);
  expect(() => solve(bare, { from: "far" })).toThrow(/`from`: there is no state "far"/);
  expect(() => solve(bare, { from: [] })).toThrow(InputError);
  expect(() => solve(fork, { ...START, from: "home" })).toThrow(/Drop one/);
});

test("an infinite total that cannot be reached does not keep the start from its value", () => {
  const mdp = model(1, ["a", 0, 3, "end"], ["end", 0, 0, "end"], ["pump", 0, 1, "pump"]);
  expect(() => solve(mdp)).toThrow(/infinite/);
  const { states, startValue, notes } = solve(mdp, { from: "a" });
  expect([states, String(startValue), notes[0].code]).toEqual([
    ["a", "end"],
    "3",
    "reachable-only",
  ]);
  expect({ values: [3, 0, 5] }).toSolveMdp(mdp, { from: "a" });
  expect(evaluate(mdp, [0, 0, 0], { from: ["a", "pump"] }).startValue).toBe("Infinity");
});

test("under a horizon, one vector of actions is the first stage's unless it is called stationary", () => {
  const mdp = model(1, [0, "cash", -1, 0], [0, "invest", 0, 1], [1, "reap", -3, 0]);
  const claim = { policy: ["invest", "reap"] };
  const first = verify(mdp, claim, { horizon: 3, strict: true });
  expect([first.verdict, first.notes.map(({ code }) => code)]).toEqual([
    "pass",
    ["first-stage-only"],
  ]);
  expect(verify(mdp, claim, { horizon: 3, stationary: true })).toMatchObject({
    verdict: "fail",
    notes: [],
  });
  expect(evaluate(mdp, claim, { horizon: 3 }).values.map(String)).toEqual(["-3", "-6"]);
});

test("a bare table is evaluated as probabilities if it can be, and otherwise as a Q table", () => {
  const mdp = model(0, [0, "a", 4, 0], [0, "b", 2, 0], [1, "a", 0, 1], [1, "b", 0, 1]);
  const worth = (row) => evaluate(mdp, [row, row]);
  expect([String(worth([0.5, 0.5]).values[0]), worth([0.5, 0.5]).notes]).toEqual(["3", []]);
  expect([String(worth([9, 5]).values[0]), worth([9, 5]).notes[0].code]).toEqual([
    "2",
    "greedy-policy",
  ]);
  expect(() =>
    evaluate(mdp, {
      q: [
        [NaN, 0],
        [0, 0],
      ],
    }),
  ).toThrow(/no best action/);
});

describe("the command", () => {
  const file = scratch();
  const json = file("fork.json", JSON.stringify({ ...fork.toJSON(), start: ["home"] }));
  const poor = file("poor.json", JSON.stringify(fork.states.map(() => "right")));
  const flat = (words) => run(words).stdout.replace(/\s+/g, " ");

  test("follows the verdict with the policy's worth from the start, and the optimum", () => {
    expect(flat(["verify", json, "--policy", poor, "--from-start"])).toMatch(
      /^FAIL: .* judged\. From the start, the policy is worth 1, and the optimum is 3\./,
    );
    expect(flat(["evaluate", json, poor, "--from", "home", "--from", "field"])).toMatch(
      /^From the start, the policy's value is 0\.5\./,
    );
  });

  test.each([
    [1, "between 9.99999 and 10.0001"],
    [-1, "between -10.0001 and -9.99999"],
  ])("rounds the bounds outwards where each step pays %d", (reward, bounds) => {
    const choices = [{ state: 0, action: 0, reward, next: { 0: 1 } }];
    const loop = file("loop.json", JSON.stringify({ discount: 0.9, choices }));
    const claim = file("ten.json", `[${10 * reward}]`);
    expect(flat(["verify", loop, claim, "--from", "0", "--method", "bounds"])).toContain(bounds);
  });

  test("mentions the model's start when the whole fails", () => {
    expect(flat(["verify", json, "--policy", poor])).toContain("pass --from-start");
  });

  test("says in the headline what a first stage or relative values are judged by", () => {
    const best = file("best.json", JSON.stringify(solve(fork, { horizon: 2 }).policy));
    const report = flat(["verify", json, "--policy", best, "--horizon", "2"]);
    expect(report).toMatch(/^PASS: The policy of the first stage .* best play is assumed after/);
    expect(report).not.toContain("The policy is optimal");
    const bias = file("bias.json", run(["solve", json, "--average", "--json"]).stdout);
    expect(flat(["verify", json, bias, "--average", "--judge", "values"])).toMatch(
      /^PASS: The residuals of the relative values are within/,
    );
  });
});
