import type Fraction from "fraction.js";
import { counted } from "../../common/text.js";
import type { Mdp } from "../../model/mdp.js";
import type { Step } from "../../paper-api/primal-dual.js";
import type { Trace } from "../../paper-api/trace.js";
import {
  describeModel,
  excerpt,
  pairText,
  rowsAt,
  sentences,
  shortText,
  valuesTable,
} from "../words.js";
import { describeLemmas } from "../lemmas.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 60;
/** Longer vectors do not fit on a line. */
const MOST_ENTRIES = 4;

/** The paper's terms, for a reader who has not got it open. */
const TERMS = [
  ["v", "The values so far. They satisfy one constraint for each pair of a state and an action."],
  ["J", "The pairs whose constraint is tight: it holds with equality."],
  ["H", "At most one pair of J for each state. Once every state has one, v is optimal."],
  [
    "DRP",
    "The dual of the restricted primal: the linear program that asks for the direction in which v rises most while the constraints of J still hold.",
  ],
  [
    "direction",
    "It keeps the pairs of H tight, and is 1 in the other states. Wherever θ > 0, it solves the DRP.",
  ],
  [
    "θ",
    "How far v moves in that direction before another constraint stops it. That pair enters H, and if its state had a pair there, that one leaves.",
  ],
  [
    "degenerate",
    "Lemmas 2 to 4 assume that no pair is tight at the start, and that pairs become tight one at a time. Here the lemma is false for want of that, so a weaker form was checked.",
  ],
] as const;

/** Each term that the report of a run uses, with its meaning. */
export function termsFor(counts: Trace["lemmas"]): (typeof TERMS)[number][] {
  return TERMS.filter(([term]) => term !== "degenerate" || counts[2].degenerate > 0);
}

/** A vector as text, such as "(9/10, 1)". */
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

/** The sentences on a run's ties, its lemmas and the sign of its numbers. */
export function describeRun({ objective }: Mdp, { ties, lemmas }: Trace): string {
  return sentences(
    ties > 0 && `${counted(ties, "step")} had a tie for θ.`,
    describeLemmas(lemmas),
    objective === "maximize" && "The steps are in costs, which are the rewards negated.",
  );
}

/** A run of the algorithm as a table of steps, followed by the optimal values. */
export function traceText(mdp: Mdp, trace: Trace): string {
  const { steps, iterations, lemmas: counts, values } = trace;
  const withVectors = mdp.states.length <= MOST_ENTRIES;

  return paragraphs(
    `Optimal after ${counted(iterations, "iteration")}: ${describeModel(mdp)}.\n` +
      hanging("", describeRun(mdp, trace)),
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
      rows: rowsAt(excerpt(steps.length, MOST_ROWS), (k) => stepRow(steps[k], withVectors)),
    }),
    termsFor(counts)
      .map(([term, meaning]) => hanging(`  ${term.padEnd(12)}`, meaning))
      .join("\n"),
    gridText(valuesTable(mdp.states, values, excerpt(values.length, MOST_ROWS / 3))),
    !withVectors && "Use --json for v, the direction, J and H at each step.",
    notesText(mdp.notes),
  );
}
