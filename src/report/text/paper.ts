import type Fraction from "fraction.js";
import type { Compared, Examples } from "../../paper/3.2-examples.js";
import { shortText } from "../words.js";
import { gridText, hanging, paragraphs } from "./layout.js";
import { vectorText } from "./trace.js";

function vectors({ computed, closedForm }: Compared<readonly Fraction[]>): string[] {
  return [computed, closedForm].map(vectorText);
}

function numbers({ computed, closedForm }: Compared<Fraction>): string[] {
  return [computed, closedForm].map(shortText);
}

/** Examples 1 and 2 at one discount, beside their closed forms. */
export function paperText(examples: Examples<Fraction>): string {
  const { discount, optimum, example1, example2 } = examples;
  const [computed, closedForm] = vectors(optimum);
  return paragraphs(
    `Examples 1 and 2 at γ = ${discount.toFraction()}. ` +
      "Every computed number equals its closed form exactly.",
    "Example 1: Gauss-Seidel-Jacobi value iteration. With L = (2 + γ)/(1 − γ²),\n" +
      "v₁(k) = 1 + γL(1 − γ^(k−1)) for odd k, and v₂(k) = L(1 − γ^k) for even k.",
    gridText({
      headings: ["k", "v(k)", "closed form", "‖v* − v(k)‖", "Lγ^(k−1)"],
      numeric: [0, 3, 4],
      rows: example1.map(({ k, v, error }) => [String(k), ...vectors(v), ...numbers(error)]),
    }),
    hanging(
      "",
      "The paper gives Lγ^k for even k, which is the error of state 2. State 1 lags a step, so its error is Lγ^(k−1).",
    ),
    "Example 2: the primal-dual algorithm, with θ = 1/(1 − γ) and then 1/(1 − γ²).",
    gridText({
      headings: ["k", "direction", "closed form", "θ", "closed form"],
      numeric: [0, 3, 4],
      rows: example2.map(({ k, direction, theta }) => [
        String(k),
        ...vectors(direction),
        ...numbers(theta),
      ]),
    }),
    `It ends at v* = ${computed}. The closed form (1 + γL, L) is ${closedForm}.`,
  );
}
