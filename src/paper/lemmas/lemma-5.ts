import { equal, unitVector } from "../field.js";
import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcome } from "../3.3-step.js";
import { assertFor } from "./assertion.js";

/**
 * Lemma 5: the discounted number of visits to a state k is greatest when starting at k, and only
 * then. Here k is the state of the entering pair, and the visits h solve equation (8), B h = e_k.
 */
export function checkLemma5<N>(program: Program<N>, step: Iteration<N>): LemmaOutcome {
  const assert = assertFor("5", step);
  const { field } = program;
  const { H, h } = step;
  const k = program.stateOf(step.entering);
  const nonNegative = h.every((visits) => field.compare(visits, field.zero) >= 0);
  assert(nonNegative, "an entry of h is negative");
  const peaksAtK = h.every((visits, i) => i === k || field.compare(visits, h[k]) < 0);
  assert(peaksAtK, "h is not greatest at the entering state alone");

  const Bh = H.map((pair, i) => (pair === null ? h[i] : program.rate(h, pair)));
  assert(equal(field, Bh, unitVector(field, H.length, k)), "h does not solve B h = e_k");
  return "holds";
}
