import { quote, quoteSome } from "../../common/text.js";
import { criterionOf } from "../../criteria/index.js";
import { toFloat } from "../../exact/float.js";
import { endComponents } from "../../model/graph.js";
import { actionLabel } from "../../model/model.js";
import { reaches } from "../../question/policy.js";
import type { ReachabilitySetting } from "../../question/problem.js";
import { underPolicy } from "../../question/under-policy.js";
import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";

/** At a discount of 1, the policy stays for ever in a loop that loses. */
export const neverEnds: Cause = ({ model, question, findings }) => {
  const { table, policy } = question;
  const { loss, unboundedStates = [] } = findings;
  if (!criterionOf(question).canLoop || !policy || loss?.verdict !== "fail") return undefined;
  const unbounded = new Set(unboundedStates);
  const least = toFloat(question.policyTolerance.absolute) + 4 * toFloat(findings.radius);
  const { classes } = endComponents(underPolicy(table, policy, true), () => true);
  const lossIn = ([state]: readonly number[]): number =>
    unbounded.has(state) ? Infinity : loss.approximate(state);
  const losing = classes.filter((states) => lossIn(states) > least && reaches(policy, states[0]));
  if (losing.length === 0) return undefined;

  const loop = losing.reduce((a, b) => (lossIn(b) > lossIn(a) ? b : a)).toSorted((a, b) => a - b);
  const action = (state: number): string =>
    policy.omitted?.[state]
      ? "the worst choice, since it gives none,"
      : policy.mixtures.has(state)
        ? "a mixture"
        : quote(actionLabel(model, policy.pairs[state]));
  const steps = loop
    .slice(0, 6)
    .map((state) => `${action(state)} in state ${quote(model.states[state])}`);
  const more = loop.length > steps.length ? ` and ${loop.length - steps.length} more` : "";
  // Until a target, even a loop that costs nothing is an infinite loss.
  const costs =
    !question.form.mayBeInfinite || loop.some((state) => table.cost[policy.pairs[state]] !== 0);
  const observed = `The policy loops for ever, taking ${steps.join(", ")}${more}, and an optimal policy does not.`;
  const explain = (): Explanation =>
    unbounded.has(loop[0]) && costs
      ? {
          observed: `${observed} The loop loses more with every round.`,
          guess: "The solver stopped before it found the way out.",
          advice: "Let it run longer.",
        }
      : {
          observed,
          guess: "Staying in the loop ties with leaving it in Bellman's equation.",
          advice: "Among tied actions, choose one that leads towards the end.",
        };
  return { code: "never-ends", unexplained: 0, explain };
};

/** The least total until a target is claimed to be 0 in a loop that costs nothing, and never arrives. */
export const freeLoop: Cause<ReachabilitySetting> = ({ model, question, evidence }) => {
  if (!evidence || evidence.byPair || question.property.maximises) return undefined;
  const { table, claimed, optimum, radius } = evidence;
  const isStuck = (state: number): boolean => claimed[state] === 0 && optimum[state] > radius;
  if (!claimed.some((_, state) => isStuck(state))) return undefined;
  const isFree = (pair: number): boolean => table.cost[pair] === 0 && isStuck(table.state[pair]);
  const [loop] = endComponents(table, isFree).classes;
  const explain = (): Explanation => ({
    observed: `The value is 0 in a loop that costs nothing and never reaches the target: ${quoteSome(loop.toSorted((a, b) => a - b).map((state) => model.states[state]))}.`,
    guess: "Value iteration from zero took staying there for the cheapest way.",
    advice:
      "Collapse each such loop into one state before iterating, or iterate from above. More sweeps will not help.",
  });
  return (
    loop && {
      code: "never-ends",
      unexplained: 0,
      supersedes: ["stopped-early", "other-backup"],
      explain,
    }
  );
};
