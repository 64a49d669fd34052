import {
  createMdp,
  garnet,
  LimitError,
  solve,
  solveAllDiscounts,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import { arbitraryDegenerateMdp, arbitraryMdp } from "exact-mdp/fast-check";
import fc from "fast-check";
import { expect, test } from "vitest";
import { run, scratch } from "../support/command.js";
import { model } from "../support/models.js";
import { texts } from "../support/reference.js";

const at = (coefficients, x) =>
  coefficients.reduceRight((total, c) => total.mul(x).add(F(c)), F(0));
const strings = (coefficients) => coefficients.map(String);

function piecesHold(mdp, share = F("1/3")) {
  const { pieces } = solveAllDiscounts(mdp);
  for (const { from, to, values, policy } of pieces) {
    const inside = from.upper.add(to.lower.sub(from.upper).mul(share));
    for (const discount of [from.upper.add(F("1e-26")), inside, to.lower.sub(F("1e-26"))]) {
      const truth = solve(createMdp({ ...mdp.toJSON(), discount }));
      expect(
        texts(values.map((f) => at(f.numerator, discount).div(at(f.denominator, discount)))),
      ).toEqual(texts(truth.values));
      policy.forEach(
        (action, i) => action === null || expect(truth.optimalActions[i]).toContain(action),
      );
    }
  }
  return pieces;
}

test("each piece equals solve inside it, and within 1e-25 of each end", () => {
  let breaks = 0;
  fc.assert(
    fc.property(
      fc.oneof(arbitraryDegenerateMdp(), arbitraryMdp()),
      fc.integer({ min: 1, max: 999 }),
      (mdp, k) => {
        breaks += piecesHold(mdp, F(`${k}/1000`)).length - 1;
      },
    ),
    { numRuns: 120 },
  );
  expect(breaks).toBeGreaterThan(30);
});

test("Example 2's optimum is (1 + 2γ)/(1 − γ²)", () => {
  const [{ values }, ...rest] = piecesHold(twoStateExample());
  expect([strings(values[0].numerator), strings(values[0].denominator), rest]).toEqual([
    ["1", "2"],
    ["1", "0", "-1"],
    [],
  ]);
});

/** From `state`, the action "later" pays these costs in turn, and "now" pays nothing. */
const ladder = (state, costs) => [
  [state, "now", 0, "end"],
  ...costs.map((cost, k) => [
    k === 0 ? state : `${state}${k}`,
    "later",
    cost,
    k + 1 < costs.length ? `${state}${k + 1}` : "end",
  ]),
];

test("a double root is no breakpoint", () => {
  expect(piecesHold(model(0.5, ...ladder("a", [1, -4, 4])))).toMatchObject([
    { policy: { 0: "now" } },
  ]);
});

const twoAtOnce = model(0.5, ...ladder("a", [1, 0, -2]), ...ladder("b", [3, 3, -6, -6]));

test("two states change at the same irrational discount", () => {
  const [before, after, ...rest] = piecesHold(twoAtOnce);
  const { lower, upper, polynomial } = before.to;
  expect([
    at(polynomial, lower).mul(at(polynomial, upper)).lt(0),
    upper.sub(lower).lte(F("1e-30")),
    rest,
  ]).toEqual([true, true, []]);
  expect([lower.mul(lower).lt(F("1/2")), upper.mul(upper).gt(F("1/2"))]).toEqual([true, true]);
  expect(
    [before, after].map(({ policy }) => policy.filter((action) => action === "now").length),
  ).toEqual([2, 0]);
});

test("a tie at 0 makes no piece of its own", () => {
  expect(piecesHold(model(0.5, ...ladder("a", [0, -1])))).toMatchObject([
    { optimalActions: { 0: ["later"] } },
  ]);
});

test("a model that is too large is refused", () => {
  expect(() => solveAllDiscounts(garnet({ states: 1000 }))).toThrow(LimitError);
});

const path = scratch()("model.json", JSON.stringify(twoAtOnce));
const stored = run(["discounts", path, "--json"]).stdout;

test.each([
  ["nothing", 0, () => {}],
  ["a coefficient", 1, ([, last]) => (last.values[0].numerator[0] = "7")],
  ["an action", 1, ([first]) => (first.policy[0] = "later")],
  ["a breakpoint", 1, ([first, last]) => (first.to = last.from = { lower: "7/10", upper: "7/10" })],
  ["the last piece", 1, (pieces) => (pieces[0].to = pieces.pop().to)],
])("check, with %s changed, exits with %i", (_, status, change) => {
  const result = JSON.parse(stored);
  change(result.pieces);
  expect(run(["check", path, "-"], { input: JSON.stringify(result) }).status).toBe(status);
});

test("paper --symbolic computes both step lengths", () => {
  expect(run(["paper", "--symbolic"]).stdout).toMatch(/1\/\(1 − γ\)[^]*1\/\(1 − γ²\)/);
});
