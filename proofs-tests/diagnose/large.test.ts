// A failure on a large model is measured with limited work. Its verdict and its cause must not suffer.
import { createMdp, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { refutesAtOnce } from "../../src/criteria/average/by-floats.js";
import { MEASURED_IN_FULL } from "../../src/criteria/discounted/judge.js";
import { verificationText } from "../../src/report/text/verification.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { random, times } from "./models.js";

/** A walk on a ring, which mixes slowly. The costs are made to fit chosen values, so those are known. */
function ring(states, discount) {
  const right = times(states, (i) => 500 + 100 * Math.sin(i / 40) + random());
  const choices = right.flatMap((value, state) =>
    [0, 1].map((action) => {
      const [ahead, behind] = [1 + action, states - 1].map((step) => (state + step) % states);
      const cost = value - (discount * (right[ahead] + right[behind])) / 2 + 50 * action;
      return { state, action, cost, next: { [ahead]: 0.5, [behind]: 0.5 } };
    }),
  );
  return { mdp: createMdp({ discount, states, choices }), right };
}

const codes = (list) => list.map(({ code }) => code);
const atThreshold = Math.floor(MEASURED_IN_FULL / 6);

describe.each([atThreshold, atThreshold + 1])("on %i states", (states) => {
  const { mdp, right } = ring(states, 0.9999);
  const isSmall = states === atThreshold;

  test.each([
    ["precision", (x) => Math.fround(x)],
    ["opposite-sign", (x) => -x],
    ["scaled", (x) => 3 * x],
    ["constant-offset", (x) => x + 7],
  ])("%s is found, and the bounds hold the true error", (code, spoil) => {
    const claim = right.map(spoil);
    const error = Math.max(...claim.map((x, i) => Math.abs(x - right[i])));
    const { values, diagnoses } = verify(mdp, claim, { method: "bounds" });
    expect(codes(diagnoses)).toEqual([code]);
    expect(values.error.lower.valueOf()).toBeLessThan(error + 1e-7);
    expect(values.error.upper.valueOf()).toBeGreaterThan(error - 1e-7);
  });

  test("the report says where the work ran out, and shows no estimate then", () => {
    const full = verifyInFull(
      mdp,
      right.map((x) => Math.round(x + 9 * random())),
      { method: "bounds" },
    );
    expect(full.result).toMatchObject({ verdict: "fail", diagnoses: [] });
    expect(codes(full.result.notes).includes("roughly-measured")).toBe(!isSmall);
    expect(codes(full.result.notes)).toContain("search-cut-short");
    expect(verificationText(full).includes("(estimate)")).toBe(isSmall);
  });

  test("a policy alone passes or fails alike", () => {
    const judged = (policy) =>
      verify(mdp, { policy }, { method: "bounds", tolerance: 1e-4 }).policy;
    const best = right.map(() => 0);
    expect(judged(best)).toMatchObject({ verdict: "pass", optimal: true });
    expect(judged(best.with(5, 1))).toMatchObject({ verdict: "fail", optimal: false });
  });

  test("a Q table passes or fails alike", () => {
    const verdictAt = (slip) =>
      verify(
        mdp,
        { q: right.map((x) => [x, x + 50 + slip]) },
        { method: "bounds", tolerance: 1e-4 },
      ).verdict;
    expect([0, 1e-3].map(verdictAt)).toEqual(["pass", "fail"]);
  });
});

test("a search that ends with work to spare has no note", () => {
  const { mdp, right } = ring(20, 0.9);
  const { diagnoses, notes } = verify(
    mdp,
    right.map((x) => x - random()),
  );
  expect([diagnoses, notes]).toEqual([[], []]);
});

test("values that fail need no exact solve for a policy that all but never ends", () => {
  // Action 0 drifts away from the end, which it reaches after about 9^5000 steps.
  const states = 5000;
  const choices = times(states, (state) => [
    {
      state,
      action: 0,
      cost: 1,
      next: { [Math.min(state + 1, states - 1)]: 0.9, ...(state && { [state - 1]: 0.1 }) },
      stop: state ? 0 : 0.1,
    },
    { state, action: 1, cost: 1 + state / 7, stop: 1 },
  ]).flat();
  const mdp = createMdp({ discount: 1, states, choices }, { numbers: "double" });
  const claim = { values: times(states, () => 1), policy: times(states, () => 0) };
  const full = verifyInFull(mdp, claim, {});
  expect(full.result).toMatchObject({ verdict: "fail", method: "bounds", policy: null });
  expect(codes(full.result.notes)).toContain("policy-not-judged");
  expect(verificationText(full)).toContain("No policy was judged.");
});

test("under the average, one pass rules out a cause only if its relative values would fail", () => {
  const { mdp, right } = ring(20, 1);
  const refuted = (values) => {
    const { question, result } = verifyInFull(mdp, { values }, { average: true, tolerance: 0.01 });
    return [result.verdict, refutesAtOnce(question)];
  };
  expect(refuted(right.with(3, right[3] + 0.009))).toEqual(["pass", false]);
  expect(refuted(right.map((x) => -x))).toEqual(["fail", true]);
});
