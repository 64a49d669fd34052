/** Checking a solution under any criterion. Past the discounted one, it is held to the proved optimum. */
import {
  checkDiscounted,
  firstFault,
  readCosts,
  type ClaimedSolution,
  type SolutionCheck,
} from "../certificate/check-solution.js";
import { Matching } from "../claim/match.js";
import { readPolicies } from "../claim/policy.js";
import {
  CRITERION_OPTIONS,
  problemOf,
  type CriterionOptions,
  type Problem,
} from "../claim/problem.js";
import { underPolicy } from "../claim/under-policy.js";
import { asFields, asList, isRecord } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { briefText } from "../exact/print.js";
import { compare, ZERO, type Ratio } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { signed, type Model } from "../model/model.js";
import type { Found, FoundStage } from "../criteria/found.js";
import { find } from "../solve/solve.js";
import { solveGainAndBias } from "../criteria/average/gain-and-bias.js";

export interface ClaimedAnySolution extends ClaimedSolution {
  readonly gain?: ArrayLike<Numeric>;
  readonly stages?: readonly ClaimedSolution[];
}

type Fault = (state: number) => string | undefined;

function differs(model: Model, name: string, claimed: unknown, truth: readonly Ratio[]): Fault {
  const costs = readCosts(model, name, claimed);
  return (state) => {
    if (compare(costs[state], truth[state]) === 0) return undefined;
    const [has, wanted] = [costs[state], truth[state]].map((x) => briefText(signed(model, x)));
    return `the ${name === "gain" ? name : "value"} is ${has}, and the optimal one is ${wanted}`;
  };
}

function checkStages(
  model: Model,
  solution: ClaimedAnySolution,
  stages: readonly FoundStage[],
): SolutionCheck {
  const claimed =
    (solution.stages ?? null) === null
      ? []
      : Array.from(within("stages", () => asList(solution.stages, "stages")));
  if (claimed.length > 0 && claimed.length !== stages.length) {
    throw new InputError(
      `stages has ${claimed.length} entries, and the horizon is ${stages.length}. Make them agree.`,
    );
  }
  for (const [stage, each] of [[0, solution] as const, ...claimed.entries()]) {
    const own = Object.fromEntries(
      asFields(each, "the values of a stage"),
    ) as unknown as ClaimedSolution;
    const check = within(`stage ${stage}`, () =>
      firstFault(
        model,
        own,
        stages[stage].signs,
        differs(model, "values", own.values, stages[stage].values),
      ),
    );
    if (!check.valid) return { ...check, message: `stage ${stage}, ${check.message}` };
  }
  return { valid: true };
}

/** Actions that satisfy Bellman's equation can still loop for ever, so the policy is evaluated. */
function checkAttained(
  model: Model,
  { criterion, table }: Problem,
  policy: unknown,
  found: Found,
  options: WorkOptions,
): SolutionCheck {
  const [read] = readPolicies(new Matching(model, 0), [policy]);
  const own = solveGainAndBias(underPolicy(table, read), options);
  const state = model.states.findIndex(
    (_, i) =>
      compare(own.gain[i], found.gain?.[i] ?? ZERO) !== 0 ||
      (criterion === "total" && compare(own.bias[i], found.values[i]) !== 0),
  );
  if (state < 0) return { valid: true };
  const message = `state ${quote(model.states[state])}: the policy satisfies Bellman's equation, and loops for ever without earning the value.`;
  return { valid: false, state: model.states[state], message };
}

/** Decides exactly whether a solution is the optimal one, and names the first state that is not. */
export function checkSolution(
  mdp: Mdp,
  solution: ClaimedAnySolution,
  options: CriterionOptions & WorkOptions = {},
): SolutionCheck {
  const model = modelOf(mdp);
  requireOptions(options, [...CRITERION_OPTIONS, ...WORK_OPTIONS]);
  if (!isRecord(solution))
    throw new InputError(`expected a solution with values, found ${quote(solution)}.`);
  const problem = problemOf(model, options);
  if (problem.criterion === "discounted")
    return checkDiscounted(model, readCosts(model, "values", solution.values), solution);

  const found = find(model, problem, options);
  if (found.stages) return checkStages(model, solution, found.stages);
  const gainFault = found.gain && differs(model, "gain", solution.gain, found.gain);
  const valueFault = differs(model, "values", solution.values, found.values);
  const check = firstFault(
    model,
    solution,
    found.signs,
    (state) => gainFault?.(state) ?? valueFault(state),
  );
  return check.valid && solution.policy
    ? checkAttained(model, problem, solution.policy, found, options)
    : check;
}
