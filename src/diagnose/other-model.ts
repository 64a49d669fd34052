/** The test that the causes share which say that the claim solves another model. */
import type { Question } from "../certificate/question.js";
import { floatModelOf } from "../numeric/float-model.js";
import { pairsOf } from "../model/table.js";
import { MOST_UNEXPLAINED, numbersAlone, type Case, type Suspicion } from "./case.js";
import { chanceOfAgreeing, SMALL_CHANCE } from "./chance.js";

/**
 * Numbers are held to the other model's equation, unless `left` gives the share that is left there.
 * A policy alone must pass there, and not by chance.
 */
export function fitsOtherModel(
  failure: Case,
  other: Question,
  left?: number,
): Pick<Suspicion, "unexplained" | "freedom"> | undefined {
  const { evidence, numbersFail, question, findings, passes } = failure;
  if (evidence) {
    const unexplained = left ?? evidence.leftUnder(floatModelOf(other.table));
    // At a discount of 1 the equation has other solutions too.
    const proved =
      unexplained <= MOST_UNEXPLAINED &&
      (question.criterion !== "total" || passes(numbersAlone(other)));
    return proved ? { unexplained, freedom: 0 } : undefined;
  }
  if (numbersFail) return passes(other) && { unexplained: 0, freedom: 0 };
  const { suboptimalStates } = findings;
  const leastChance = suboptimalStates.reduce(
    (chance, i) => chance / pairsOf(question.table, i).length,
    1,
  );
  const convincing =
    leastChance < SMALL_CHANCE &&
    passes(other) &&
    chanceOfAgreeing(other.table, suboptimalStates) < SMALL_CHANCE;
  return convincing ? { unexplained: 0 } : undefined;
}

/** "The values are", or "The policy is" if only that fails. */
export function subjectOf({ numbersFail }: Case): string {
  return numbersFail ? "The values are" : "The policy is";
}
