import type Fraction from "fraction.js";
import type { Policy } from "../claim/claim.js";
import type { ClaimOptions } from "../claim/match-claim.js";
import { Matching } from "../claim/match.js";
import { readPolicies } from "../claim/policy.js";
import { CRITERION_OPTIONS, type CriterionOptions, type Problem } from "../claim/problem.js";
import { byStage } from "../claim/stages.js";
import { InputError, oneOf } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { criterionOf, problemOf } from "../criteria/table.js";
import { fractions } from "../exact/fraction.js";
import type { Ratio } from "../exact/ratio.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { signed, type Model } from "../model/model.js";

function costsOf(
  model: Model,
  problem: Problem,
  policy: unknown,
  options: EvaluateOptions,
): readonly Ratio[] {
  const { horizon } = problem;
  const matching = new Matching(model, options.indexBase);
  const given = horizon ? (byStage(matching, { policy }, horizon.stages).policy ?? []) : [policy];
  const policies = readPolicies(matching, given);
  const { values, infinite } = criterionOf(problem).evaluate(problem, policies, options);
  const state = infinite?.findIndex((sign) => sign !== 0) ?? -1;
  if (state < 0) return values;
  throw new InputError(
    `the policy's total is infinite from state ${quote(model.states[state])}. Pass --average for the payoff of a step, or --horizon N for the total of N steps.`,
  );
}

export interface EvaluateOptions
  extends WorkOptions, CriterionOptions, Pick<ClaimOptions, "indexBase"> {}

/**
 * The exact worth of a policy, deterministic or randomised, in the model's own sign. Under the average
 * criterion that is its gain. Under a horizon it is one policy for every stage, or a table by stage.
 */
export function evaluatePolicy(
  mdp: Mdp,
  policy: Policy,
  options: EvaluateOptions = {},
): Fraction[] {
  requireOptions(options, ["indexBase", ...CRITERION_OPTIONS, ...WORK_OPTIONS]);
  if (options.indexBase !== undefined) oneOf("indexBase", options.indexBase, [0, 1]);
  const model = modelOf(mdp);
  return fractions(
    costsOf(model, problemOf(model, options), policy, options).map((value) => signed(model, value)),
  );
}
