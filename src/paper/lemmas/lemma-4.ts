import { sumOf } from "../field.js";
import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcome } from "../3.3-step.js";
import { Assertions } from "./assertion.js";
import { lemma3 } from "./lemma-3.js";

/**
 * Lemma 4: v̂ is the only optimum of the DRP.
 *
 * The witness is a vector y > 0 with Bᵀy = 1. Any ŵ that is feasible for the DRP has B ŵ ≤ B v̂, so
 * 1ᵀŵ = yᵀB ŵ ≤ yᵀB v̂ = 1ᵀv̂, with equality only if ŵ = v̂. So Lemma 4 holds whenever v̂ is itself
 * feasible, which is Lemma 3.
 */
export function checkLemma4<N>(program: Program<N>, step: Iteration<N>): LemmaOutcome {
  const assert = new Assertions(program, "4", step);
  const { field } = program;
  const { H, direction, y } = step;
  assert.entries("a multiplier y is not positive", "y", y, ">", () => field.zero);

  // B v̂ is 1 outside G and 0 on G, so yᵀB v̂ is the sum of y outside G.
  const outsideG = y.filter((_, i) => H[i] === null);
  const sum = { name: "the first sum", value: sumOf(field, direction) };
  assert.that(
    "the sum of the direction is not the sum of y outside G",
    sum,
    "=",
    sumOf(field, outsideG),
  );

  assert.entries(
    "y does not solve Bᵀy = 1",
    "Bᵀy",
    program.timesBTransposed(H, y),
    "=",
    () => field.one,
  );
  return lemma3(program, step) ? "holds" : "degenerate";
}
