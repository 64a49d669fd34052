import { atDiscount, criterionOf } from "../../criteria/index.js";
import { briefText } from "../../exact/print.js";
import { readRatio } from "../../exact/read.js";
import { fittedText, numbersAlone, type Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { subjectOf } from "../other-model.js";
import { bellman } from "../update.js";

/** The numbers are optimal at another discount. */
export const otherDiscount: Cause = (failure) => {
  const { evidence, model, question, passes } = failure;
  if (!evidence || criterionOf(question).words.ignoresDiscount) return undefined;
  const { operator } = evidence;
  const search = { start: operator.discount, low: 0, high: 1 };
  const fit = evidence.fit((discount) => bellman({ ...operator, discount }), search);
  if (!fit) return undefined;

  const { value, unexplained } = fit;
  const explain = (): Explanation => {
    const shortest = fittedText(value, value - operator.discount, unexplained);
    const tried = [...new Set([shortest, String(value)])].find((text) => {
      const discount = readRatio(text);
      return (
        !question.actionTable &&
        passes({ ...numbersAlone(question), ...atDiscount(model, question.table, discount) })
      );
    });
    return {
      observed: `${subjectOf(failure)} optimal at a discount of ${tried ?? `about ${shortest}`}, but the model's is ${briefText(question.table.discount)}.`,
      guess: "The solver used a default of its own.",
      advice: "Give it the model's discount.",
      rerun: tried && `With --discount ${tried}, they pass.`,
    };
  };
  return { code: "other-discount", unexplained, freedom: 1, explain };
};
