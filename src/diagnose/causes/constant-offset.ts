import { toFloat } from "../../exact/float.js";
import { decimalText, ratioText } from "../../exact/print.js";
import { add, magnitude, shift, subtract, type Ratio } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import { signed } from "../../model/model.js";
import { shifted } from "../../question/numbers.js";
import { numbersAlone, withNumbers, type Case, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { allowanceOf } from "../evidence.js";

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
    const hopeful =
      text.length < 40 && spread + Math.abs(toFloat(subtract(printed, offset))) <= allowed;
    return (
      hopeful && passes(withNumbers(numbersAlone(question), (claimed) => shifted(claimed, printed)))
    );
  });
}

/** Every number is off by one constant. */
export const constantOffset: Cause = (failure) => {
  const { evidence, failing, model } = failure;
  const finding = failing?.finding;
  if (!evidence || !finding) return undefined;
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
      guess: "The solver stopped once all values changed by about the same amount (the span rule).",
      advice: "Evaluate its final policy, or stop only when the largest change is small.",
    };
  };
  return { code: "constant-offset", unexplained: evidence.leftByConstant(), freedom: 1, explain };
};
