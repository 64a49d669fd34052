import type { Program } from "../3.0-program.js";
import type { LemmaOutcome, Pivot } from "../3.3-step.js";
import { Assertions } from "./assertion.js";
import { assertStep3 } from "./invariants.js";
import { lemma2 } from "./lemma-2.js";

/** Lemma 3: v̂ is feasible for the DRP. Given v̂ ≤ 1, that means no pair of J has a positive rate. */
export function lemma3<N>(program: Program<N>, { J, direction }: Pivot<N>): boolean {
  const rateSign = program.rateSigns(direction);
  return J.every((pair) => rateSign(pair) <= 0);
}

/**
 * v̂ ≤ 1 always, and the rest of Lemma 3 follows from Lemma 2. After a tie, a pair of J outside H
 * can have a positive rate. It then blocks the move, so Lemma 3 fails exactly when θ = 0.
 */
export function checkLemma3<N>(program: Program<N>, step: Pivot<N>): LemmaOutcome {
  const assert = new Assertions(program, "3", step);
  const { zero, one } = program.field;
  const { J, H, direction } = step;
  const outOfRange = "the direction is not between 0 and 1";
  assert.entries(outOfRange, "the direction", direction, "≥", () => zero);
  assert.entries(outOfRange, "the direction", direction, "≤", () => one);

  if (lemma2(program, step))
    assert.rates("a rate on J is positive although Lemma 2 holds", direction, J, "≤");
  assertStep3(assert, "the direction does not solve Step 3", program, H, direction);
  const holds = lemma3(program, step);
  const theta = { name: "θ", value: step.theta, pair: step.entering };
  assert.that("θ is not positive exactly when no rate on J is", theta, holds ? ">" : "≤", zero);
  return holds ? "holds" : "degenerate";
}
