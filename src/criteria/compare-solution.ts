/**
 * Checking a stored solution where Bellman's equation alone proves nothing. The model is solved, and
 * the solution is compared with the optimum that the certificate proved.
 */
import { firstFault, type SolutionCheck } from "../certificate/check-solution.js";
import type { Costs } from "../certificate/solved-judge.js";
import { Matching } from "../claim/match.js";
import { readPolicies } from "../claim/policy.js";
import { readCosts, readStoredActions, stateList } from "../claim/stored.js";
import { quote } from "../common/text.js";
import { briefText } from "../exact/print.js";
import { compare, type Ratio } from "../exact/ratio.js";
import { nonFinite } from "../exact/read.js";
import { signed, type Model } from "../model/model.js";
import type { ExactPolicy } from "../question/policy.js";
import type { OptimalStage, Optimum, StoredSolution } from "./criterion.js";

type Fault = (state: number) => string | undefined;

function differs(model: Model, name: string, claimed: unknown, { values, infinite }: Costs): Fault {
  const list = stateList(model, name, claimed);
  const isInfinite = (state: number): boolean => !!infinite && nonFinite(list[state]) === Infinity;
  const costs = readCosts(
    model,
    name,
    infinite ? Array.from(list, (x, i) => (isInfinite(i) ? 0 : x)) : list,
  );
  const text = (x: Ratio, unbounded: unknown): string =>
    unbounded ? "Infinity" : briefText(signed(model, x));
  return (state) => {
    if (isInfinite(state) === !!infinite?.[state] && compare(costs[state], values[state]) === 0)
      return undefined;
    const has = text(costs[state], isInfinite(state));
    const wanted = text(values[state], infinite?.[state]);
    return `the ${name === "gain" ? name : "value"} is ${has}, and the optimal one is ${wanted}`;
  };
}

/** Compares the gain, the values and the actions of one stage. */
export function compareSolution(
  model: Model,
  solution: StoredSolution,
  { gain, signs, ...costs }: OptimalStage,
): SolutionCheck {
  const gainFault = gain && differs(model, "gain", solution.gain, { values: gain });
  const valueFault = differs(model, "values", solution.values, costs);
  const actions = readStoredActions(model, solution);
  return firstFault(model, actions, signs, (state) => gainFault?.(state) ?? valueFault(state));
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
  const message = `state ${quote(state)}: the policy satisfies Bellman's equation, but does not earn the value, as happens when it loops for ever.`;
  return { valid: false, state, message };
}
