// Which states are blamed, against a search over every policy. The search uses only `evaluate`, which
// other tests hold to plain fractions.
import { createMdp, evaluate, verify } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CASES, everyPolicy, ifBounded, optimalPolicies, small } from "../support/policies.js";

describe.each(CASES)("%s", (_, prepared, options) => {
  test("the states that are blamed are those where no optimal policy agrees", () => {
    fc.assert(
      fc.property(small, (drawn) => {
        const mdp = prepared(drawn);
        const policies = everyPolicy(mdp);
        fc.pre(policies.length <= 36);
        const optimal = optimalPolicies(mdp, options);
        for (const policy of policies) {
          const faulty = mdp.states.filter((i) => optimal.every((best) => best[i] !== policy[i]));
          const isOptimal = optimal.some((best) => `${best}` === `${policy}`);
          const blamed = (method) =>
            verify(mdp, { policy }, { ...options, method, policyTolerance: 1e9 }).policy
              .suboptimalStates;
          const exactly = blamed("exact");
          if (faulty.length > 0 || isOptimal) expect(exactly).toEqual(faulty);
          else expect(exactly).not.toEqual([]);
          if (policy === policies.at(-1))
            expect(faulty).toEqual(expect.arrayContaining(ifBounded(() => blamed("bounds")) ?? []));
        }
      }),
      { numRuns: 12 * Number(process.env.RUNS ?? 1) },
    );
  });
});

test("under the average, a state that only suffers from another's choice is not blamed", () => {
  const choice = (state, action, reward, to) => ({ state, action, reward, next: { [to]: 1 } });
  const mdp = createMdp({
    discount: 1,
    choices: [
      choice("left", "swap", 2, "right"),
      choice("left", "stay", 0, "left"),
      choice("right", "swap", 3, "left"),
      choice("right", "stay", 4, "right"),
    ],
  });
  const blamed = (method) =>
    verify(mdp, { policy: ["swap", "swap"] }, { average: true, method }).policy.suboptimalStates;
  expect(blamed("exact")).toEqual(["right"]);
  expect(blamed("bounds")).toEqual([]);
});

test("optimal actions that make a loop together are blamed where the loop must be left", () => {
  const choice = (state, action, to) => ({ state, action, reward: 0, next: { [to]: 1 } });
  const mdp = createMdp({
    discount: 1,
    choices: [
      choice("a", "pass", "b"),
      choice("a", "finish", "goal"),
      choice("b", "pass", "a"),
      choice("b", "finish", "goal"),
      choice("c", "pass", "a"),
      choice("c", "finish", "goal"),
      choice("goal", "pass", "goal"),
    ],
  });
  const policy = ["pass", "pass", "pass", "pass"];
  const { suboptimalStates } = verify(mdp, { policy }, { reach: "goal" }).policy;
  expect(suboptimalStates).toEqual(["a", "b"]);
  expect(evaluate(mdp, policy, { reach: "goal" }).values[0].toFraction()).toBe("0");
});
