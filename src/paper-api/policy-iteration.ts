/** The policy iteration of Section 4 as users see it: Fractions and labels. */
import type Fraction from "fraction.js";
import { stateList } from "../claim/stored.js";
import { isList } from "../common/data.js";
import { InputError, oneOf } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, type Model } from "../model/model.js";
import {
  improvements,
  lemma6Applies,
  RULES,
  type Evaluated,
  type Improvement,
} from "../paper/4-policy-iteration.js";
import { arithmeticOf, type ArithmeticOptions, type ModelArithmetic } from "./arithmetic.js";
import { labelsOf, pairWith, pickedFrom, type Pair } from "./labels.js";
import { presentEach, serializable, withVectors } from "./present.js";

/**
 * "howard" improves every state at once. "largest-gain" and "least-index" take one improving pair:
 * the one that gains most, or the first.
 */
export type RuleName = keyof typeof RULES;

/** The values of the option `rule`. */
const RULE_NAMES = Object.keys(RULES) as RuleName[];

/** A policy that is not optimal, before the rule picks. Its numbers are costs: a reward model is negated. */
export interface PolicyIterationStepSoFar {
  /** Counted from 1. */
  readonly iteration: number;
  /** The action of each state, or null in a terminal state. */
  readonly policy: readonly (Label | null)[];
  /** The policy's values. */
  readonly v: readonly Fraction[];
  /** The pairs whose slack at v is negative, by state and then action. */
  readonly improving: readonly Pair[];
  /** For each of those, v_i − (c + γ P v). */
  readonly gains: readonly Fraction[];
}

/** A whole step, from a policy to a better one. */
export interface PolicyIterationStep extends PolicyIterationStepSoFar {
  /** The pairs that the rule picked. */
  readonly entering: readonly Pair[];
  /** The pairs that they replace. */
  readonly leaving: readonly Pair[];
  /** The values of the next policy. */
  readonly nextV: readonly Fraction[];
  /** Lemma 6 is asserted on each step that changes just one state. */
  readonly lemma6: "holds" | "does not apply";
}

/** The options of `policyIteration`. */
export interface PolicyIterationOptions extends WorkOptions, ArithmeticOptions {
  /** A name, or a function that returns one improving pair, or several of different states. The default is "howard". */
  readonly rule?:
    | RuleName
    | ((improving: readonly Pair[], step: PolicyIterationStepSoFar) => Pair | readonly Pair[]);
  /** The first policy, as an action for each state. By default each state takes its first. */
  readonly start?: ArrayLike<Label | null>;
}

function firstPolicy(model: Model, start: unknown): number[] {
  if (start === undefined) return model.states.map((_, i) => model.table.firstPair[i]);
  return Array.from(stateList(model, "start", start), (action, i) => {
    const pair = pairWith(model, [model.states[i], action as Label | null]);
    if (pair !== undefined) return pair;
    const first = quote(actionLabel(model, model.table.firstPair[i]));
    throw new InputError(
      `start[${i}] is ${quote(action)}, which is no action of state ${quote(model.states[i])}. Give one such as ${first}.`,
    );
  });
}

function presentEvaluated<N>(
  chosen: ModelArithmetic<N>,
  evaluated: Evaluated<N>,
): PolicyIterationStepSoFar {
  const { model, arithmetic } = chosen;
  const { zero, subtract } = arithmetic.field;
  const { iteration, policy, v, improving } = evaluated;
  const fields = {
    iteration,
    policy: policy.map((pair) => actionLabel(model, pair)),
    improving: improving.map((pair) => labelsOf(model, pair)),
  };
  const gains = improving.map((pair) => subtract(zero, arithmetic.slack(v, pair)));
  return withVectors(chosen, fields, { v, gains });
}

function present<N>(chosen: ModelArithmetic<N>, step: Improvement<N>): PolicyIterationStep {
  const fields = Object.assign(presentEvaluated(chosen, step), {
    entering: step.entering.map((pair) => labelsOf(chosen.model, pair)),
    leaving: step.leaving.map((pair) => labelsOf(chosen.model, pair)),
    lemma6: lemma6Applies(step) ? ("holds" as const) : ("does not apply" as const),
  });
  return serializable(withVectors(chosen, fields, { nextV: step.nextV }));
}

/** What a user's rule returned, as improving pairs of different states. */
function pairsPicked(model: Model, improving: readonly number[], picked: unknown): number[] {
  const several = isList(picked) && isList(picked[0]) ? Array.from(picked) : [picked];
  const pairs = several
    .map((each) => pickedFrom(model, improving, "rule", each))
    .sort((a, b) => a - b);
  const states = pairs.map((pair) => model.table.state[pair]);
  const twice = states.find((state, k) => state === states[k - 1]);
  if (twice === undefined) return pairs;
  throw new InputError(
    `rule picked two pairs of state ${quote(model.states[twice])}. Pick at most one for each state.`,
  );
}

/** The run on numbered pairs, in the arithmetic's numbers. */
export function improvementsOf<N>(
  chosen: ModelArithmetic<N>,
  options: PolicyIterationOptions,
): Generator<Improvement<N>, readonly N[]> {
  const { model, arithmetic } = chosen;
  const { rule = "howard" } = options;
  if (typeof rule !== "function") oneOf("rule", rule, RULE_NAMES);
  const pick = (evaluated: Evaluated<N>): readonly number[] => {
    if (typeof rule !== "function") return RULES[rule](arithmetic, evaluated);
    const step = presentEvaluated(chosen, evaluated);
    return pairsPicked(model, evaluated.improving, rule(step.improving, step));
  };
  return improvements(arithmetic, firstPolicy(model, options.start), pick, options);
}

/**
 * Exact policy iteration. Each step has been checked when it is yielded, by Lemma 6 too if it changes
 * one state. The generator returns the optimal values, in the model's own sign.
 */
export function policyIteration(
  mdp: Mdp,
  options: PolicyIterationOptions = {},
): Generator<PolicyIterationStep, Fraction[]> {
  requireOptions(options, ["rule", "start", "arithmetic", ...WORK_OPTIONS]);
  const chosen = arithmeticOf(modelOf(mdp), options);
  return presentEach(chosen, improvementsOf(chosen, options), present);
}
