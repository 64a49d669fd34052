import { atDiscount } from "../../criteria/index.js";
import { briefText } from "../../exact/print.js";
import { readRatio } from "../../exact/read.js";
import { numbersAlone, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { MOST_UNEXPLAINED, spanOf } from "../evidence.js";
import { calledOptimal } from "../other-model.js";
import { isShort, shortNumberNear } from "../short-numbers.js";
import { bellman, type Update } from "../update.js";

/** Rows that lose nearly the same probability fit some short discount to 1%, now and then, but not to this. */
const MOST_SPAN = 0.0025;

/** A discount is typed as itself, as 1 less a short number, or by a rate of interest. */
function shortDiscountsNear(discount: number): number[] {
  const remainder = shortNumberNear(1 - discount);
  const interest = 1 / discount - 1;
  return [
    Math.round(discount),
    remainder === undefined ? [] : 1 - remainder,
    discount < 0.5 ? (shortNumberNear(discount) ?? []) : [],
    isShort(interest) ? 1 / (1 + Number(interest.toPrecision(3))) : [],
  ].flat();
}

/** The numbers are optimal at another discount. */
export const otherDiscount: Cause = (failure) => {
  const { evidence, model, question, passes } = failure;
  if (!evidence) return undefined;
  const { operator, claimed, size, largestResidual } = evidence;
  const at = (discount: number): Update => bellman({ ...operator, discount });
  const fit = evidence.fit(at, { start: operator.discount, low: 0, high: 1 });
  if (!fit) return undefined;

  // A solver that has not quite converged leaves a residual that is nearly constant, and the fit bends to that.
  const spanAt = (discount: number): number => {
    const residual = evidence.residualUnder(at(discount));
    return spanOf(claimed.map((_, i) => residual(i)));
  };
  const passesAt = (text: string): boolean =>
    !question.actionTable &&
    passes({ ...numbersAlone(question), ...atDiscount(model, question.table, readRatio(text)) }) !==
      undefined;
  const short = shortDiscountsNear(fit.value).find(
    (discount) =>
      evidence.leftUnder(at(discount)) <= MOST_UNEXPLAINED &&
      spanAt(discount) <=
        Math.min(10 * spanAt(fit.value) + 2 ** -44 * size, MOST_SPAN * largestResidual) &&
      // At a discount of 1 the equation has other solutions too, so satisfying it is not enough.
      (discount < 1 || passesAt("1")),
  );
  const found = { code: "other-discount", unexplained: fit.unexplained, freedom: 1 } as const;
  // Rows that all lose the same probability act as a smaller discount, but not as one that anyone typed.
  if (short === undefined) return found;

  const explain = (): Explanation => {
    const text = String(Number(short.toPrecision(15)));
    const passing = short === 1 || passesAt(text);
    return {
      observed: `${calledOptimal(failure, passing ? "" : "nearly ")} at a discount of ${text}, but the model's is ${briefText(question.table.discount)}.`,
      guess: "The solver used a default of its own.",
      advice: "Give it the model's discount.",
      rerun: passing ? `With --discount ${text}, they pass.` : undefined,
    };
  };
  return { ...found, explain };
};
