/** Whether a claim is the right answer for another model, and not by chance. */
import { largestMagnitude } from "../exact/float.js";
import { pairsOf, type Table } from "../model/table.js";
import { floatModelOf } from "../numeric/float-model.js";
import { firstGuess, floatSolve } from "../numeric/float-solve.js";
import { actionValue } from "../numeric/kernels/action-value.js";
import { isEvaluation, type Question } from "../question/question.js";
import { numbersAlone, type Case, type Fit } from "./case.js";
import { MOST_UNEXPLAINED } from "./evidence.js";
import { bellman, least, type Update } from "./update.js";

/** An agreement that is less likely than this is not put down to chance. */
export const SMALL_CHANCE = 1e-3;

/**
 * About how often a random policy would take an optimal action of `table` in all of these states.
 * Where actions tie, it has more than one way to do so.
 */
export function chanceOfAgreeing(table: Table, states: Iterable<number>): number {
  const own = floatModelOf(table);
  const model = { ...own, discount: Math.min(own.discount, 1 - 2 ** -24) };
  const guess = firstGuess(model);
  floatSolve(model, guess, 2 ** -40, { rounds: 20 });
  const tie = (1e-6 * (1 - model.discount) + 1e-11) * largestMagnitude(guess.values);
  let chance = 1;
  for (const state of states) {
    const values = pairsOf(table, state).map((pair) => actionValue(model, pair, guess.values));
    const best = least(values);
    chance *= values.filter((value) => value <= best + tie).length / values.length;
    if (chance < SMALL_CHANCE / 10) break;
  }
  return chance;
}

/**
 * How well the claim answers the `other` question. Numbers must satisfy its Bellman equation. A policy
 * that fails alone must pass there, and not by chance. Where `change` gives the other model's update,
 * numbers are tested without making that model.
 */
export function fitsOtherModel(
  failure: Case,
  other: () => Question,
  change?: Partial<Update>,
): Pick<Fit, "unexplained" | "freedom"> | undefined {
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

/** "The values are optimal", as the start of a message. A policy's own values are only called right. */
export function calledOptimal(failure: Case, degree: string = ""): string {
  return `${subjectOf(failure)} ${degree}${isEvaluation(failure.question) ? "right" : "optimal"}`;
}
