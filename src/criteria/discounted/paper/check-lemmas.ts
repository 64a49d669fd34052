/** The checks of the algorithm, applied to steps from outside it. */
import { asFields, type Fields } from "../../../common/data.js";
import { within } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import type { Numeric } from "../../../exact/read.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { assertFor } from "../../../paper/lemmas/assertion.js";
import { checkMove, checkWitnesses } from "../../../paper/lemmas/index.js";
import type { Move } from "../../../paper/lemmas/invariants.js";
import type { Pair } from "./primal-dual.js";
import { programOf, type Program } from "../../../paper/program.js";
import { readMove, stepFields, withWitnesses } from "./read-step.js";
import { LEMMAS, type LemmaOutcomes } from "../../../paper/step.js";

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

export function checkClaimedMove(
  program: Program,
  move: Move,
  fields: Fields,
  previous?: Move,
): LemmaOutcomes {
  const outcomes = {
    ...checkMove(program, move, previous),
    ...checkWitnesses(program, withWitnesses(program, move, fields)),
  };
  const recorded = within("lemmas", () => asFields(fields.get("lemmas") ?? {}, "outcomes"));
  for (const lemma of LEMMAS) {
    const claimed = recorded.get(lemma) ?? outcomes[lemma];
    const detail = `the outcome is "${outcomes[lemma]}", and is recorded as ${quote(claimed)}`;
    assertFor(lemma, move)(claimed === outcomes[lemma], detail);
  }
  return outcomes;
}

/**
 * Checks the invariants and Lemmas 1 to 6 on one step, and throws a LemmaViolation at the first
 * that is false. Lemma 2 is an induction, so it is asserted only if the step before is given.
 */
export function checkLemmas(mdp: Mdp, step: ClaimedStep, previous?: ClaimedStep): LemmaOutcomes {
  const program = programOf(modelOf(mdp));
  const fields = stepFields(step);
  const iteration = step.iteration ?? (previous ? (previous.iteration ?? 1) + 1 : 1);
  const before = previous && readMove(program, stepFields(previous), iteration - 1);
  return checkClaimedMove(program, readMove(program, fields, iteration), fields, before);
}
