// The corrections of a policy, against a search over every policy.
import { createMdp, evaluate, solve, verify } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { verificationText } from "../../src/report/text/verification.js";
import { verifyInFull } from "../../src/verify/verify.js";
import { CASES, everyPolicy, ifBounded, optimalPolicies, small } from "../support/policies.js";

const RUNS = { numRuns: 10 * Number(process.env.RUNS ?? 1) };

const corrected = (policy, corrections) =>
  policy.map((action, i) => corrections.find(({ state }) => state === i)?.optimal[0] ?? action);

describe.each(CASES)("%s", (name, prepared, options) => {
  test("the corrections make the policy optimal, or the verdict says why more is needed", () => {
    let mended = 0;
    fc.assert(
      fc.property(small, (drawn) => {
        const mdp = prepared(drawn);
        const policies = everyPolicy(mdp);
        fc.pre(policies.length <= 36);
        const best = optimalPolicies(mdp, options);
        for (const [k, policy] of policies.entries()) {
          for (const method of k % 4 === 0 ? ["exact", "bounds"] : ["exact"]) {
            const verdict = ifBounded(() => verify(mdp, { policy }, { ...options, method }).policy);
            if (verdict?.optimal !== false) continue;
            const { corrections, suboptimalStates, moreNeeded } = verdict;
            expect(corrections.map(({ state }) => state)).toEqual(suboptimalStates);
            for (const { state, claimed, optimal } of corrections) {
              expect(claimed).toBe(policy[state]);
              expect(best.map((each) => each[state])).toSatisfy((right) =>
                right.some((action) => optimal.includes(action)),
              );
            }
            if (method === "exact") expect([undefined, "loop"]).toContain(moreNeeded);
            if (name === "discounted" && method === "exact") expect(moreNeeded).toBeUndefined();
            if (moreNeeded) continue;
            expect(best).toContainEqual(corrected(policy, corrections));
            mended++;
          }
        }
      }),
      RUNS,
    );
    expect(mended).toBeGreaterThan(0);
  });
});

test("with a discount, a correction has the paper's solver's actions, and the policy's loss", () => {
  const [[, discounted]] = CASES;
  fc.assert(
    fc.property(small, (drawn) => {
      const mdp = discounted(drawn);
      const policy = everyPolicy(mdp).at(-1);
      const { values, optimalActions } = solve(mdp, { method: "primal-dual" });
      const own = evaluate(mdp, policy).values;
      for (const { state, optimal, loss } of verify(mdp, { policy }).policy.corrections) {
        const lost = values[state].sub(own[state]);
        expect(optimal).toEqual(optimalActions[state]);
        expect([loss.lower, loss.upper]).toEqual([lost, lost]);
      }
    }),
    RUNS,
  );
});

const choice = (state, action, reward, to) => ({ state, action, reward, next: { [to]: 1 } });
const lane = createMdp({
  discount: "1/2",
  start: "a",
  choices: [
    choice("a", "wait", 0, "a"),
    choice("a", "go", 0, "b"),
    choice("b", "wait", 0, "b"),
    choice("b", "go", 4, "c"),
    choice("b", "jump", 4, "c"),
    choice("c", "wait", 0, "c"),
  ],
});
const waiting = { policy: ["wait", "wait", "wait"] };
const report = (...words) => verificationText(verifyInFull(...words)).replace(/\s+/g, " ");

test("a report gives the worst state's mend in a sentence, and the others in a table", () => {
  expect(report(lane, waiting, {})).toContain(
    "Policy: In state b the policy takes wait, and loses 4. The optimal actions are go and jump. " +
      "The policy needs another action in 1 more state. state action taken optimal loss a wait go 2 ",
  );
});

test("bounds do not choose between two actions that tie", () => {
  const { corrections } = verify(lane, waiting, { method: "bounds" }).policy;
  expect(corrections[0]).not.toHaveProperty("undecided");
  expect(corrections[1]).toMatchObject({ optimal: ["go", "jump"], undecided: true });
  expect(report(lane, waiting, { method: "bounds" })).toContain("the bounds cannot tell which");
});

test("from a start, a correction can lead to states that were not judged", () => {
  const { corrections, moreNeeded } = verify(lane, waiting, { fromStart: true }).policy;
  expect(corrections.map(({ state }) => state)).toEqual(["a"]);
  expect(moreNeeded).toBe("start");
  expect(report(lane, waiting, { fromStart: true })).toContain("verify again");
});

test("under a horizon, a correction is for the first stage that is wrong", () => {
  const policy = [["go", "go", "wait"], waiting.policy, waiting.policy];
  const { corrections, moreNeeded } = verify(lane, { policy }, { horizon: 3 }).policy;
  expect(corrections).toMatchObject([
    { state: "a", stage: 1, optimal: ["go"] },
    { state: "b", stage: 1, optimal: ["go", "jump"] },
  ]);
  expect(moreNeeded).toBe("stages");
});

test("a mixture is corrected for the action in it that is not optimal", () => {
  const policy = [{ go: 1 }, { go: "1/2", wait: "1/2" }, { wait: 1 }];
  const [{ state, claimed }] = verify(lane, { policy }).policy.corrections;
  expect([state, claimed]).toEqual(["b", "wait"]);
  expect(report(lane, { policy }, {})).toContain("takes wait at times");
});

test.each([{}, { fromStart: true }, { method: "bounds" }, { fromStart: true, method: "bounds" }])(
  "a passing report fits in three lines, with %j",
  (options) => {
    const claim = { values: [2.0000001234, 4.0000001234, 0], policy: ["go", "go", "wait"] };
    const text = verificationText(verifyInFull(lane, claim, options));
    expect(text).toMatch(/^PASS/);
    expect(text.trimEnd().split("\n").length).toBeLessThanOrEqual(3);
  },
);
