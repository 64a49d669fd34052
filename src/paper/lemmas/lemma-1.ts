import { sumOf } from "../field.js";
import type { Program } from "../3.0-program.js";
import type { Iteration } from "../3.3-step.js";
import { assertFor } from "./assertion.js";

/**
 * Lemma 1: the DRP's objective 1ᵀv̂ falls strictly at every iteration. H determines v̂, so no H comes
 * twice, and the run ends.
 */
export function checkLemma1<N>({ field }: Program<N>, step: Iteration<N>): void {
  const falls = field.compare(sumOf(field, step.nextDirection), sumOf(field, step.direction)) < 0;
  assertFor("1", step)(falls, "the sum of the direction does not fall");
}
