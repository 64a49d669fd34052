/** The checks of the algorithm, applied to a step or a whole run from any implementation. */
import { stateNumbers } from "../claim/stored.js";
import { asFields, type Fields, type List } from "../common/data.js";
import { within } from "../common/errors.js";
import { quote } from "../common/text.js";
import type { WorkOptions } from "../common/work.js";
import type { Numeric } from "../exact/read.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import type { Model } from "../model/model.js";
import { LEMMAS, type LemmaOutcomes, type Pivot } from "../paper/3.3-step.js";
import { LemmaViolation } from "../paper/lemmas/assertion.js";
import { checkStep } from "../paper/lemmas/index.js";
import { checkFirst, checkLast } from "../paper/lemmas/invariants.js";
import { arithmeticOf, costsOf } from "./arithmetic.js";
import type { Pair } from "./labels.js";
import { readStep, stepFields } from "./read-step.js";

/** A Step, or its JSON. Witnesses that are left out are computed. */
export interface ClaimedStep {
  readonly iteration?: number;
  readonly v: ArrayLike<Numeric>;
  readonly J: readonly Pair[];
  readonly H: readonly Pair[];
  readonly direction: ArrayLike<Numeric>;
  readonly theta: Numeric;
  readonly minimizers: readonly Pair[];
  readonly entering: Pair;
  readonly leaving: Pair | null;
  readonly lemmas?: Partial<LemmaOutcomes>;
  readonly y?: ArrayLike<Numeric>;
  readonly h?: ArrayLike<Numeric>;
  readonly nextDirection?: ArrayLike<Numeric>;
}

/** Whatever outcomes a step records must be those that the checks found. */
function checkRecorded(fields: Fields, outcomes: LemmaOutcomes, iteration: number): void {
  const recorded = within("lemmas", () => asFields(fields.get("lemmas") ?? {}, "outcomes"));
  for (const lemma of LEMMAS) {
    const claimed = recorded.get(lemma) ?? outcomes[lemma];
    if (claimed === outcomes[lemma]) continue;
    const detail = `the outcome is "${outcomes[lemma]}", and is recorded as ${quote(claimed)}`;
    throw new LemmaViolation(lemma, iteration, detail);
  }
}

/** A step's number, or NaN if it does not give one. Only the first step has an empty H. */
function numberOf({ iteration, H }: ClaimedStep): number {
  return iteration ?? (H?.length === 0 ? 1 : NaN);
}

/**
 * Checks the invariants and Lemmas 1 to 6 on one step, and throws a LemmaViolation at the first
 * that is false. Lemma 2 is an induction, so it is asserted only if the step before is given.
 */
export function checkLemmas(mdp: Mdp, step: ClaimedStep, previous?: ClaimedStep): LemmaOutcomes {
  const chosen = arithmeticOf(modelOf(mdp));
  const fields = stepFields(step);
  const iteration = step.iteration ?? (previous ? numberOf(previous) + 1 : numberOf(step));
  const before = previous && readStep(chosen, stepFields(previous), iteration - 1);
  const outcomes = checkStep(chosen.arithmetic, readStep(chosen, fields, iteration), before);
  checkRecorded(fields, outcomes, iteration);
  return outcomes;
}

/** Throws a LemmaViolation at the first step that is false. The final values may be left out. */
export function checkExactTrace(
  model: Model,
  steps: List,
  values: unknown,
  options: WorkOptions = {},
): void {
  const chosen = arithmeticOf(model);
  let previous: Pivot<unknown> | undefined;
  for (let done = 0; done < steps.length; done++) {
    options.onProgress?.({ phase: "checking steps", done, total: steps.length });
    previous = within(`step ${done + 1}`, () => {
      const fields = stepFields(steps[done]);
      const step = readStep(chosen, fields, done + 1);
      if (!previous) checkFirst(chosen.arithmetic, step);
      checkRecorded(fields, checkStep(chosen.arithmetic, step, previous), step.iteration);
      return step;
    });
  }
  if (!previous) throw new LemmaViolation("invariants", 1, "the trace has no steps");
  const given = values === undefined ? undefined : stateNumbers(chosen.model, "values", values);
  checkLast(chosen.arithmetic, previous, given && costsOf(chosen, given));
}
