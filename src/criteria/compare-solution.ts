/**
 * Checking a stored solution where Bellman's equation alone proves nothing. The model is solved, and
 * the solution is compared with the optimum that the certificate proved.
 */
import { firstFault, readCosts, type SolutionCheck } from "../certificate/check-solution.js";
import { Matching } from "../claim/match.js";
import { readPolicies, type ExactPolicy } from "../claim/policy.js";
import { quote } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { compare, type Ratio } from "../exact/ratio.js";
import { signed, type Model } from "../model/model.js";
import type { Optimum, StoredSolution } from "./criterion.js";

type Fault = (state: number) => string | undefined;

function differs(model: Model, name: string, claimed: unknown, truth: readonly Ratio[]): Fault {
  const costs = readCosts(model, name, claimed);
  return (state) => {
    if (compare(costs[state], truth[state]) === 0) return undefined;
    const [has, wanted] = [costs[state], truth[state]].map((x) => briefText(signed(model, x)));
    return `the ${name === "gain" ? name : "value"} is ${has}, and the optimal one is ${wanted}`;
  };
}

/** Compares the gain, the values and the actions of one stage. */
export function compareSolution(
  model: Model,
  solution: StoredSolution,
  { gain, values, signs }: Pick<Optimum, "gain" | "values" | "signs">,
): SolutionCheck {
  const gainFault = gain && differs(model, "gain", solution.gain, gain);
  const valueFault = differs(model, "values", solution.values, values);
  return firstFault(model, solution, signs, (state) => gainFault?.(state) ?? valueFault(state));
}

/**
 * The same, and the policy must attain the optimum too, since actions that satisfy Bellman's equation
 * can still loop for ever. `shortfall` evaluates a policy, and tells in which states it does not.
 */
export function compareSolutionAndPolicy(
  model: Model,
  solution: StoredSolution,
  optimum: Optimum,
  shortfall: (policy: ExactPolicy) => (state: number) => boolean,
): SolutionCheck {
  const check = compareSolution(model, solution, optimum);
  if (!check.valid || !solution.policy) return check;
  const fallsShort = shortfall(readPolicies(new Matching(model, 0), [solution.policy])[0]);
  const state = model.states.find((_, i) => fallsShort(i));
  if (state === undefined) return check;
  const message = `state ${quote(state)}: the policy satisfies Bellman's equation, and loops for ever without earning the value.`;
  return { valid: false, state, message };
}
