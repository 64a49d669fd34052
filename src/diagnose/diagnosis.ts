/** What is said about the cause of a failure. What was computed is kept apart from what is guessed. */

/** A likely cause of a failure. It never changes the verdict. */
export interface Diagnosis {
  /** docs/verifying.md says what each code means. */
  readonly code:
    | "rounded"
    | "truncated"
    | "precision"
    | "stopped-early"
    | "constant-offset"
    | "opposite-sign"
    | "scaled"
    | "other-discount"
    | "other-backup"
    | "other-horizon"
    | "unrepaired-rows"
    | "never-updated"
    | "opposite-objective"
    | "transposed-payoffs"
    | "ignored-termination"
    | "reward-of-next-state"
    | "values-of-claimed-policy"
    | "other-layout"
    | "counted-from-1"
    | "policy-as-values"
    | "terminal-convention"
    | "local-fault"
    | "never-ends"
    | "right-eigenvector"
    | "one-class"
    | "nearly-split"
    | "oscillates"
    | "not-finite";
  /** The four fields below, as one paragraph. */
  readonly message: string;
  /** What was computed from the claim and the model. Always given. */
  readonly observed?: string;
  /** What in the solver may have led to that. It is absent if nothing points to one fault. */
  readonly guess?: string;
  /** What to change or to check. Always given. */
  readonly advice?: string;
  /** Flags with which to judge the same claim again, and what they give where that was tried. */
  readonly rerun?: string;
}

/** What a cause says, in whole sentences. */
export type Explanation = Required<Pick<Diagnosis, "observed" | "advice">> &
  Pick<Diagnosis, "guess" | "rerun">;

/** The diagnosis that users get. In its message, the words "Most likely" mark the guess. */
export function diagnosisOf(code: Diagnosis["code"], explanation: Explanation): Diagnosis {
  const { observed, guess, advice, rerun } = explanation;
  const hedged = guess && `Most likely ${guess[0].toLowerCase()}${guess.slice(1)}`;
  const message = [observed, hedged, advice, rerun].filter(Boolean).join(" ");
  return { code, message, observed, ...(guess && { guess }), advice, ...(rerun && { rerun }) };
}
