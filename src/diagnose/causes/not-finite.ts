import type { Divergence } from "../../claim/numbers.js";
import { quote } from "../../common/text.js";
import { actionLabel, type Model } from "../../model/model.js";
import type { Explanation } from "../diagnosis.js";

/**
 * The claim has NaN or an infinity. Values that overflow leave the same number as values that start
 * at an infinity and never move, so no guess is made. The sign only narrows down what to check.
 */
export function notFinite(model: Model, { state, pair, value }: Divergence): Explanation {
  const action = pair === undefined ? "" : `, action ${quote(actionLabel(model, pair))}`;
  const worst = model.objective === "minimize" ? Infinity : -Infinity;
  const source = Number.isNaN(value)
    ? "a division of 0 by 0, or arithmetic on an infinity"
    : value === worst
      ? "a starting value that is never replaced, as in a state with no actions or a loop whose states wait on each other"
      : "a division by 0";
  return {
    observed: `The claim has ${value} for state ${quote(model.states[state])}${action}.`,
    advice:
      `Find where the solver first holds that number. It can come from ${source}. ` +
      "It can also come from overflow, if the solver's discount or probabilities are too large.",
  };
}
