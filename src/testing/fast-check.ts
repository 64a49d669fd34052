/**
 * `exact-mdp/fast-check`: random models for property tests. Each shrinks towards one state, few
 * choices and small whole numbers, and prints as the `createMdp` call that makes it.
 */
import fc from "fast-check";
import { InputError } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import { sum } from "../exact/integer.js";
import { add, ratio, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import { readRatio, type Numeric } from "../exact/read.js";
import { ModelBuilder, STOP } from "../model/build/builder.js";
import { slacksAt } from "../model/constraint.js";
import { Labels } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Objective } from "../model/options.js";
import { solveAccelerated } from "../solve/discounted/accelerated.js";

export interface MdpConstraints {
  /** The default is 5. */
  readonly maxStates?: number;
  /** The default is 3. Every state of a model has the same actions. */
  readonly maxActions?: number;
  /** A discount, or an arbitrary one, in place of the usual mix. */
  readonly discount?: Numeric | fc.Arbitrary<Numeric>;
  /** The default is either. */
  readonly objective?: Objective;
  /** Whether a row may sum to less than 1. The default is true. */
  readonly stops?: boolean;
}

/** One pair, with its successors as numbers to be taken modulo the count of states. */
interface ChoicePlan {
  readonly cost: number;
  readonly outcomes: readonly { readonly next: number; readonly weight: number }[];
  readonly stop: number;
  /** If set, the cost is changed so that the pair misses being optimal by exactly this much. */
  readonly gap?: string;
}

interface Plan {
  readonly choices: readonly (readonly ChoicePlan[])[];
  readonly actions: number;
  readonly discount: Numeric;
  readonly objective: Objective;
}

interface Flavour {
  readonly discounts: readonly string[];
  readonly largestCost: number;
  readonly largestWeight: number;
  /** Each pair draws one. An undefined leaves its cost alone. */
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
      builder.add(
        state,
        action,
        payoff,
        all.map(({ next, weight }) => ({ next, probability: ratio(BigInt(weight), total) })),
      );
    });
  });
  return builder.finish({ discount, objective });
}

/** Lowering a pair's cost by its slack makes it tie, and leaves the optimal values as they were. */
function buildWithGaps(plan: Plan): Mdp {
  const mdp = build(plan);
  const gaps = plan.choices.flatMap((own) => own.slice(0, plan.actions).map(({ gap }) => gap));
  if (gaps.every((gap) => gap === undefined)) return mdp;
  const { table } = modelOf(mdp);
  const slacks = slacksAt(table, solveAccelerated(table, {}).values);
  const extra = slacks.map((slack, pair) =>
    gaps[pair] === undefined || slack.num === 0n ? ZERO : subtract(readRatio(gaps[pair]), slack),
  );
  return build(plan, extra);
}

function arbitraryOf(flavour: Flavour, constraints: MdpConstraints): fc.Arbitrary<Mdp> {
  requireOptions(constraints, ["maxStates", "maxActions", "discount", "objective", "stops"]);
  const { maxStates = 5, maxActions = 3, discount, objective, stops = true } = constraints;
  if (![maxStates, maxActions].every((most) => Number.isInteger(most) && most >= 1)) {
    throw new InputError("maxStates and maxActions must be whole numbers of 1 or more.");
  }
  const outcome = fc.record({
    next: fc.nat(4 * maxStates - 1),
    weight: fc.integer({ min: 1, max: flavour.largestWeight }),
  });
  const cost = fc.integer({ min: -Math.ceil(flavour.largestCost / 3), max: flavour.largestCost });
  const choice = fc.record({
    cost: fc.oneof({ arbitrary: cost, weight: 15 }, { arbitrary: fc.constant(0), weight: 1 }),
    outcomes: fc.array(outcome, { minLength: 1, maxLength: 3 }),
    stop: fc.constantFrom(...(stops ? [0, 0, 0, 0, 0, 0, 0, 1] : [0])),
    gap: fc.constantFrom(...flavour.gaps),
  });
  // Costs that differ more between states than within them are what lead to exchanges.
  const level = fc.constantFrom(0, 0, flavour.largestCost, 5 * flavour.largestCost);
  const state = fc
    .tuple(level, fc.array(choice, { minLength: maxActions, maxLength: maxActions }))
    .map(([base, own]) =>
      own.map((plan) => ({ ...plan, cost: plan.cost === 0 ? 0 : base + plan.cost })),
    );
  return fc
    .record({
      choices: fc.array(state, { minLength: 1, maxLength: maxStates, size: "max" }),
      actions: fc
        .integer({ min: 1, max: maxActions + 1 })
        .map((count) => Math.min(count, maxActions)),
      discount:
        discount instanceof fc.Arbitrary
          ? discount
          : fc.constantFrom(...(discount === undefined ? flavour.discounts : [discount])),
      objective: fc.constantFrom<Objective>(
        ...(objective ? [objective] : (["minimize", "maximize"] as const)),
      ),
    })
    .map(buildWithGaps);
}

/** Small models that a sound float solver gets right: modest payoffs, and discounts up to 0.99. */
export function arbitraryMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  const discounts = ["1/2", "9/10", "0", "2/3", "3/4", "19/20", "99/100"];
  return arbitraryOf(
    { discounts, largestCost: 20, largestWeight: 9, gaps: [undefined] },
    constraints,
  );
}

/** Models rich in exact ties, between optimal actions and in the algorithm's ratio test. */
export function arbitraryDegenerateMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  const gaps = [undefined, undefined, "0"];
  return arbitraryOf(
    { discounts: ["1/2", "9/10", "0", "3/4"], largestCost: 2, largestWeight: 1, gaps },
    constraints,
  );
}

/** Models that mislead floats: near-ties from 1e-3 down to 1e-30, and discounts up to 1 − 1e-20. */
export function arbitraryIllConditionedMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  const discounts = [1, 3, 6, 9, 12, 20].map((nines) => `0.${"9".repeat(nines)}`);
  const gaps = [undefined, undefined, "1e-3", "1e-6", "1e-9", "1e-12", "1e-16", "1e-30"];
  return arbitraryOf({ discounts, largestCost: 20, largestWeight: 9, gaps }, constraints);
}
