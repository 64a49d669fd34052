/** The test for the causes which say that the claim is the right answer for another model. */
import type { Question } from "../certificate/question.js";
import { pairsOf } from "../model/table.js";
import { floatModelOf } from "../numeric/float-model.js";
import { numbersAlone, type Case, type Suspicion } from "./case.js";
import { chanceOfAgreeing, SMALL_CHANCE } from "./chance.js";
import { MOST_UNEXPLAINED } from "./evidence.js";
import { bellman, type Update } from "./update.js";

/**
 * How well the claim answers the `other` question. Numbers must satisfy its Bellman equation. A policy
 * that fails alone must pass there, and not by chance. Where `change` gives the other model's update,
 * numbers are tested without making that model.
 */
export function fitsOtherModel(
  failure: Case,
  other: () => Question,
  change?: Partial<Update>,
): Pick<Suspicion, "unexplained" | "freedom"> | undefined {
  const { evidence, numbersFail, question, findings, passes } = failure;
  if (evidence) {
    const unexplained = evidence.leftUnder(change ?? bellman(floatModelOf(other().table)));
    // At a discount of 1 the equation has other solutions too, so satisfying it is not enough.
    const fits =
      unexplained <= MOST_UNEXPLAINED &&
      (evidence.operator.discount < 1 || passes(numbersAlone(other())));
    return fits ? { unexplained, freedom: 0 } : undefined;
  }
  if (numbersFail) return passes(other()) && { unexplained: 0, freedom: 0 };
  const { suboptimalStates } = findings;
  // This is the chance where no actions tie. It is far cheaper to find, so it is tested first.
  const leastChance = suboptimalStates.reduce(
    (chance, i) => chance / pairsOf(question.table, i).length,
    1,
  );
  const convincing =
    leastChance < SMALL_CHANCE &&
    passes(other()) &&
    chanceOfAgreeing(other().table, suboptimalStates) < SMALL_CHANCE;
  return convincing ? { unexplained: 0 } : undefined;
}

/** The start of a message: "The values are", or the like for the part that fails. */
export function subjectOf({ numbersFail, failing }: Case): string {
  if (!numbersFail) return "The policy is";
  return failing?.part === "q" ? "The action values are" : "The values are";
}
