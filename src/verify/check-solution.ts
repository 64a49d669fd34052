/** Checking an exact solution under any criterion. */
import type { SolutionCheck } from "../certificate/check-solution.js";
import { isRecord } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import type { StoredSolution } from "../criteria/criterion.js";
import { criterionOf, problemOf } from "../criteria/index.js";
import { CRITERION_OPTIONS, type CriterionOptions } from "../criteria/options.js";
import { modelOf, type Mdp } from "../model/mdp.js";

/** Decides exactly whether a solution is the optimal one, and names the first state that is not. */
export function checkSolution(
  mdp: Mdp,
  solution: StoredSolution,
  options: CriterionOptions & WorkOptions = {},
): SolutionCheck {
  const model = modelOf(mdp);
  requireOptions(options, [...CRITERION_OPTIONS, ...WORK_OPTIONS]);
  if (!isRecord(solution))
    throw new InputError(`expected a solution with values, found ${quote(solution)}.`);
  const problem = problemOf(model, options);
  return criterionOf(problem).check(problem, solution, options);
}
