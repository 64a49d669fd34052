/**
 * Every check of one iteration. The checks are handed a Program, which can only multiply out, so
 * they trust nothing that was solved for. ../3.0-program.ts has the notation.
 */
import type { Program } from "../3.0-program.js";
import type { Iteration, LemmaOutcomes, Pivot } from "../3.3-step.js";
import { checkPosition, checkSteps4And5, checkSuccession } from "./invariants.js";
import { checkLemma1 } from "./lemma-1.js";
import { checkLemma2 } from "./lemma-2.js";
import { checkLemma3 } from "./lemma-3.js";
import { checkLemma4 } from "./lemma-4.js";
import { checkLemma5 } from "./lemma-5.js";
import { checkLemma6 } from "./lemma-6.js";

export { checkPosition };

/** Throws a LemmaViolation at the first check that fails. The first step has none before it. */
export function checkStep<N>(
  program: Program<N>,
  step: Iteration<N>,
  previous: Pivot<N> | undefined,
): LemmaOutcomes {
  checkPosition(program, step);
  const pivot = { 3: checkLemma3(program, step), 2: checkLemma2(program, step, previous) };
  if (previous) checkSuccession(program, step, previous);
  checkSteps4And5(program, step);
  const witnesses = { 4: checkLemma4(program, step), 5: checkLemma5(program, step) };
  checkLemma1(program, step);
  return { ...pivot, ...witnesses, 6: checkLemma6(program, step) };
}
