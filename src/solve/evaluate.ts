/** What a given policy is worth. */
import type Fraction from "fraction.js";
import { namesPolicy } from "../claim/choose-parts.js";
import type { Claim, ProgramClaim, ProgramPolicy } from "../claim/claim.js";
import { matchClaim, type ClaimOptions, type MatchedClaim } from "../claim/match-claim.js";
import { isRecord } from "../common/data.js";
import { ifPossible, inFile, InputError, tried } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { criterionOf, problemOf } from "../criteria/index.js";
import {
  CRITERION_OPTIONS,
  START_OPTIONS,
  type CriterionOptions,
  type StartOptions,
} from "../criteria/options.js";
import { fractions } from "../exact/fraction.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { ExactPolicy } from "../question/policy.js";
import type { CriterionName, Problem } from "../question/problem.js";
import { occupancyUnder, wantsOccupancy, type OccupancyOptions } from "./occupancy.js";
import { valueAtStart, valuesOf, type Value } from "./value.js";

/** The options of `evaluate`. */
export interface EvaluateOptions
  extends
    WorkOptions,
    CriterionOptions,
    StartOptions,
    OccupancyOptions,
    Pick<ClaimOptions, "indexBase" | "stageAxis" | "strict"> {}

const WHOLE_OPTIONS = ["indexBase", "stageAxis", "strict", ...CRITERION_OPTIONS, ...WORK_OPTIONS];

/** The keys of `EvaluateOptions`. */
export const EVALUATE_OPTIONS = [...WHOLE_OPTIONS, ...START_OPTIONS, "occupancy"];

/** The exact worth of a policy, in the model's own sign. Under the average criterion that is its gain. */
export interface Evaluation {
  readonly states: readonly Label[];
  /** From a start: the expected value there. Null if the start mixes states of both infinities. */
  readonly startValue?: Value | null;
  /** Null in a state that the policy does not reach from the start, if the policy is not known in all. */
  readonly values: (Value | null)[];
  /** Where the policy spends its time, if that was asked for. */
  readonly occupancy?: Fraction[];
  readonly criterion: CriterionName;
  readonly notes: readonly Note[];
}

const GREEDY = {
  code: "greedy-policy",
  message: "Evaluated the policy that takes the first best action of each row of the Q table.",
};

/** A table without a name is read as probabilities if it can be, and otherwise as a Q table. */
function readPolicy(
  problem: Problem,
  claim: Claim | ProgramClaim,
  options: EvaluateOptions,
): MatchedClaim {
  const read = (each: unknown): MatchedClaim =>
    matchClaim(problem.model, problem, each, { ...options, judge: "policy", stationary: true });
  const { table, ...named } = claim;
  if (table === undefined || (named.policy ?? named.q) !== undefined) return read(claim);
  const asPolicy = tried(() => read({ ...named, policy: table }));
  if (!(asPolicy instanceof InputError)) return asPolicy;
  const asQ = ifPossible(() => read({ ...named, q: table }));
  if (asQ) return asQ;
  throw asPolicy;
}

/** `evaluate`, for a policy that is given as a claim. It gives the policy of the first stage too. `name` is that of its file. */
export function evaluateWith(
  mdp: Mdp,
  claim: Claim | ProgramClaim,
  options: EvaluateOptions,
  name?: string,
): { evaluation: Evaluation; policy: ExactPolicy } {
  requireOptions(options, EVALUATE_OPTIONS);
  const problem = problemOf(modelOf(mdp), options);
  const { model, start } = problem;
  const withOccupancy = wantsOccupancy(problem, options);
  const { stages, greedy, diverged, reachable, notes } = inFile(name, () =>
    readPolicy(problem, claim, options),
  );
  const policies = stages.flatMap(({ policy }): ExactPolicy[] => (policy ? [policy] : []));
  if (diverged && policies.length === 0) {
    throw new InputError(
      `the Q table has ${diverged.value} in state ${quote(model.states[diverged.state])}, so it has no best action there. Give finite numbers.`,
    );
  }
  const costs = criterionOf(problem).evaluate(problem, policies, options);
  const spent = withOccupancy
    ? occupancyUnder(problem, policies[0], costs.values, options, fractions)
    : undefined;
  const hasGaps = !problem.form.allowsGaps && policies.some(({ omitted }) => omitted);
  const known = hasGaps || (greedy && reachable) ? policies[0].reached?.() : undefined;
  const evaluation = {
    states: model.states,
    ...(start && { startValue: valueAtStart(model, start, costs) }),
    values: valuesOf(model, costs, fractions).map((value, state) =>
      known?.[state] === 0 ? null : value,
    ),
    ...(spent && { occupancy: spent.occupancy }),
    criterion: problem.criterion,
    notes: [...problem.notes, ...notes, ...(greedy ? [GREEDY] : []), ...(spent?.notes ?? [])],
  };
  return { evaluation, policy: policies[0] };
}

/**
 * The exact worth of a policy, or of the greedy policy of a Q table, in each state and from a start.
 * Under a horizon it is one policy for every stage, or a table by stage.
 */
export function evaluate(
  mdp: Mdp,
  policy: ProgramPolicy | Claim | ProgramClaim,
  options: EvaluateOptions = {},
): Evaluation {
  const isClaim =
    namesPolicy(modelOf(mdp), policy) ||
    (isRecord(policy) && "notes" in policy && "table" in policy);
  return evaluateWith(mdp, isClaim ? (policy as Claim) : { table: policy }, options).evaluation;
}

/** The values of `evaluate` alone, for a policy that is given in every state and has no infinite total. */
export function evaluatePolicy(
  mdp: Mdp,
  policy: ProgramPolicy,
  options: Omit<EvaluateOptions, keyof StartOptions | "occupancy"> = {},
): Fraction[] {
  requireOptions(options, WHOLE_OPTIONS);
  const { values } = evaluateWith(mdp, { policy }, options).evaluation;
  const state = values.findIndex((value) => typeof value === "string");
  if (state < 0) return values as Fraction[];
  throw new InputError(
    `the policy's total is infinite from state ${quote(modelOf(mdp).states[state])}. Call evaluate, which marks such states, or pass the option average for the payoff of a step.`,
  );
}
