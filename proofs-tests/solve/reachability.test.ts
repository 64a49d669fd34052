import {
  checkSolution,
  createMdp,
  evaluate,
  solve,
  solveReachability,
  solveUntil,
  toFraction as F,
  verify,
} from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { model } from "../support/models.js";
import {
  choicesOf,
  extremeOf,
  QUESTIONS,
  spelt,
  trapModels,
  worthOf,
} from "../support/reaching.js";
import { sum } from "../support/reference.js";

const solveFor = (mdp, question) =>
  (question.until ? solveUntil : solveReachability)(mdp, question);
const picks = fc.array(fc.nat(11), { minLength: 6, maxLength: 6 });

describe.each(QUESTIONS)("%j", (question) => {
  const maximises = question.objective === "maximize";

  test("the values are the best over every policy, and the policy earns them", () => {
    fc.assert(
      fc.property(trapModels, (mdp) => {
        const table = choicesOf(mdp);
        const truth = spelt(extremeOf(table, question, maximises));
        const solution = solveFor(mdp, question);
        expect(spelt(solution.values)).toEqual(truth);
        const taken = table.map((own, i) =>
          own.find(({ action }) => action === solution.policy[i]),
        );
        expect(spelt(worthOf(taken, question))).toEqual(truth);
        expect(checkSolution(mdp, solution, question).valid).toBe(true);
        const wrong = solution.values.with(
          1,
          truth[1] === "Infinity" ? 0 : F(truth[1]).add(F("1e-40")),
        );
        expect(checkSolution(mdp, { values: wrong }, question)).toMatchObject({
          valid: false,
          state: 1,
        });

        for (const method of ["exact", "bounds"]) {
          const judge = (values) =>
            verify(mdp, { values }, { ...question, method, tolerance: 0, relativeTolerance: 1e-6 });
          const scaled = (factor) => truth.map((x) => (x === "Infinity" ? x : F(x).mul(F(factor))));
          const allPlain = truth.every((x) => x === "0" || x === "Infinity");
          expect(judge(scaled("1.00000099")).verdict).toBe("pass");
          expect(judge(scaled("0.99999899")).verdict).toBe(allPlain ? "pass" : "fail");
          const flipped = judge(truth.with(1, truth[1] === "Infinity" ? 1e9 : Infinity));
          expect(flipped.values).toMatchObject({ verdict: "fail", error: null, worstState: 1 });
        }
      }),
      { numRuns: 60 },
    );
  });

  test("a strategy is judged by what it earns, with its worst choice where it has none", () => {
    const seen = new Set();
    fc.assert(
      fc.property(trapModels, picks, (mdp, [from, ...pick]) => {
        const table = choicesOf(mdp);
        const isGap = (i) => pick[i] === 11;
        const isMixed = (i) => pick[i] === 10;
        const mixture = (own) => ({
          reward: sum(own.map(({ reward }) => reward)).div(own.length),
          row: table.map((_, j) => sum(own.map(({ row }) => row[j])).div(own.length)),
        });
        const allowed = table.map((own, i) =>
          isGap(i) ? own : [isMixed(i) ? mixture(own) : own[pick[i] % own.length]],
        );
        const evenly = (own) =>
          Object.fromEntries(own.map(({ action }) => [action, `1/${own.length}`]));
        const policy = allowed.map(([{ action }], i) =>
          isGap(i) ? null : isMixed(i) ? evenly(table[i]) : action,
        );
        const [own, best] = [
          extremeOf(allowed, question, !maximises),
          extremeOf(table, question, maximises),
        ].map(spelt);
        expect(spelt(evaluate(mdp, { policy }, question).values)).toEqual(own);

        const start = from % table.length;
        for (const method of ["exact", "bounds"]) {
          const options = { ...question, method, tolerance: 1e-9 };
          const whole = verify(mdp, { policy }, options);
          expect(whole.verdict).toBe(String(own) === String(best) ? "pass" : "fail");
          if (method === "exact") expect(whole.policy.optimal).toBe(whole.verdict === "pass");
          const begun = verify(mdp, { policy }, { ...options, from: start });
          expect(begun.verdict).toBe(own[start] === best[start] ? "pass" : "fail");
          for (const [{ lower, upper }, truth] of [
            [begun.start.policy, own[start]],
            [begun.start.optimal, best[start]],
          ]) {
            if (method === "exact" || truth === "Infinity")
              expect(spelt([lower, upper])).toEqual([truth, truth]);
            else expect(lower.lte(F(truth)) && upper.gte(F(truth))).toBe(true);
          }
          seen.add(whole.verdict + begun.verdict);
        }
      }),
      { numRuns: 60 },
    );
    expect([...seen].sort()).toEqual(["failfail", "failpass", "passpass"]);
  });

  test("the exact Q table passes with its greedy policy, and fails once an entry is moved", () => {
    fc.assert(
      fc.property(trapModels, (mdp) => {
        const table = choicesOf(mdp);
        const v = extremeOf(table, question, maximises);
        const step = ({ reward, row }, i) => {
          if (i === 0 || question.avoid?.includes(i)) return v[i];
          const misses = !sum(row).equals(1) || row.some((p, j) => p.n > 0n && v[j] === Infinity);
          if (question.until && misses) return Infinity;
          return sum(row.map((p, j) => (p.n > 0n ? p.mul(v[j]) : p))).add(
            question.until ? reward : 0,
          );
        };
        const q = table.map((own, i) => own.map((choice) => step(choice, i)));
        const options = { ...question, tolerance: 0 };
        const keyed = (rows) =>
          rows.map((row) => Object.fromEntries(row.map((x, k) => ["abc"[k], x])));
        expect(verify(mdp, { q: keyed(q) }, options).verdict).toBe("pass");
        const moved = q.with(1, q[1].with(0, q[1][0] === Infinity ? 7 : q[1][0].add(F("1e-40"))));
        expect(verify(mdp, { q: keyed(moved) }, options).values).toMatchObject({
          verdict: "fail",
          worstState: 1,
        });
      }),
      { numRuns: 30 },
    );
  });
});

