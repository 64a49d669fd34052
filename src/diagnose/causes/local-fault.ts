import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { faultStates, namesOf } from "../fault-states.js";

/** "A few" is at most this share of the states, and no more than 8 or a twentieth of a large model. */
const MOST_SHARE = 1 / 4;

/** The claim goes wrong only in a few states. */
export const localFault: Cause = ({ model, evidence }) => {
  const [found] = evidence ? faultStates(evidence) : [];
  const count = model.states.length;
  if (!found || found.states.length > Math.min(MOST_SHARE * count, Math.max(8, count / 20)))
    return undefined;
  const explain = (): Explanation => ({
    observed: `${found.observed} ${namesOf(model, found)}.`,
    guess:
      "The solver has other payoffs, probabilities or actions there, or skips the update there.",
    advice: "Compare its model with this one at that place.",
  });
  return { code: "local-fault", unexplained: found.unexplained, explain };
};
