import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcome } from "../3.3-step.js";
import { Assertions } from "./assertion.js";
import { assertStep3, nextH } from "./invariants.js";

/**
 * Lemma 6: after an improving switch of action at a state k, switching back is strictly worse. So
 * the leaving pair has a negative rate in the next direction. A state outside G acts as if it had a
 * row of zeros and a cost of 1, so when k is new to G, the next direction is below 1 at k.
 */
export function checkLemma6<N>(program: Program<N>, step: Iteration<N>): LemmaOutcome {
  const assert = new Assertions(program, "6", step);
  const { zero, one } = program.field;
  const { entering, leaving, h, nextDirection } = step;
  // The paper's proof takes this from Lemma 5.
  const g = { name: "g", value: program.rate(h, entering), pair: entering };
  assert.that("g = h_k − γ P(entering)·h is not positive", g, ">", zero);

  if (leaving === null) {
    const k = program.stateOf(entering);
    const entry = { name: "the next direction", value: nextDirection[k], state: k };
    assert.that("the next direction is not below 1 at k", entry, "<", one);
  } else {
    const rate = { name: "the rate", value: program.rate(nextDirection, leaving), pair: leaving };
    assert.that("the leaving pair's rate is not negative", rate, "<", zero);
  }
  const detail = "the next direction does not solve Step 3";
  assertStep3(assert, detail, program, nextH(program, step), nextDirection);
  return "holds";
}
