/**
 * `exact-mdp/fast-check`: random models for property tests. Each shrinks towards one state, few
 * choices and small whole numbers, and prints as the `createMdp` call that makes it.
 */
import * as fc from "fast-check";
import {
  buildPlan,
  DEGENERATE,
  episodic,
  EPISODIC,
  ILL_CONDITIONED,
  PLAIN,
  type Flavour,
  type Plan,
} from "../audit/plans.js";
import { isRecord } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { requireOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import type { Mdp } from "../model/mdp.js";
import type { Objective } from "../model/model.js";
import { buildWithExchange, hasNoTie } from "./exchange.js";

export {
  arbitraryFeasibleStart,
  arbitrarySubstochastic,
  type MatrixConstraints,
} from "./numbers.js";

/** Limits on the models that an arbitrary makes. */
export interface MdpConstraints {
  /** The most states in a model. The default is 5. */
  readonly maxStates?: number;
  /** The most actions in a model. The default is 3. Every state of a model has the same actions. */
  readonly maxActions?: number;
  /** A discount, or an arbitrary one, in place of the usual mix. */
  readonly discount?: Numeric | fc.Arbitrary<Numeric>;
  /** By default some models have costs to minimize, and some rewards. Set this if the solver handles only one kind. */
  readonly objective?: Objective;
  /** Whether a row may sum to less than 1. The default is true. */
  readonly stops?: boolean;
}

/** An arbitrary is recognised by its methods, since a program can hold several copies of fast-check. */
function isArbitrary(value: unknown): value is fc.Arbitrary<Numeric> {
  return isRecord(value) && "generate" in value && "shrink" in value;
}

/** A plan has at least the `fewest` states, and as many actions. */
function arbitraryPlan(
  flavour: Flavour,
  constraints: MdpConstraints,
  fewest: number = 1,
): fc.Arbitrary<Plan> {
  requireOptions(constraints, ["maxStates", "maxActions", "discount", "objective", "stops"]);
  const { maxStates = 5, maxActions = 3, discount, objective, stops = true } = constraints;
  if (![maxStates, maxActions].every((most) => Number.isInteger(most) && most >= fewest)) {
    throw new InputError(`maxStates and maxActions must be whole numbers of ${fewest} or more.`);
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
  return fc.record({
    choices: fc.array(state, { minLength: fewest, maxLength: maxStates, size: "max" }),
    actions: fc
      .integer({ min: fewest, max: maxActions + 1 })
      .map((count) => Math.min(count, maxActions)),
    discount: isArbitrary(discount)
      ? discount
      : fc.constantFrom(...(discount === undefined ? flavour.discounts : [discount])),
    objective: fc.constantFrom<Objective>(
      ...(objective ? [objective] : (["minimize", "maximize"] as const)),
    ),
  });
}

/**
 * Small models that a sound float solver gets right: modest payoffs, and discounts up to 0.99.
 * Half have costs to minimize, so for a solver that only maximizes, pass `{ objective: "maximize" }`.
 */
export function arbitraryMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  return arbitraryPlan(PLAIN, constraints).map(buildPlan);
}

/** Models rich in exact ties, between optimal actions and in the algorithm's ratio test. */
export function arbitraryDegenerateMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  return arbitraryPlan(DEGENERATE, constraints).map(buildPlan);
}

/** Models that mislead floats: near-ties from 1e-3 down to 1e-30, and discounts up to 1 − 1e-20. */
export function arbitraryIllConditionedMdp(constraints: MdpConstraints = {}): fc.Arbitrary<Mdp> {
  return arbitraryPlan(ILL_CONDITIONED, constraints).map(buildPlan);
}

/** Costs that differ widely, so that few ratios tie. */
const SPREAD: Flavour = {
  ...PLAIN,
  discounts: PLAIN.discounts.filter((discount) => discount !== "0"),
  largestCost: 100,
};

/**
 * Models in the case that the paper's Lemmas 2 to 6 are about: the run starts at v = 0, replaces a pair
 * of H at least once, and has no tie. Each has two states and two actions or more.
 */
export function arbitraryExchangeMdp(
  constraints: Omit<MdpConstraints, "stops"> = {},
): fc.Arbitrary<Mdp> {
  requireOptions(constraints, ["maxStates", "maxActions", "discount", "objective"]);
  return arbitraryPlan(SPREAD, { ...constraints, stops: false }, 2)
    .map(buildWithExchange)
    .filter(hasNoTie);
}

/** Models with a discount of 1 and a finite optimum, rich in free loops and in greedy policies that lose. */
export function arbitraryEpisodicMdp(
  constraints: Omit<MdpConstraints, "discount"> = {},
): fc.Arbitrary<Mdp> {
  requireOptions(constraints, ["maxStates", "maxActions", "objective", "stops"]);
  return fc
    .tuple(arbitraryPlan(EPISODIC, constraints), fc.boolean())
    .map(([plan, stops]) => buildPlan(episodic(plan, stops && constraints.stops !== false)));
}
