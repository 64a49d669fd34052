/**
 * Lemma 6: after an improving switch at state k, switching back is strictly worse. So the next
 * direction ŵ has ŵ_k < γ P(leaving)·ŵ. A state outside G acts as a row of zeros with cost 1,
 * which makes the statement ŵ_k < 1 when k is new to G.
 */
import { applyRow } from "../../numeric/linear/matrix.js";
import { exchange } from "../algorithm/basis.js";
import type { Program } from "../program.js";
import type { ExactStep, LemmaOutcome } from "../step.js";
import { assertFor, solvesStep3 } from "./assertion.js";

export function checkLemma6(program: Program, step: ExactStep): LemmaOutcome {
  const assert = assertFor("6", step);
  const { entering, leaving, nextDirection } = step;
  const k = program.stateOf(entering);
  const gain = applyRow(program.constraints[entering], k, step.visits.nums);
  assert(gain > 0n, "g = h_k − γ P(entering)·h is not positive");

  if (leaving === null) {
    assert(nextDirection.nums[k] < nextDirection.den, "the next direction is not below 1 at k");
  } else {
    assert(
      program.rates(nextDirection).sign(leaving) < 0,
      "the leaving pair's rate is not negative",
    );
  }
  const nextBasis = exchange(program, step.basis, entering);
  assert(
    solvesStep3(program, nextBasis, nextDirection),
    "the next direction does not solve Step 3",
  );
  return "holds";
}
