import { LemmaViolation, type CheckName } from "../../common/errors.js";

/** Throws a LemmaViolation unless `truth`. The detail says what is false. */
export type Assert = (truth: boolean, detail: string) => void;

/** The assertion of one lemma at one iteration. */
export function assertFor(lemma: CheckName, { iteration }: { readonly iteration: number }): Assert {
  return (truth, detail) => {
    if (!truth) throw new LemmaViolation(lemma, iteration, detail);
  };
}
