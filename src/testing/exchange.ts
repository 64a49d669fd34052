/** Making a drawn model into one whose run replaces a pair of H. */
import { buildPlan, type ChoicePlan, type Plan } from "../audit/plans.js";
import { InputError } from "../common/errors.js";
import { briefText } from "../exact/print.js";
import { readRatio } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import { primalDual } from "../paper-api/primal-dual.js";

function withChoices(
  plan: Plan,
  change: (choice: ChoicePlan, state: number, action: number) => ChoicePlan,
): Plan {
  const choices = plan.choices.map((own, state) =>
    own.map((choice, action) => change(choice, state, action)),
  );
  return { ...plan, choices };
}

/**
 * The plan, whose costs are 2 or more, with an exchange in state 0. There action 0 costs 1 and leads to
 * state 1. No other cost is as low, so it enters first. Action 1 stays in state 0 at its own cost c, which
 * is worth c/(1 − γ). State 1 is made to cost over c/(γ(1 − γ)), so action 0 is not optimal and must leave.
 */
function planted(plan: Plan): Plan {
  const { num, den } = readRatio(plan.discount);
  const c = BigInt(plan.choices[0][1].cost);
  // A double rounds a very large surcharge, so it is taken twice over.
  const surcharge = Number((2n * c * den * den) / (num * (den - num)));
  const to = (next: number): ChoicePlan["outcomes"] => [{ next, weight: 1 }];
  return withChoices(plan, (choice, state, action) => {
    if (state === 1) return { ...choice, cost: choice.cost + surcharge };
    if (state === 0 && action === 0) return { ...choice, cost: 1, outcomes: to(1) };
    return state === 0 && action === 1 ? { ...choice, outcomes: to(0) } : choice;
  });
}

/** The model of a plan that has no stops, with positive costs. If its run has no exchange, one is planted. */
export function buildWithExchange(plan: Plan): Mdp {
  const discount = readRatio(plan.discount);
  if (discount.num <= 0n || discount.num >= discount.den) {
    throw new InputError(
      `the discount is ${briefText(discount)}, and an exchange needs one above 0 and below 1. Give one.`,
    );
  }
  const positive = withChoices(plan, (choice) => ({ ...choice, cost: Math.abs(choice.cost) + 2 }));
  const mdp = buildPlan(positive);
  for (const { leaving } of primalDual(mdp)) if (leaving) return mdp;
  return buildPlan(planted(positive));
}

/** Whether one pair alone attains θ, at every step. */
export function hasNoTie(mdp: Mdp): boolean {
  for (const { minimizers } of primalDual(mdp)) if (minimizers.length > 1) return false;
  return true;
}
