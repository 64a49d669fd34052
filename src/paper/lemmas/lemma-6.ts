import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcome } from "../3.3-step.js";
import { assertFor } from "./assertion.js";
import { nextH, solvesStep3 } from "./invariants.js";

/**
 * Lemma 6: after an improving switch of action at a state k, switching back is strictly worse. So
 * the leaving pair has a negative rate in the next direction. A state outside G acts as if it had a
 * row of zeros and a cost of 1, so when k is new to G, the next direction is below 1 at k.
 */
export function checkLemma6<N>(program: Program<N>, step: Iteration<N>): LemmaOutcome {
  const assert = assertFor("6", step);
  const { zero, one, compare } = program.field;
  const { entering, leaving, h, nextDirection } = step;
  // The paper's proof takes this from Lemma 5.
  const g = program.rate(h, entering);
  assert(compare(g, zero) > 0, "g = h_k − γ P(entering)·h is not positive");

  if (leaving === null) {
    const k = program.stateOf(entering);
    assert(compare(nextDirection[k], one) < 0, "the next direction is not below 1 at k");
  } else {
    const rate = program.rate(nextDirection, leaving);
    assert(compare(rate, zero) < 0, "the leaving pair's rate is not negative");
  }
  const solves = solvesStep3(program, nextH(program, step), nextDirection);
  assert(solves, "the next direction does not solve Step 3");
  return "holds";
}
