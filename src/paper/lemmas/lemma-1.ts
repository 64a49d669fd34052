import { sumOf } from "../field.js";
import type { Program } from "../3.0-program.js";
import type { Iteration } from "../3.3-step.js";
import { Assertions } from "./assertion.js";

/**
 * Lemma 1: the DRP's objective 1ᵀv̂ falls strictly at every iteration. H determines v̂, so no H comes
 * twice, and the run ends.
 */
export function checkLemma1<N>(program: Program<N>, step: Iteration<N>): void {
  const assert = new Assertions(program, "1", step);
  const next = { name: "the next sum", value: sumOf(program.field, step.nextDirection) };
  assert.that(
    "the sum of the direction does not fall",
    next,
    "<",
    sumOf(program.field, step.direction),
  );
}
