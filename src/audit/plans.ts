/** A plan is a small model written in a few whole numbers. The audit and the fast-check arbitraries both draw them. */
import { sum } from "../exact/integer.js";
import { add, ratio, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { ModelBuilder } from "../model/build/builder.js";
import { STOP } from "../model/build/written.js";
import { slacksAt } from "../model/constraint.js";
import { Labels } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Objective } from "../model/model.js";
import { solveAccelerated } from "../numeric/accelerated.js";

/** One action in one state, with its successors as numbers to be taken modulo the count of states. */
export interface ChoicePlan {
  readonly cost: number;
  readonly outcomes: readonly { readonly next: number; readonly weight: number }[];
  readonly stop: number;
  /** If set, the cost is changed so that the pair misses being optimal by exactly this much. */
  readonly gap?: string;
}

/** A model to be built, with the choices of each state. */
export interface Plan {
  readonly choices: readonly (readonly ChoicePlan[])[];
  readonly actions: number;
  readonly discount: Numeric;
  readonly objective: Objective;
}

/** The ranges from which a kind of plan is drawn. */
export interface Flavour {
  readonly discounts: readonly string[];
  readonly largestCost: number;
  readonly largestWeight: number;
  /** Each choice draws its gap from these. An undefined leaves its cost alone. */
  readonly gaps: readonly (string | undefined)[];
}

function build({ choices, actions, discount, objective }: Plan, extra: readonly Ratio[] = []): Mdp {
  const builder = new ModelBuilder(
    Labels.counted("state", choices.length),
    Labels.counted("action", actions),
    {},
  );
  choices.forEach((own, state) => {
    own.slice(0, actions).forEach(({ cost, outcomes, stop }, action) => {
      const all = [
        ...outcomes.map(({ next, weight }) => ({ next: next % choices.length, weight })),
        { next: STOP, weight: stop },
      ];
      const total = sum(all.map(({ weight }) => BigInt(weight)));
      const { num, den } = add(ratio(BigInt(cost)), extra[state * actions + action] ?? ZERO);
      const payoff = ratio(objective === "minimize" ? num : -num, den);
      const row = all.map(({ next, weight }) => ({
        next,
        probability: ratio(BigInt(weight), total),
      }));
      builder.add(state, action, payoff, row);
    });
  });
  return builder.finish({ discount, objective });
}

/** The model of a plan. A gap is set by lowering a cost until it ties, which keeps the optimal values, and adding the gap. */
export function buildPlan(plan: Plan): Mdp {
  const mdp = build(plan);
  const gaps = plan.choices.flatMap((own) => own.slice(0, plan.actions).map(({ gap }) => gap));
  if (gaps.every((gap) => gap === undefined) || mdp.discount.equals(1)) return mdp;
  const { table } = modelOf(mdp);
  const slacks = slacksAt(table, solveAccelerated(table, {}).values);
  const extra = slacks.map((slack, pair) =>
    gaps[pair] === undefined || slack.num === 0n ? ZERO : subtract(readRatio(gaps[pair]), slack),
  );
  return build(plan, extra);
}

/** Modest payoffs, and discounts up to 0.99. */
export const PLAIN: Flavour = {
  discounts: ["1/2", "9/10", "0", "2/3", "3/4", "19/20", "99/100"],
  largestCost: 20,
  largestWeight: 9,
  gaps: [undefined],
};

/** Few distinct numbers, and so many exact ties. */
export const DEGENERATE: Flavour = {
  discounts: ["1/2", "9/10", "0", "3/4"],
  largestCost: 2,
  largestWeight: 1,
  gaps: [undefined, undefined, "0"],
};

/** Discounts very near 1, and actions that are very nearly tied. */
export const ILL_CONDITIONED: Flavour = {
  ...PLAIN,
  discounts: [1, 3, 6, 9, 12, 20].map((nines) => `0.${"9".repeat(nines)}`),
  gaps: [undefined, undefined, "1e-3", "1e-6", "1e-9", "1e-12", "1e-16", "1e-30"],
};

/** A discount of 1, for plans that `episodic` then makes finite. */
export const EPISODIC: Flavour = {
  discounts: ["1"],
  largestCost: 6,
  largestWeight: 3,
  gaps: [undefined],
};

/**
 * The plan, changed so that its total is finite at a discount of 1. In each state one action can lead
 * down towards the end. Only a pair that can end has a negative cost, and half of the rest are free,
 * so a free loop often ties with the way out. Without `stops`, the end is state 0, which absorbs.
 */
export function episodic(plan: Plan, stops: boolean): Plan {
  const choices = plan.choices.map((own, state) =>
    own.map(({ cost, outcomes }, action): ChoicePlan => {
      if (!stops && state === 0) return { cost: 0, outcomes: [{ next: 0, weight: 1 }], stop: 0 };
      const leadsDown = action === own[0].outcomes[0].next % plan.actions;
      const ends = leadsDown && (state === Number(!stops) || cost % 2 === 0);
      const down = leadsDown && !(ends && stops) ? [{ next: ends ? 0 : state - 1, weight: 1 }] : [];
      const paid = ends ? 2 - Math.abs(cost) : cost % 2 === 0 ? 0 : Math.max(cost, 0);
      return {
        cost: paid,
        outcomes: [...(leadsDown ? outcomes : outcomes.slice(0, 2)), ...down],
        stop: Number(ends && stops),
      };
    }),
  );
  return { ...plan, choices };
}
