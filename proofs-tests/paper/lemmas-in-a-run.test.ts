// The algorithm runs on an arithmetic that lies, and must stop before it yields the false step.
import { expect, test } from "vitest";
import { LemmaViolation } from "../../src/paper/lemmas/assertion.js";
import { iterate } from "../../src/paper/3.3-algorithm.js";
import { example, F, swap, three, tie, TINY, twins } from "./small-programs.js";

const nudged = (vector, i, by = TINY) => vector.with(i, vector[i].add(by));

/** Runs a model with the result of one call of one method changed. */
function runLying({ arithmetic, start }, method, call, lie) {
  let calls = 0;
  const lying = (...given) => {
    const truth = arithmetic[method](...given);
    return ++calls === call ? lie(truth, ...given) : truth;
  };
  return [...iterate({ ...arithmetic, [method]: lying }, start)];
}

const violation = (lemma, iteration, detail) =>
  expect.objectContaining({ lemma, iteration, detail: expect.stringContaining(detail) });

test.each([
  ["solveDirection", 3, (x) => nudged(x, 0, TINY.neg()), "3", "does not solve Step 3"],
  ["solveDirection", 4, (x) => nudged(x, 0), "6", "does not solve Step 3"],
  ["solveDirection", 4, (x) => nudged(x, 0, 1), "1", "does not fall"],
  ["solveMultipliers", 2, (x) => nudged(x, 0), "4", "y does not solve"],
  ["solveVisits", 2, (x) => nudged(x, 0), "5", "h does not solve"],
  ["longestStep", 2, (x) => ({ ...x, theta: x.theta.add(TINY) }), "invariants", "does not end at"],
  ["longestStep", 2, (x) => ({ ...x, minimizers: [2] }), "invariants", "minimisers are not"],
])("a false %s, at call %i, is refused at step 2", (method, call, lie, lemma, detail) => {
  expect(() => runLying(swap, method, call, lie)).toThrow(violation(lemma, 2, detail));
});

test("no entry of any solved vector can be off by 1e-40, in either direction", () => {
  for (const model of [example, swap, tie, three, twins]) {
    const steps = model.steps().length;
    const calls = {
      solveDirection: 2 * steps,
      solveMultipliers: steps,
      solveVisits: steps,
      longestStep: steps,
    };
    for (const [method, count] of Object.entries(calls)) {
      for (let call = 1; call <= count; call++) {
        model.start.v.forEach((_, i) => {
          const by = (call + i) % 2 === 0 ? TINY : TINY.neg();
          const lie = (x) => (x.nextV ? { ...x, nextV: nudged(x.nextV, i, by) } : nudged(x, i, by));
          expect(() => runLying(model, method, call, lie)).toThrow(LemmaViolation);
        });
      }
    }
  }
});

test("each step is checked against the one before it: Lemma 2's induction", () => {
  // Pair 0 leaves H at step 2, with no tie, so its rate at step 3 must be negative.
  const rateSigns = (direction) => (pair) =>
    pair === 0 && direction[0].equals(0) ? 0 : swap.arithmetic.rateSigns(direction)(pair);
  expect(() => [...iterate({ ...swap.arithmetic, rateSigns }, swap.start)]).toThrow(
    violation("2", 3, "there was no tie"),
  );
});

test("each step is checked against the one before it: the succession", () => {
  const run = iterate(swap.arithmetic, swap.start);
  run.next().value.H[1] = 2;
  expect(() => run.next()).toThrow(violation("invariants", 2, "H is not the last H"));
});

test("J is carried from step to step, and compared with the slacks", () => {
  expect(() => [...iterate(swap.arithmetic, { ...swap.start, J: [0] })]).toThrow(
    violation("invariants", 1, "J is not the set of tight pairs"),
  );
  // The slacks pretend that pair 0 is loose at step 3, where it has left H but is still in J.
  const slackSigns = (v) => (pair) =>
    pair === 0 && v[1].equals(6) ? 1 : swap.arithmetic.slackSigns(v)(pair);
  expect(() => [...iterate({ ...swap.arithmetic, slackSigns }, swap.start)]).toThrow(
    violation("invariants", 3, "J is not the set of tight pairs"),
  );
});

test.each([
  [TINY, "v is not feasible"],
  [TINY.neg(), "J is not the set of tight pairs"],
])(
  "the values that a run ends on are checked, even if they change after their step",
  (by, detail) => {
    const run = iterate(swap.arithmetic, swap.start);
    const [, , { nextV }] = [1, 2, 3].map(() => run.next().value);
    expect(nextV).toEqual([F(4), F(8)]);
    nextV[0] = nextV[0].add(by);
    expect(() => run.next()).toThrow(violation("invariants", 4, detail));
  },
);
