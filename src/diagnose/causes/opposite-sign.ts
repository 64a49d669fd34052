import { negated } from "../../claim/numbers.js";
import { numbersAlone, withNumbers, type Cause } from "../case.js";

/** The numbers are the optimal ones, negated. */
export const oppositeSign: Cause = ({ evidence, numbersFail, question, passes }) => {
  if (!numbersFail) return undefined;
  const unexplained = evidence
    ? evidence.leftBy(evidence.optimum.map((x) => -x))
    : passes(withNumbers(numbersAlone(question), negated)) && 0;
  const message = (): string =>
    "The values are the optimal ones, negated. Most likely costs were reported as rewards, or the reverse. Change their sign.";
  return unexplained === undefined
    ? undefined
    : { code: "opposite-sign", unexplained, freedom: 0, supersedes: ["scaled"], message };
};
