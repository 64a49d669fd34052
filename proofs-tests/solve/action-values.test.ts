// The Q table and its least gap, against their definitions in plain fractions.
import { createMdp, solve, solveUntil, verify } from "exact-mdp";
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { CASES, ifBounded, small } from "../support/policies.js";
import { QUESTIONS, trapModels } from "../support/reaching.js";
import { plain } from "../support/reference.js";

const [[, discounted]] = CASES;

test("an action's value is its reward and then the optimum, and the gap is the least shortfall", () => {
  fc.assert(
    fc.property(small, (drawn) => {
      const mdp = discounted(drawn);
      const { values, actions, q, leastGap } = solve(mdp, { q: true });
      const gaps = mdp.toJSON().choices.map(({ state, action, reward, next = {} }) => {
        const later = Object.entries(next).map(([to, p]) => values[to].mul(p).mul("9/10"));
        const expected = later.reduce((sum, x) => sum.add(x), new Fraction(reward));
        expect(q[state][actions.indexOf(action)].toFraction()).toBe(expected.toFraction());
        return values[state].sub(expected);
      });
      expect(q.flat().filter((x) => x !== null)).toHaveLength(plain(mdp).flat().length);
      const [least] = gaps.filter((gap) => gap.n !== 0n).sort((a, b) => a.compare(b));
      expect(leastGap?.toFraction()).toBe(least?.toFraction());
    }),
    { numRuns: 40 },
  );
});

const lane = createMdp({
  discount: 1,
  choices: [
    { state: "a", action: "wait", reward: 1, next: { a: 1 } },
    { state: "a", action: "go", reward: 0, next: { a: "1/4", b: "1/4", c: "1/2" } },
    { state: "b", action: "wait", reward: 5, next: { b: 1 } },
    { state: "c", action: "wait", reward: 0, next: { c: 1 } },
  ],
});
const texts = ({ q }) => q.map((row) => row.map((x) => x?.toFraction() ?? null));

test("under a horizon, the table is the first stage's", () => {
  const solution = solve(lane, { horizon: 2, q: true });
  expect(texts(solution)).toEqual([
    ["2", "3/2"],
    ["10", null],
    ["0", null],
  ]);
  expect(solution.leastGap.toFraction()).toBe("1/2");
});

test("for a target, an action that only waits ties with the best", () => {
  const solution = solve(lane, { reach: "b", objective: "maximize", q: true });
  expect(texts(solution)[0]).toEqual(["1/3", "1/3"]);
  expect(solution.leastGap).toBeNull();
});

test("the average has no Q table, and says so", () => {
  expect(() => solve(lane, { average: true, q: true })).toThrow(/average/);
});

test.each(QUESTIONS)("bounds judge a Q table as an exact solve does, for %j", (question) => {
  let bounded = 0;
  fc.assert(
    fc.property(trapModels, fc.nat(), fc.constantFrom(0, 1e-3), (mdp, place, error) => {
      const exact = (question.until ? solveUntil : solve)(mdp, { ...question, q: true }).q;
      const q = exact.map((row) => row.map((x) => (x === null ? null : Number(x.valueOf()))));
      const row = q[place % q.length];
      row[row.findIndex((x) => x !== null)] += error;
      const judged = (method) => verify(mdp, { q }, { ...question, method, judge: "values" });
      const found = ifBounded(() => judged("bounds"))?.values;
      if (!found) return;
      const { verdict, error: truth } = judged("exact").values;
      expect(found.verdict).toBe(verdict);
      expect(found.error.lower.lte(truth.lower) && found.error.upper.gte(truth.upper)).toBe(true);
      bounded++;
    }),
    { numRuns: 25 },
  );
  expect(bounded).toBeGreaterThan(15);
});