const coin = createMdp({
  discount: "9/10",
  labels: { won: ["heads"], nowhere: [] },
  choices: [
    { state: "toss", action: "fair", cost: 1, next: { heads: "1/2", tails: "1/2" } },
    { state: "toss", action: "bent", cost: 4, next: { heads: "3/4", tails: "1/4" } },
    { state: "tails", action: "again", cost: 0, next: { toss: 1 } },
    { state: "heads", action: "stay", cost: 9, next: { heads: 1 } },
  ],
});
const at = ({ states, values }, state) => spelt(values)[states.indexOf(state)];

test("a target is a label, or states by name, and an unknown one names the nearest", () => {
  expect(at(solveUntil(coin, "won"), "toss")).toBe("2");
  expect(at(solveUntil(coin, "heads, tails"), "toss")).toBe("1");
  expect(
    at(solveReachability(coin, { reach: "won", avoid: "tails", objective: "maximize" }), "toss"),
  ).toBe("3/4");
  expect(at(solveReachability(coin, { reach: "won", avoid: ["heads"] }), "toss")).toBe("1");
  expect(() => solveUntil(coin, "wno")).toThrow(/`until`: .* Did you mean "won"/);
  expect(() => solveReachability(coin, "heads,tials")).toThrow(/Did you mean "tails"/);
  expect(() => solveUntil(coin)).toThrow(/no target/);
  expect(solveUntil(coin, "nowhere").notes.map(({ code }) => code)).toEqual([
    "discount-set-aside",
    "empty-target",
  ]);
});

test("a quote in a list of states is part of a name", () => {
  const mdp = model(
    1,
    ["a", 0, 0, { "s'": "1/2", "t'": "1/4", b: "1/4" }],
    ...["s'", "t'", "b"].map((state) => [state, 0, 0, { [state]: 1 }]),
  );
  expect(at(solveReachability(mdp, "s',t'"), "a")).toBe("3/4");
});

test("a negative payoff is refused under until, unless it lies in the target", () => {
  const mdp = model(1, [0, 0, "-1e-400", 1], [1, 0, -1, 1]);
  expect(() => solveUntil(mdp, [1])).toThrow(/state 0, action 0 pays -1e-400/);
  expect(spelt(solveUntil(mdp, [0, 1]).values)).toEqual(["0", "0"]);
});

test("solve keeps its values finite, and a model read without payoffs answers no other question", () => {
  expect(() => solve(coin, { until: "nowhere" })).toThrow(/Call solveUntil/);
  const bare = createMdp({ choices: [{ state: 0, action: 0, next: { 0: 1 } }] }, { reach: [0] });
  expect(solve(bare).criterion).toBe("reachability");
  expect(() => solve(bare, { average: true })).toThrow(/Read it again/);
});

test("an outcome that ends the episode arrives in its state, and goes no further", () => {
  const P = {
    0: {
      0: [
        [0.25, 2, 0, true],
        [0.75, 1, 0, true],
      ],
    },
    1: { 0: [[1, 2, 0, false]] },
    2: { 0: [[1, 2, 0, true]] },
  };
  expect(spelt(solveReachability(createMdp({ P }, { reach: [2] })).values)).toEqual([
    "1/4",
    "1",
    "1",
  ]);
});

test("bounds know a probability of 1e-250 as closely as one near 1, and survive underflow", () => {
  const rows = Array.from({ length: 40 }, (_, i) => [
    i + 1,
    0,
    0,
    { [i]: "1/10000000", 41: "9999999/10000000" },
  ]);
  const mdp = model(1, [0, 0, 0, 0], ...rows, [41, 0, 0, 41]);
  const values = [...Array.from({ length: 41 }, (_, i) => F(10).pow(-7 * i)), F(0)];
  const options = { reach: [0], tolerance: 0, relativeTolerance: 1e-3, method: "bounds" };
  expect(verify(mdp, { values }, options).verdict).toBe("pass");
  expect(
    verify(mdp, { values: values.with(36, values[36].mul(1.01)) }, options).values.worstState,
  ).toBe(36);
  const longer = model(
    1,
    [0, 0, 0, 0],
    [1, 0, 0, { 0: "1e-400", 2: F(1).sub(F("1e-400")) }],
    [2, 0, 0, 2],
  );
  expect(verify(longer, [1, 0, 0], options).verdict).toBe("undecided");
  expect(verify(longer, [1, 0, 0], { ...options, method: "auto" }).verdict).toBe("fail");
});
