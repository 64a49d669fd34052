import type { Ratio } from "../exact/ratio.js";
import type { Vector } from "../exact/vector.js";
import type { Basis } from "./algorithm/basis.js";

/** One iteration, with the witnesses that let it be checked without solving anything. */
export interface ExactStep {
  /** Counted from 1. */
  readonly iteration: number;
  /** The point before the move. */
  readonly v: Vector;
  /** J. */
  readonly tight: readonly number[];
  /** H. */
  readonly basis: Basis;
  /** v̂. */
  readonly direction: Vector;
  readonly theta: Ratio;
  readonly minimizers: readonly number[];
  readonly entering: number;
  readonly leaving: number | null;
  /** Lemma 4's y, each entry divided by the scale of its row of B. */
  readonly multipliers: Vector;
  /** Lemma 5's h. */
  readonly visits: Vector;
  /** Lemma 6's ŵ. */
  readonly nextDirection: Vector;
}

/** "degenerate": a tie makes the paper's literal statement false, and the general one holds. */
export type LemmaOutcome = "holds" | "degenerate";

export const LEMMAS = ["2", "3", "4", "5", "6"] as const;

export type LemmaOutcomes = Readonly<Record<(typeof LEMMAS)[number], LemmaOutcome>>;

export interface CheckedStep extends ExactStep {
  readonly lemmas: LemmaOutcomes;
  /** v + θ v̂. */
  readonly nextV: Vector;
}

/** How many iterations gave each outcome, for each of Lemmas 2 to 6. */
export type LemmaCounts = Record<keyof LemmaOutcomes, Record<LemmaOutcome, number>>;

export function noOutcomes(): LemmaCounts {
  return Object.fromEntries(
    LEMMAS.map((lemma) => [lemma, { holds: 0, degenerate: 0 }]),
  ) as LemmaCounts;
}

export function countOutcomes(counts: LemmaCounts, outcomes: LemmaOutcomes): void {
  for (const lemma of LEMMAS) counts[lemma][outcomes[lemma]]++;
}
