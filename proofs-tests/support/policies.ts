// Every deterministic policy of a small model, and the best of them by what `evaluate` says.
import { evaluate } from "exact-mdp";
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
