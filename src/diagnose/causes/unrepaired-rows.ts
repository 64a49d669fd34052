import type { Cause } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import { subjectOf } from "../other-model.js";
import { asWritten } from "../update.js";

/** The numbers are right for the rows of probabilities as the file gave them, which do not sum to 1. */
export const unrepairedRows: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence) return undefined;
  const change = asWritten(evidence.table, evidence.operator.discount, false);
  const explain = (): Explanation => ({
    observed: `${subjectOf(failure)} right for the transition probabilities as they were written, whose rows do not sum to 1. The verdict is for the repaired rows, which do.`,
    guess: "The solver is sound, and the probabilities were rounded or cut off.",
    advice: "Divide each row by its sum before solving.",
  });
  // Rows that all fall short by the same amount act just like a smaller discount.
  const supersedes = ["other-discount", "constant-offset", "scaled"] as const;
  const unexplained = evidence.leftUnder(change ?? {});
  return { code: "unrepaired-rows", unexplained, freedom: 0, supersedes, explain };
};
