/**
 * Lemma 5: the discounted number of visits to a state k is greatest when starting at k, and only
 * then. Here k is the entering state, and the visits h solve B h = e_k.
 */
import { applyRow } from "../../numeric/linear/matrix.js";
import { basisRows } from "../algorithm/basis.js";
import type { Program } from "../program.js";
import type { ExactStep, LemmaOutcome } from "../step.js";
import { assertFor } from "./assertion.js";

export function checkLemma5(program: Program, step: ExactStep): LemmaOutcome {
  const assert = assertFor("5", step);
  const k = program.stateOf(step.entering);
  const { nums: h, den } = step.visits;
  const nonNegative = h.every((visits) => visits >= 0n);
  assert(nonNegative, "an entry of h is negative");
  const peaksAtK = h.every((visits, i) => i === k || visits < h[k]);
  assert(peaksAtK, "h is not greatest at the entering state alone");

  const solves = basisRows(program, step.basis).every(
    (row, i) => applyRow(row, i, h) === (i === k ? row.scale * den : 0n),
  );
  assert(solves, "h does not solve B h = e_k");
  return "holds";
}
