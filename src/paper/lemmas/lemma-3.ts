/**
 * Lemma 3: the direction is feasible for the DRP, so v̂ ≤ 1 and no pair of J has a positive rate.
 *
 * After a tie a pair of J outside H can have a positive rate. That is exactly when θ = 0.
 */
import type { Program } from "../program.js";
import type { LemmaOutcome } from "../step.js";
import { assertFor, solvesStep3 } from "./assertion.js";
import type { Move } from "./invariants.js";
import { lemma2Statement } from "./lemma-2.js";

export function lemma3Statement(program: Program, { tight, direction }: Move): boolean {
  return tight.every((pair) => program.rates(direction).sign(pair) <= 0);
}

export function checkLemma3(program: Program, step: Move): LemmaOutcome {
  const assert = assertFor("3", step);
  const { nums, den } = step.direction;
  const inRange = nums.every((num) => num >= 0n && num <= den);
  assert(inRange, "the direction is not between 0 and 1");

  const holds = lemma3Statement(program, step);
  assert(
    holds || !lemma2Statement(program, step),
    "a rate on J is positive although Lemma 2 holds",
  );
  assert(solvesStep3(program, step.basis, step.direction), "the direction does not solve Step 3");
  assert(holds === step.theta.num > 0n, "θ is not positive exactly when no rate on J is");
  return holds ? "holds" : "degenerate";
}
