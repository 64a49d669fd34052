import {
  garnet,
  iterationBounds,
  policyIteration,
  solve,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkImprovement, improvements } from "../../src/paper/4-policy-iteration.js";
import { anyMdp, raggedMdp } from "../support/models.js";
import {
  backup,
  enumerate,
  largest,
  plain,
  signed,
  texts,
  valuesOf,
} from "../support/reference.js";
import { toEnd } from "./to-end.js";
import { swap, TINY } from "./small-programs.js";

const best = (options) =>
  options.find(({ gain }) => gain.equals(largest(options.map((each) => each.gain))));
/** Each rule, written on the list of improving pairs. */
const RULES = {
  howard: (options) =>
    [...new Set(options.map(({ i }) => i))].map((i) =>
      best(options.filter((each) => each.i === i)),
    ),
  "largest-gain": (options) => [best(options)],
  "least-index": (options) => [options[0]],
};

test.each(Object.keys(RULES))(
  "the rule %s takes the pairs that it should, and ends at the optimum",
  (rule) => {
    let taken = 0;
    fc.assert(
      fc.property(raggedMdp, fc.constantFrom("plain", "fast"), (mdp, arithmetic) => {
        const { steps, values } = toEnd(policyIteration(mdp, { rule, arithmetic }));
        for (const step of steps) {
          const v = signed(mdp, valuesOf(mdp, step.policy));
          const options = plain(mdp)
            .flatMap((own, i) =>
              own.map((choice) => ({
                i,
                pair: [mdp.states[i], choice.action],
                gain: v[i].sub(backup(mdp, choice, v)),
              })),
            )
            .filter(({ gain }) => gain.gt(0));
          const picked = RULES[rule](options);
          expect({ ...step }).toMatchObject({
            v,
            improving: options.map(({ pair }) => pair),
            gains: options.map(({ gain }) => gain),
            entering: picked.map(({ pair }) => pair),
            leaving: picked.map(({ i }) => [mdp.states[i], step.policy[i]]),
            lemma6: picked.length === 1 ? "holds" : "does not apply",
          });
        }
        taken += steps.length;
        expect(texts(values)).toEqual(texts(enumerate(mdp).values));
      }),
      { numRuns: 50 },
    );
    expect(taken).toBeGreaterThan(10);
  },
);

test("the largest gain takes no more steps than Scherrer's bound, from any policy", () => {
  // The bound is least where the discount is small.
  const models = anyMdp({ maxStates: 6, discount: fc.constantFrom("0", "1/100", "1/2", "99/100") });
  let nearest = 0;
  fc.assert(
    fc.property(models, fc.nat(), (mdp, seed) => {
      const start = mdp.states.map((i) => (seed + i) % mdp.actions.length);
      const { length } = [...policyIteration(mdp, { rule: "largest-gain", start })];
      const bound = iterationBounds(mdp).policyIteration;
      expect(length).toBeLessThanOrEqual(bound);
      if (length > 0) nearest = Math.max(nearest, length / bound);
    }),
  );
  expect(nearest).toBeGreaterThan(0.4);
});

test("a function may pick one improving pair or several, but no other, and not two of a state", () => {
  const mdp = garnet({ states: 4 });
  const runWith = (rule) => toEnd(policyIteration(mdp, { rule }));
  const last = runWith((improving) => improving.at(-1));
  expect(last.steps.map(({ entering }) => entering)).toEqual(
    last.steps.map(({ improving }) => [improving.at(-1)]),
  );
  expect(runWith((improving) => [...new Map(improving)]).values).toEqual(solve(mdp).values);
  expect(() => runWith((_, { policy }) => [0, policy[0]])).toThrow(/^rule picked \(0, 0\)/);
  expect(() => runWith(([first]) => [first, first])).toThrow(/two pairs of state/);
  expect(() => runWith(() => [])).toThrow(/expected a pair/);
  expect(() => policyIteration(mdp, { rule: "bland" })).toThrow(
    /howard, largest-gain, least-index/,
  );
  expect(() => policyIteration(mdp, { start: [0, 0, 0, 9] })).toThrow(/^start\[3\] is 9/);
});

test("solve counts the same steps, and takes a rule only with that method", () => {
  const mdp = garnet({ states: 8 });
  for (const rule of Object.keys(RULES)) {
    const { steps, values } = toEnd(policyIteration(mdp, { rule }));
    const method = "policy-iteration";
    expect(solve(mdp, { method, rule })).toMatchObject({
      method,
      values,
      iterations: steps.length,
    });
  }
  expect(() => solve(twoStateExample(), { rule: "howard" })).toThrow(/policy-iteration/);
  expect(() => solve(mdp, { method: "policy-iteration", average: true })).toThrow(/discount/);
});

test("each check refuses a false step", () => {
  const { arithmetic } = swap;
  const pick = ({ improving }) => improving;
  const [step] = improvements(arithmetic, [0, 2], pick);
  expect(step).toMatchObject({ v: [F(5), F(8)], nextV: [F(4), F(8)], entering: [1], leaving: [0] });
  const spoilt = (changes) => () => checkImprovement(arithmetic, { ...step, ...changes });
  expect(spoilt({ entering: [2] })).toThrow(/not improving. At pair 2, the slack is 0/);
  expect(spoilt({ nextV: [F(4), F(9)] })).toThrow(/a value rises. At state 1/);
  expect(spoilt({ nextV: step.v })).toThrow(
    /^step 1 breaks Lemma 6: .* At pair 0, the slack is 0, and should be above 0/,
  );
  const solveValues = (policy) => arithmetic.solveValues(policy).map((x) => x.sub(TINY));
  expect(() => [...improvements({ ...arithmetic, solveValues }, [0, 2], pick)]).toThrow(
    /not the value of the policy/,
  );
});
