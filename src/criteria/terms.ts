/** How the reports speak of what is optimised. */

/** The words that differ between a total and an average. */
export interface Terms {
  readonly quantity: string;
  /** What follows an amount of it. */
  readonly unit: string;
  readonly loss: string;
  /** What an optimal policy is or has. */
  readonly isOptimal: string;
  /** What is measured of claimed values, and what a table sets beside them if not the right ones. */
  readonly measure: string;
  readonly reference?: string;
  /** What is held to the tolerance, unless that is the claimed numbers themselves. */
  readonly judged?: string;
  /** What is said of values that are exactly right. */
  readonly perfect: string;
}

/** The terms of every criterion that adds payoffs up. */
export const VALUE_TERMS: Terms = {
  quantity: "value",
  unit: "",
  loss: "loss",
  isOptimal: "is optimal",
  measure: "error",
  perfect: "Every value is exactly right.",
};

/** The terms of the long-run average. */
export const GAIN_TERMS: Terms = {
  quantity: "gain",
  unit: " a step",
  loss: "loss of gain",
  isOptimal: "has the optimal gain",
  measure: "residual",
  reference: "one step on",
  judged: "the residuals of the relative values",
  perfect: "They satisfy the optimality equation exactly.",
};
