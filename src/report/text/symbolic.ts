import { withZeroTerm, type RationalFunction } from "../../exact/rational-function.js";
import type { Examples } from "../../paper/3.2-examples.js";
import { formulaText } from "../formula.js";
import { gridText, paragraphs } from "./layout.js";

function tupleText(formulas: readonly RationalFunction[]): string {
  return `(${formulas.map(formulaText).join(", ")})`;
}

/** Examples 1 and 2 as formulas in γ. */
export function symbolicText({ optimum, example1, example2 }: Examples<RationalFunction>): string {
  return paragraphs(
    "Examples 1 and 2, computed with γ as a symbol. Each comparison is proved for all of 0 < γ < 1.",
    "Example 1: Gauss-Seidel-Jacobi value iteration.",
    gridText({
      headings: ["k", "v₁(k)", "v₂(k)", "‖v* − v(k)‖"],
      numeric: [0],
      rows: example1.map(({ k, v, error }) => [
        String(k),
        ...[...v.computed, error.computed].map(formulaText),
      ]),
    }),
    "Example 2: the primal-dual algorithm.",
    example2
      .map(
        ({ k, direction, theta }) =>
          `  step ${k}: direction ${tupleText(direction.computed)}, θ = ${formulaText(theta.computed)}`,
      )
      .join("\n"),
    `It ends at v* = ${tupleText(optimum.computed)}.`,
  );
}

/** The same for JSON. A polynomial is its list of coefficients, and that of 0 is [0]. */
export function symbolicJson({ optimum, example1, example2 }: Examples<RationalFunction>): object {
  return {
    optimum: optimum.computed.map(withZeroTerm),
    example1: example1.map(({ k, v, error }) => ({
      k,
      v: v.computed.map(withZeroTerm),
      error: withZeroTerm(error.computed),
    })),
    example2: example2.map(({ k, direction, theta }) => ({
      k,
      direction: direction.computed.map(withZeroTerm),
      theta: withZeroTerm(theta.computed),
    })),
  };
}
