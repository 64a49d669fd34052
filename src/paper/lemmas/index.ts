/** Every check of one step. Each multiplies witnesses out against the model, and trusts no solver. */
import type { Program } from "../program.js";
import type { ExactStep, LemmaOutcomes } from "../step.js";
import { checkPoint, checkRatioTest, checkSuccession, type Move } from "./invariants.js";
import { checkLemma1 } from "./lemma-1.js";
import { checkLemma2 } from "./lemma-2.js";
import { checkLemma3 } from "./lemma-3.js";
import { checkLemma4 } from "./lemma-4.js";
import { checkLemma5 } from "./lemma-5.js";
import { checkLemma6 } from "./lemma-6.js";

/** The checks that need no witness. Witnesses exist for any move that passes them. */
export function checkMove(
  program: Program,
  step: Move,
  previous?: Move,
): Pick<LemmaOutcomes, "2" | "3"> {
  checkPoint(program, step);
  const outcomes = { 3: checkLemma3(program, step), 2: checkLemma2(program, step, previous) };
  if (previous) checkSuccession(program, step, previous);
  checkRatioTest(program, step);
  return outcomes;
}

export function checkWitnesses(
  program: Program,
  step: ExactStep,
): Pick<LemmaOutcomes, "4" | "5" | "6"> {
  const outcomes = { 4: checkLemma4(program, step), 5: checkLemma5(program, step) };
  checkLemma1(step);
  return { ...outcomes, 6: checkLemma6(program, step) };
}

export function checkStep(program: Program, step: ExactStep, previous?: Move): LemmaOutcomes {
  return { ...checkMove(program, step, previous), ...checkWitnesses(program, step) };
}
