/** A lemma of the paper, or the invariants that its algorithm keeps. */
export type CheckName = "invariants" | "1" | "2" | "3" | "4" | "5" | "6";

/** A step of the primal-dual algorithm that contradicts the paper. */
export class LemmaViolation extends Error {
  override readonly name = "LemmaViolation";

  constructor(
    readonly lemma: CheckName,
    /** The step, counted from 1. It is NaN for a lone step that does not give its number. */
    readonly iteration: number,
    readonly detail: string,
  ) {
    const step = Number.isNaN(iteration) ? "a step" : `step ${iteration}`;
    const subject = lemma === "invariants" ? "an invariant" : `Lemma ${lemma}`;
    super(`${step} breaks ${subject}: ${detail}`);
  }
}

/** Throws a LemmaViolation unless `truth`. The detail says what is false. */
export type Assert = (truth: boolean, detail: string) => void;

/** The assertion of one lemma at one iteration. */
export function assertFor(lemma: CheckName, { iteration }: { readonly iteration: number }): Assert {
  return (truth, detail) => {
    if (!truth) throw new LemmaViolation(lemma, iteration, detail);
  };
}
