// Every deterministic policy of a small model, and the best of them by what `evaluate` says.
import { createMdp, evaluate } from "exact-mdp";
import { QUESTIONS, trapModels } from "./reaching.js";
import { plain } from "./reference.js";

export const everyPolicy = (mdp) =>
  plain(mdp).reduce(
    (all, own) => all.flatMap((p) => own.map(({ action }) => [...p, action])),
    [[]],
  );

const order = (a, b) =>
  typeof a === "string" || typeof b === "string"
    ? Math.sign(Number(a.valueOf()) - Number(b.valueOf())) || 0
    : a.compare(b);

/** The policies that no other beats in any state. */
export function optimalPolicies(mdp, options) {
  const sign = (options.objective ?? mdp.objective) === "maximize" ? 1 : -1;
  const policies = everyPolicy(mdp);
  const worth = policies.map((policy) => evaluate(mdp, policy, options).values);
  const isBeaten = (own) =>
    worth.some((other) => other.some((x, i) => sign * order(x, own[i]) > 0));
  return policies.filter((_, k) => !isBeaten(worth[k]));
}

const withDiscount = (mdp, discount, objective = "maximize") =>
  createMdp({ ...mdp.toJSON(), discount }, { objective });

/** Rewards of one sign, and a free way to stop, keep the optimal total finite. */
function withFiniteTotal(mdp) {
  const { choices, ...head } = mdp.toJSON();
  const costs = choices.map(({ reward, ...choice }) => ({ ...choice, cost: reward }));
  const leaving = mdp.states.map((state) => ({ state, action: "leave", cost: 2, stop: 1 }));
  const kept = costs.filter(({ action }) => action !== "c");
  return createMdp({ discount: 1, states: head.states, choices: [...kept, ...leaving] });
}

/** Each criterion, with what makes a drawn model fit it. */
export const CASES = [
  ["discounted", (mdp) => withDiscount(mdp, "9/10"), {}],
  ["one stage", (mdp) => mdp, { horizon: 1 }],
  ["total", withFiniteTotal, {}],
  ["average", (mdp) => mdp, { average: true }],
  ...QUESTIONS.map((question) => [JSON.stringify(question), (mdp) => mdp, question]),
];
export const small = trapModels.filter((mdp) => everyPolicy(mdp).length <= 24);

/** Nothing, where bounds cannot be had. */
export function ifBounded(judge) {
  try {
    return judge();
  } catch (error) {
    if (error.name === "LimitError") return undefined;
    throw error;
  }
}
