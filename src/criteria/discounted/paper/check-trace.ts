/** Checking a whole run of the algorithm, from any implementation. */
import { stateNumbers } from "../../../claim/stored.js";
import type { List } from "../../../common/data.js";
import { within } from "../../../common/errors.js";
import type { WorkOptions } from "../../../common/work.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { equal } from "../../../paper/field.js";
import { assertFor } from "../../../paper/lemmas/assertion.js";
import { checkStep } from "../../../paper/lemmas/index.js";
import { pairsIn } from "../../../paper/program.js";
import type { Pivot } from "../../../paper/step.js";
import { arithmeticOf, startOf, type ModelArithmetic } from "./arithmetic.js";
import { checkRecorded } from "./check-lemmas.js";
import { checkEnd } from "./primal-dual.js";
import { readStep, stepFields } from "./read-step.js";

function checkStart<N>(chosen: ModelArithmetic<N>, first: Pivot<N>): void {
  const assert = assertFor("invariants", first);
  const { field } = chosen.arithmetic;
  assert(pairsIn(first.H).length === 0, "H is not empty at the start");
  const starts = [first.v.map(() => field.zero), startOf(chosen).v];
  const atStart = starts.some((v) => equal(field, first.v, v));
  assert(atStart, "v starts neither at 0 nor at the automatic start");
}

/** Throws a LemmaViolation at the first step that is false. The final values may be left out. */
export function checkTrace(
  mdp: Mdp,
  steps: List,
  values: unknown,
  options: WorkOptions = {},
): void {
  const chosen = arithmeticOf(modelOf(mdp));
  let previous: Pivot<unknown> | undefined;
  for (let done = 0; done < steps.length; done++) {
    options.onProgress?.({ phase: "checking steps", done, total: steps.length });
    previous = within(`step ${done + 1}`, () => {
      const fields = stepFields(steps[done]);
      const step = readStep(chosen, fields, done + 1);
      if (!previous) checkStart(chosen, step);
      checkRecorded(fields, checkStep(chosen.arithmetic, step, previous), step.iteration);
      return step;
    });
  }
  assertFor("invariants", { iteration: 1 })(previous !== undefined, "the trace has no steps");
  const given = values === undefined ? undefined : stateNumbers(chosen.model, "values", values);
  checkEnd(chosen, previous as Pivot<unknown>, given);
}
