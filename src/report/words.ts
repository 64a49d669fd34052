/** The phrases and short numbers that the text and HTML reports share. */
import type Fraction from "fraction.js";
import type { Setting } from "../claim/problem.js";
import { range } from "../common/data.js";
import { counted, printable } from "../common/text.js";
import { criterionOf } from "../criteria/table.js";
import { fraction, ratioOf } from "../exact/fraction.js";
import { briefText, decimalText, isShortDecimal } from "../exact/print.js";
import type { Label } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { Pair } from "../criteria/discounted/paper/primal-dual.js";
import type { LemmaCounts } from "../paper/step.js";
import type { Solution } from "../solve/solve.js";

const LONGEST_FRACTION = 32;
const LONGEST_LABEL = 60;

export function labelText(label: Label | null): string {
  if (label === null) return "(terminal)";
  const characters = [...String(label).slice(0, 2 * LONGEST_LABEL + 2)];
  const cut = characters.length > LONGEST_LABEL;
  return printable(cut ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : String(label));
}

/** The first few items, and how many follow. */
export function someOf<T>(items: readonly T[], text: (item: T) => string, most: number): string {
  const shown = items.slice(0, most).map(text).join(", ");
  return items.length > most
    ? `${shown} and ${(items.length - most).toLocaleString("en-US")} more`
    : shown;
}

export function pairText(pair: Pair | null): string {
  return pair
    ? `(${labelText(pair[0])}, ${pair[1] === null ? "stop" : labelText(pair[1])})`
    : "none";
}

export function decimal(x: Fraction, digits: number = 12): string {
  return decimalText(ratioOf(x), digits);
}

/** The fraction, abridged if it is long. */
export function fractionText(x: Fraction): string {
  const whole = x.toFraction();
  if (whole.length <= LONGEST_FRACTION) return whole;
  const parts = whole.split("/");
  const abridged = parts.map((part) =>
    part.length > 12 ? `${part.slice(0, 6)}…${part.slice(-3)}` : part,
  );
  return `${abridged.join("/")} (${parts.map((part) => part.replace("-", "").length).join("/")} digits)`;
}

/** The fraction if it is short, and otherwise a decimal that is marked as rounded. */
export function shortText(x: Fraction): string {
  if (x.n < 10n ** 8n && x.d < 10n ** 8n) return x.toFraction();
  return `${isShortDecimal(ratioOf(x), 8) ? "" : "≈"}${decimal(x, 8)}`;
}

export function describeSize({ states, actions }: Mdp): string {
  return `${counted(states.length, "state")}, ${counted(actions.length, "action")}`;
}

export function describeObjective({ objective }: Mdp): string {
  return objective === "minimize" ? "costs minimised" : "rewards maximised";
}

/** A model's size, discount and objective, with the criterion unless that is the paper's. */
export function describeModel(mdp: Mdp, setting: Setting = { criterion: "discounted" }): string {
  const { words, inThePaper } = criterionOf(setting);
  const discount = words.ignoresDiscount ? "" : `, discount ${briefText(ratioOf(mdp.discount))}`;
  const subject = inThePaper ? "" : `, for ${words.subject(setting)}`;
  return `${describeSize(mdp)}${discount}, ${describeObjective(mdp)}${subject}`;
}

export function describeLemmas(lemmas: LemmaCounts): string {
  const tied = Math.max(...Object.values(lemmas).map(({ degenerate }) => degenerate));
  if (tied === 0) return "Lemmas 2–6 held at every step.";
  return `Lemmas 2–6 were checked at every step. ${counted(tied, "step")} had a tie. Lemmas 2 to 4 assume none, so a weaker form was checked there.`;
}

/** How a solution was found, and what has been proved of it. */
export function describeMethod({ iterations, lemmas }: Solution, setting: Setting): string {
  const { words } = criterionOf(setting);
  const work = lemmas
    ? `The primal-dual algorithm took ${counted(iterations, "iteration")}. ${describeLemmas(lemmas)}`
    : words.method(iterations);
  return `${work} ${words.proof}`;
}

/** The indexes to show of `count`: all, or the first and last few with null for the gap. */
export function excerpt(count: number, most: number): (number | null)[] {
  if (count <= most) return range(count);
  const [head, tail] = [Math.floor(most / 3), Math.floor(most / 6)];
  return [...range(head), null, ...range(tail).map((k) => count - tail + k)];
}

/** A table, before it is laid out as text or HTML. A null row stands for rows left out. */
export interface Grid {
  readonly headings: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  readonly rows: readonly (readonly string[] | null)[];
}

export function solutionGrid(
  { states, gain, values, policy, optimalActions }: Solution,
  setting: Setting,
  most: number,
): Grid {
  const number = (x: Fraction): string[] => {
    const reduced = fraction(ratioOf(x));
    return [decimal(reduced), fractionText(reduced)];
  };
  const single = !criterionOf(setting).words.greedyIsOptimal;
  const row = (i: number): string[] => [
    labelText(states[i]),
    ...(gain ? number(gain[i]) : []),
    ...number(values[i]),
    single ? labelText(policy[i]) : someOf(optimalActions[i], labelText, 6) || labelText(null),
  ];
  return {
    headings: [
      "state",
      ...(gain ? ["gain", "exactly", "bias"] : ["value"]),
      "exactly",
      single ? "action" : "optimal actions",
    ],
    numeric: gain ? [1, 3] : [1],
    rows: excerpt(states.length, most).map((i) => (i === null ? null : row(i))),
  };
}

/** The runs of stages that have one policy, for a horizon. */
export function stagesGrid({ stages }: Solution, most: number): Grid | undefined {
  if (!stages || stages.length < 2) return undefined;
  const starts = range(stages.length).filter(
    (k) => k === 0 || stages[k].policy.some((action, i) => action !== stages[k - 1].policy[i]),
  );
  const row = (run: number): string[] => {
    const [first, last] = [starts[run], (starts[run + 1] ?? stages.length) - 1];
    return [
      first === last ? String(first) : `${first}–${last}`,
      someOf(stages[first].policy, labelText, 12),
    ];
  };
  return {
    headings: ["stages", "policy"],
    numeric: [],
    rows: excerpt(starts.length, most).map((k) => (k === null ? null : row(k))),
  };
}
