import { withZeroTerm, type RationalFunction } from "../../exact/rational-function.js";
import type { SymbolicExamples } from "../../paper/examples/at-every-discount.js";
import { formulaText } from "../formula.js";
import { gridText, paragraphs } from "./layout.js";

function tupleText(formulas: readonly RationalFunction[]): string {
  return `(${formulas.map(formulaText).join(", ")})`;
}

export function symbolicText({ optimum, example1, example2 }: SymbolicExamples): string {
  return paragraphs(
    "Examples 1 and 2, computed with γ as a symbol. Each comparison is proved for all of 0 < γ < 1.",
    "Example 1: Gauss-Seidel-Jacobi value iteration.",
    gridText({
      headings: ["k", "v₁(k)", "v₂(k)", "‖v* − v(k)‖"],
      numeric: [0],
      rows: example1.map(({ k, v, error }) => [String(k), ...[...v, error].map(formulaText)]),
    }),
    "Example 2: the primal-dual algorithm.",
    example2
      .map(
        ({ k, direction, theta }) =>
          `  step ${k}: direction ${tupleText(direction)}, θ = ${formulaText(theta)}`,
      )
      .join("\n"),
    `It ends at v* = ${tupleText(optimum)}.`,
  );
}

/** As in the JSON of discounts, where 0 has one coefficient. */
export function symbolicJson({ optimum, example1, example2 }: SymbolicExamples): object {
  return {
    optimum: optimum.map(withZeroTerm),
    example1: example1.map(({ k, v, error }) => ({
      k,
      v: v.map(withZeroTerm),
      error: withZeroTerm(error),
    })),
    example2: example2.map(({ k, direction, theta }) => ({
      k,
      direction: direction.map(withZeroTerm),
      theta: withZeroTerm(theta),
    })),
  };
}
