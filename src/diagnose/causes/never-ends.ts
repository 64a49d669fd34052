import { loopsMatter } from "../../certificate/question.js";
import { underPolicy } from "../../claim/under-policy.js";
import { quote } from "../../common/text.js";
import { toFloat } from "../../exact/float.js";
import { endComponents } from "../../model/graph.js";
import { actionLabel } from "../../model/model.js";
import type { Cause } from "../case.js";

/** At a discount of 1, the policy stays for ever in a loop that loses. */
export const neverEnds: Cause = ({ model, question, findings }) => {
  const { table, policy } = question;
  const { loss, unboundedStates = [] } = findings;
  if (
    !loopsMatter(question) ||
    !policy ||
    !loss ||
    (loss.verdict !== "fail" && unboundedStates.length === 0)
  )
    return undefined;
  const unbounded = new Set(unboundedStates);
  const least = toFloat(question.policyTolerance.absolute) + 4 * toFloat(findings.radius);
  const { classes } = endComponents(underPolicy(table, policy), () => true);
  const lossIn = ([state]: readonly number[]): number =>
    unbounded.has(state) ? Infinity : loss.approximate(state);
  const losing = classes.filter(
    (states) => !policy.unreached?.[states[0]] && lossIn(states) > least,
  );
  if (losing.length === 0) return undefined;

  const loop = losing.reduce((a, b) => (lossIn(b) > lossIn(a) ? b : a)).toSorted((a, b) => a - b);
  const action = (state: number): string =>
    policy.mixtures.has(state) ? "a mixture" : quote(actionLabel(model, policy.pairs[state]));
  const steps = loop
    .slice(0, 6)
    .map((state) => `${action(state)} in state ${quote(model.states[state])}`);
  const more = loop.length > steps.length ? ` and ${loop.length - steps.length} more` : "";
  const why = unbounded.has(loop[0])
    ? "The loop loses more with every round. Most likely the solver stopped before it found the way out. Let it run longer."
    : "Most likely staying in the loop ties with leaving it in Bellman's equation. Among tied actions, choose one that leads towards the end.";
  return {
    code: "never-ends",
    unexplained: 0,
    message: () =>
      `The policy loops for ever, taking ${steps.join(", ")}${more}, and an optimal policy does not. ${why}`,
  };
};
