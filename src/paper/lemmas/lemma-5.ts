import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcome } from "../3.3-step.js";
import { Assertions } from "./assertion.js";

/**
 * Lemma 5: the discounted number of visits to a state k is greatest when starting at k, and only
 * then. Here k is the state of the entering pair, and the visits h solve equation (8), B h = e_k.
 */
export function checkLemma5<N>(program: Program<N>, step: Iteration<N>): LemmaOutcome {
  const assert = new Assertions(program, "5", step);
  const { zero, one } = program.field;
  const { H, h } = step;
  const k = program.stateOf(step.entering);
  assert.entries("an entry of h is negative", "h", h, "≥", () => zero);
  assert.entries("h is not greatest at the entering state alone", "h", h, "<", (i) =>
    i === k ? undefined : h[k],
  );

  const Bh = H.map((pair, i) => (pair === null ? h[i] : program.rate(h, pair)));
  assert.entries("h does not solve B h = e_k", "B h", Bh, "=", (i) => (i === k ? one : zero));
  return "holds";
}
