import type Fraction from "fraction.js";
import { counted } from "../../common/text.js";
import type { Mdp } from "../../model/mdp.js";
import type { Step } from "../../criteria/discounted/paper/primal-dual.js";
import type { Trace } from "../../criteria/discounted/paper/trace.js";
import {
  decimal,
  describeLemmas,
  describeModel,
  excerpt,
  fractionText,
  labelText,
  pairText,
  shortText,
} from "../words.js";
import { gridText, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 60;
/** Longer vectors do not fit on a line. */
const MOST_ENTRIES = 4;

export function vectorText(vector: readonly Fraction[]): string {
  return `(${vector.map(shortText).join(", ")})`;
}

function stepRow(step: Step, withVectors: boolean): string[] {
  const degenerate = Object.keys(step.lemmas).filter((key) => step.lemmas[key as "2"] !== "holds");
  return [
    String(step.iteration),
    ...(withVectors
      ? [step.v, step.direction].map(vectorText)
      : [step.H, step.J].map((set) => String(set.length))),
    shortText(step.theta),
    pairText(step.entering),
    pairText(step.leaving),
    degenerate.length === 0 ? "hold" : `${degenerate.join(", ")} degenerate`,
  ];
}

export function traceText(mdp: Mdp, { steps, iterations, lemmas: counts, values }: Trace): string {
  const withVectors = mdp.states.length <= MOST_ENTRIES;
  const lemmas = describeLemmas(counts);
  const valueRow = (i: number): string[] => [
    labelText(mdp.states[i]),
    decimal(values[i]),
    fractionText(values[i]),
  ];
  return paragraphs(
    `Optimal after ${counted(iterations, "iteration")}: ${describeModel(mdp)}.\n${lemmas}` +
      (mdp.objective === "maximize"
        ? " The steps are in costs, which are the rewards negated."
        : ""),
    gridText({
      headings: [
        "step",
        ...(withVectors ? ["v", "direction"] : ["|H|", "|J|"]),
        "θ",
        "entering",
        "leaving",
        "lemmas",
      ],
      numeric: withVectors ? [0, 3] : [0, 1, 2, 3],
      rows: excerpt(steps.length, MOST_ROWS).map((k) =>
        k === null ? null : stepRow(steps[k], withVectors),
      ),
    }),
    gridText({
      headings: ["state", "value", "exactly"],
      numeric: [1],
      rows: excerpt(values.length, MOST_ROWS / 3).map((i) => (i === null ? null : valueRow(i))),
    }),
    !withVectors && "Use --json or --html for v, the direction, J and H at each step.",
    notesText(mdp.notes),
  );
}
