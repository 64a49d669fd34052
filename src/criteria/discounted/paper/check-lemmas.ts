/** The checks of the algorithm, applied to steps from outside it. */
import { asFields, type Fields } from "../../../common/data.js";
import { within } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import type { Numeric } from "../../../exact/read.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { assertFor } from "../../../paper/lemmas/assertion.js";
import { checkStep } from "../../../paper/lemmas/index.js";
import { LEMMAS, type LemmaOutcomes } from "../../../paper/step.js";
import { arithmeticOf } from "./arithmetic.js";
import type { Pair } from "./primal-dual.js";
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
export function checkRecorded(fields: Fields, outcomes: LemmaOutcomes, iteration: number): void {
  const recorded = within("lemmas", () => asFields(fields.get("lemmas") ?? {}, "outcomes"));
  for (const lemma of LEMMAS) {
    const claimed = recorded.get(lemma) ?? outcomes[lemma];
    const detail = `the outcome is "${outcomes[lemma]}", and is recorded as ${quote(claimed)}`;
    assertFor(lemma, { iteration })(claimed === outcomes[lemma], detail);
  }
}

/**
 * Checks the invariants and Lemmas 1 to 6 on one step, and throws a LemmaViolation at the first
 * that is false. Lemma 2 is an induction, so it is asserted only if the step before is given.
 */
export function checkLemmas(mdp: Mdp, step: ClaimedStep, previous?: ClaimedStep): LemmaOutcomes {
  const chosen = arithmeticOf(modelOf(mdp));
  const fields = stepFields(step);
  const iteration = step.iteration ?? (previous ? (previous.iteration ?? 1) + 1 : 1);
  const before = previous && readStep(chosen, stepFields(previous), iteration - 1);
  const outcomes = checkStep(chosen.arithmetic, readStep(chosen, fields, iteration), before);
  checkRecorded(fields, outcomes, iteration);
  return outcomes;
}
