import { largestMagnitude, toFloat } from "../../exact/float.js";
import { decimalText, ratioText } from "../../exact/print.js";
import { add, magnitude, shift, subtract, type Ratio } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import { signed } from "../../model/model.js";
import { shifted } from "../../question/numbers.js";
import { numbersAlone, withNumbers, type Case, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { allowanceOf, MOST_UNEXPLAINED, spanOf, type Evidence } from "../evidence.js";
import { applied, bellman } from "../update.js";

/** The offset in as few digits as make the numbers pass. `spread` is the error that the exact offset leaves. */
function offsetThatPasses(
  { model, question, passes }: Case,
  offset: Ratio,
  spread: number,
  size: number,
): string | undefined {
  const allowed = allowanceOf(question.tolerance)(size);
  const own = signed(model, offset);
  const texts = [...[10, 13, 17, 30].map((digits) => decimalText(own, digits)), ratioText(own)];
  return texts.find((text) => {
    const printed = signed(model, readRatio(text));
    const couldPass =
      text.length < 40 && spread + Math.abs(toFloat(subtract(printed, offset))) <= allowed;
    return (
      couldPass &&
      passes(withNumbers(numbersAlone(question), (claimed) => shifted(claimed, printed)))
    );
  });
}

/**
 * Near a discount of 1, any fault leaves an error that is nearly constant, since it adds up over the same
 * long run from every state. So the constant must account for the residual too, and far better than it
 * would for one in proportion to the values, which is what lost probability leaves.
 */
function explainsResidual(evidence: Evidence): boolean {
  const { claimed, optimum, operator, byPair, largestResidual, size } = evidence;
  if (operator.discount === 1) return true;
  const [low, high] = evidence.extremes().map((i) => optimum[i] - claimed[i]);
  const moved = claimed.map((x) => x + (low + high) / 2);
  const updated = applied(bellman(operator), moved, byPair);
  const left = largestMagnitude(moved.map((x, i) => updated(i) - x)) / largestResidual;
  return left <= Math.min(MOST_UNEXPLAINED, spanOf(optimum) / size / 30);
}

/** What may have left the offset. It does not show which rule stopped a solver, so none is blamed. */
function sourceOf(evidence: Evidence): Omit<Explanation, "observed"> {
  if (evidence.operator.discount === 1)
    return {
      advice:
        "Without a discount, sweeps keep any constant that the table starts with. Check that the end is worth 0.",
    };
  if (evidence.looksChosen()) {
    return {
      guess:
        "A constant was added to the values or to every payoff, or they are measured from one state.",
      advice: "Take it out again.",
    };
  }
  return {
    guess: "The solver stopped when the error had become the same in every state.",
    advice:
      "Evaluate the final policy with a linear solve, or stop only when the largest change is small. A rule on the span of the changes cannot see such an error.",
  };
}

/** Every number is off by one constant. */
export const constantOffset: Cause = (failure) => {
  const { evidence, failing, model } = failure;
  const finding = failing?.finding;
  if (!evidence || !finding || !(evidence.leftByConstant() <= MOST_UNEXPLAINED)) return undefined;
  if (!explainsResidual(evidence)) return undefined;
  const explain = (): Explanation => {
    const [most, least] = evidence
      .extremes()
      .map((i) => subtract(finding.optimal(i), evidence.numbers.exact(i)));
    const offset = shift(add(most, least), -1);
    const text = offsetThatPasses(
      failure,
      offset,
      Math.abs(toFloat(subtract(most, offset))),
      evidence.size,
    );
    const side = signed(model, offset).num > 0n ? "low" : "high";
    return {
      observed: text
        ? `The values pass once ${text} is added to each.`
        : `Every value is too ${side} by about ${decimalText(magnitude(offset), 3)}.`,
      ...sourceOf(evidence),
    };
  };
  return { code: "constant-offset", unexplained: evidence.leftByConstant(), freedom: 1, explain };
};
