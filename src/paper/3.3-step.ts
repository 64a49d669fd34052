/** The record of one iteration, and of what the lemmas found in it. 3.0-program.ts has the notation. */
import type { Basis, LongestStep, Move } from "./3.0-program.js";

/** Where the algorithm stands before an iteration, or after the last. */
export interface Position<N> {
  /** Counted from 1. */
  readonly iteration: number;
  readonly v: readonly N[];
  /** In order. */
  readonly J: readonly number[];
  readonly H: Basis;
}

/** What Steps 3 and 4 find at a position, before a minimiser is chosen. */
export interface Advance<N> extends Position<N>, Move<N>, LongestStep<N> {}

/** What Steps 3 to 5 do from a position. */
export interface Pivot<N> extends Advance<N> {
  /** The minimiser that joins H. */
  readonly entering: number;
  /** The pair that it replaces, or null if its state is new to G. */
  readonly leaving: number | null;
}

/** An iteration, with the witnesses that let Lemmas 4 to 6 be checked by multiplying out. */
export interface Iteration<N> extends Pivot<N> {
  /** For Lemma 4: Bᵀy = 1. */
  readonly y: readonly N[];
  /** For Lemma 5: B h = e_k, where k is the state of the entering pair. */
  readonly h: readonly N[];
  /** For Lemmas 1 and 6: the v̂ of the next H. */
  readonly nextDirection: readonly N[];
}

/**
 * Lemmas 2 to 4 assume that no two pairs tie for θ. "degenerate" says that the paper's statement is
 * false at this step because of a tie, and that the weaker form, which is always true, was checked.
 */
export type LemmaOutcome = "holds" | "degenerate";

/** The lemmas whose outcomes are recorded. */
export const LEMMAS = ["2", "3", "4", "5", "6"] as const;

/** The outcome of each of Lemmas 2 to 6 at one iteration. */
export type LemmaOutcomes = Readonly<Record<(typeof LEMMAS)[number], LemmaOutcome>>;

/** An iteration that has passed every check. */
export interface CheckedIteration<N> extends Iteration<N> {
  readonly lemmas: LemmaOutcomes;
}

/** How many iterations gave each outcome, for one lemma. */
export interface LemmaCount extends Record<LemmaOutcome, number> {
  /**
   * The iterations where the paper's own statement applied. That leaves out the degenerate ones, and
   * for Lemma 6 those where no pair leaves H.
   */
  applied: number;
}

/** The counts for each of Lemmas 2 to 6. */
export type LemmaCounts = Record<keyof LemmaOutcomes, LemmaCount>;

/** What the counts need to know of an iteration. */
interface Counted {
  readonly lemmas: LemmaOutcomes;
  readonly leaving: unknown;
}

/** Whether the paper's statement applied. Lemma 6 is about switching back to a pair that has left. */
export function applies(lemma: keyof LemmaOutcomes, { lemmas, leaving }: Counted): boolean {
  return lemma === "6" ? leaving !== null : lemmas[lemma] === "holds";
}

/** The counts before the first iteration. */
export function noOutcomes(): LemmaCounts {
  return Object.fromEntries(
    LEMMAS.map((lemma) => [lemma, { holds: 0, degenerate: 0, applied: 0 }]),
  ) as LemmaCounts;
}

/** Adds one iteration to the counts. */
export function countOutcomes(counts: LemmaCounts, step: Counted): void {
  for (const lemma of LEMMAS) {
    counts[lemma][step.lemmas[lemma]]++;
    if (applies(lemma, step)) counts[lemma].applied++;
  }
}
