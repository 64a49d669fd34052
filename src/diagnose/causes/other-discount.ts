import { range } from "../../common/data.js";
import { briefText } from "../../exact/print.js";
import { readRatio } from "../../exact/read.js";
import { actionValue } from "../../numeric/kernels/action-value.js";
import { numbersAlone, type Cause } from "../case.js";
import { beatsConstant, type Evidence } from "../evidence.js";

const MOST_ROUNDS = 8;

/** The discount that best satisfies x = c + γ P x, for the pairs that are greedy at that discount. */
function fitDiscount(evidence: Evidence): number {
  const { operator, claimed } = evidence;
  const next = evidence.byState(claimed);
  const expectation = { ...operator, discount: 1, cost: new Float64Array(operator.cost.length) };
  let { discount } = operator;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let [along, square] = [0, 0];
    evidence.pairsUnder({ ...operator, discount }).forEach((pair, i) => {
      const expected = actionValue(expectation, pair, next);
      along += expected * (claimed[i] - operator.cost[pair]);
      square += expected * expected;
    });
    const [last, fitted] = [discount, Math.min(Math.max(along / square, 0), 1)];
    discount = fitted;
    if (!(Math.abs(fitted - last) > 1e-13)) break;
  }
  return discount;
}

/** The numbers are optimal at another discount. */
export const otherDiscount: Cause = ({ evidence, question, passes }) => {
  const fitted = evidence && fitDiscount(evidence);
  if (!evidence || fitted === undefined || Number.isNaN(fitted)) return undefined;
  const left = (discount: number): number => evidence.leftUnder({ ...evidence.operator, discount });
  const unexplained = left(fitted);
  if (!beatsConstant(evidence, unexplained)) return undefined;

  const message = (): string => {
    const change = Math.abs(fitted - evidence.operator.discount);
    const texts = range(16, 1).map((places) => String(Number(fitted.toFixed(places))));
    const shortest =
      texts.find(
        (text) => Math.abs(Number(text) - fitted) <= change * Math.max(10 * unexplained, 1e-9),
      ) ?? String(fitted);
    const tried = [...new Set([shortest, String(fitted)])].find((text) => {
      const discount = readRatio(text);
      const criterion = Number(text) === 1 ? "total" : "discounted";
      return (
        !question.actionTable &&
        passes({ ...numbersAlone(question), criterion, table: { ...question.table, discount } })
      );
    });
    return (
      `The values are optimal at a discount of ${tried ?? `about ${shortest}`}, and the model has ${briefText(question.table.discount)}. ` +
      `Most likely the solver used a default of its own. Give it the model's${tried ? `, or pass --discount ${tried}, at which they pass` : ""}.`
    );
  };
  return { code: "other-discount", unexplained, freedom: 1, message };
};
