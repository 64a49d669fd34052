/**
 * Lemma 2: J has at most one pair outside H, and that pair's rate is negative.
 *
 * The paper's induction needs an empty J to start and a unique minimiser to go on. The statement
 * is asserted wherever the induction promises it, and elsewhere only evaluated.
 */
import type { Program } from "../program.js";
import type { LemmaOutcome } from "../step.js";
import { assertFor } from "./assertion.js";
import type { Move } from "./invariants.js";

export function lemma2Statement(program: Program, { tight, basis, direction }: Move): boolean {
  const outsideH = tight.filter((pair) => basis[program.stateOf(pair)] !== pair);
  return outsideH.length <= 1 && outsideH.every((pair) => program.rates(direction).sign(pair) < 0);
}

export function checkLemma2(program: Program, step: Move, previous?: Move): LemmaOutcome {
  // With no step before it, the statement is promised only for an empty J, where it is vacuous.
  const promised = previous?.minimizers.length === 1 && lemma2Statement(program, previous);
  const holds = lemma2Statement(program, step);
  assertFor("2", step)(
    holds || !promised,
    "J has two pairs outside H, or one whose rate is not negative, although there was no tie",
  );
  return holds ? "holds" : "degenerate";
}
