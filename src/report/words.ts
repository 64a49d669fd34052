/** The phrases and short numbers that the text and HTML reports share. */
import type Fraction from "fraction.js";
import { range } from "../common/data.js";
import { counted, printable } from "../common/text.js";
import { criterionOf } from "../criteria/index.js";
import { fractionIfShort, ratioOf } from "../exact/fraction.js";
import { briefText, decimalText, isShortDecimal } from "../exact/print.js";
import type { Label } from "../model/labels.js";
import type { Mdp } from "../model/mdp.js";
import type { Pair } from "../paper-api/labels.js";
import type { Setting } from "../question/problem.js";
import type { Value } from "../solve/value.js";
import type { Ends } from "../verify/ends.js";

/** The most characters of a fraction that is shown. */
const LONGEST_IN_TABLE = 24;
const LONGEST_IN_SENTENCE = 12;
const LONGEST_LABEL = 60;

/** A state's or action's name, short and inert. */
export function labelText(label: Label | null): string {
  if (label === null) return "(terminal)";
  const characters = [...String(label).slice(0, 2 * LONGEST_LABEL + 2)];
  const cut = characters.length > LONGEST_LABEL;
  return printable(cut ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : String(label));
}

/** "(state, action)". */
export function pairText(pair: Pair | null): string {
  return pair
    ? `(${labelText(pair[0])}, ${pair[1] === null ? "stop" : labelText(pair[1])})`
    : "none";
}

/** A decimal of so many significant digits. */
export function decimal(x: Fraction, digits: number = 12): string {
  return decimalText(ratioOf(x), digits);
}

/** Stands in a table for a fraction that only the JSON gives. */
export const TOO_LONG = "too long";

/** The fraction, if it is short enough to read. */
export function fractionText(x: Fraction, longest: number = LONGEST_IN_TABLE): string | undefined {
  const whole = x.n + x.d < 10n ** BigInt(longest) ? x.toFraction() : undefined;
  return whole && whole.length <= longest ? whole : undefined;
}

/** A value's two cells in a table: a decimal, and the fraction, which need not be in lowest terms yet. */
export function valueCells(x: Value | null, longest: number = LONGEST_IN_TABLE): string[] {
  if (x === null || typeof x === "string") return [x ?? "not reached", ""];
  const short = fractionIfShort(ratioOf(x), longest);
  return [decimal(x), (short && fractionText(short, longest)) ?? TOO_LONG];
}

/** A decimal, with the fraction beside it where that says more and is short enough to read. */
export function valueText(x: Value, digits: number = 12): string {
  if (typeof x === "string") return x;
  const rounded = decimal(x, digits);
  const exact = fractionText(x, LONGEST_IN_SENTENCE);
  return isShortDecimal(ratioOf(x), digits) || !exact ? rounded : `${rounded} (exactly ${exact})`;
}

/** One number, or the bounds on it. */
export function boundsText({ lower, upper }: Ends<Value>): string {
  if (typeof lower === "string" || typeof upper === "string" || lower.equals(upper))
    return valueText(upper, 6);
  // Each end is rounded outwards, which for a negative lower end is away from zero.
  const low = decimalText(ratioOf(lower), 6, lower.s < 0n ? "up" : "down");
  const high = decimalText(ratioOf(upper), 6, upper.s < 0n ? "down" : "up");
  return lower.n === 0n ? `at most ${high}` : `between ${low} and ${high}`;
}

/** The fraction if it is short, and otherwise a decimal that is marked as rounded. */
export function shortText(x: Fraction): string {
  if (x.n < 10n ** 8n && x.d < 10n ** 8n) return x.toFraction();
  return `${isShortDecimal(ratioOf(x), 8) ? "" : "≈"}${decimal(x, 8)}`;
}

/** "3 states, 2 actions". */
export function describeSize({ states, actions }: Mdp): string {
  return `${counted(states.length, "state")}, ${counted(actions.length, "action")}`;
}

/** "costs minimised" or "rewards maximised". */
export function describeObjective({ objective }: Mdp): string {
  return objective === "minimize" ? "costs minimised" : "rewards maximised";
}

/** A model's size, discount and objective, with the criterion unless that is the paper's. */
export function describeModel(mdp: Mdp, setting: Setting = { criterion: "discounted" }): string {
  const { words, inThePaper } = criterionOf(setting);
  const isApart = words.setsModelAside?.(setting);
  const discount =
    isApart || words.ignoresDiscount ? "" : `, discount ${briefText(ratioOf(mdp.discount))}`;
  const subject = inThePaper ? "" : `, for ${words.subject(setting)}`;
  const objective = isApart ? "" : `, ${describeObjective(mdp)}`;
  return `${describeSize(mdp)}${discount}${objective}${subject}`;
}

/** The indexes to show of `count`: all, or the first and last few with null for the gap. */
export function excerpt(count: number, most: number): (number | null)[] {
  if (count <= most) return range(count);
  const head = Math.floor(most / 3);
  const tail = Math.floor(most / 6);
  return [...range(head), null, ...range(tail).map((k) => count - tail + k)];
}

/** A table, before it is laid out as text or HTML. A null row stands for rows left out. */
export interface Grid {
  readonly headings: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly number[];
  readonly rows: readonly (readonly string[] | null)[];
}

/** The table without any column whose fractions are all too long. */
export function readable({ headings, numeric, rows }: Grid): Grid {
  const kept = range(headings.length).filter((k) => rows.some((row) => row && row[k] !== TOO_LONG));
  return {
    headings: kept.map((k) => headings[k]),
    numeric: numeric.map((k) => kept.indexOf(k)),
    rows: rows.map((row) => row && kept.map((k) => row[k])),
  };
}

/** Two tables of the same rows as one. The second's first column repeats the first's, and is dropped. */
export function sideBySide(left: Grid, right: Grid): Grid {
  const shift = left.headings.length - 1;
  return {
    headings: [...left.headings, ...right.headings.slice(1)],
    numeric: [...left.numeric, ...right.numeric.map((k) => k + shift)],
    rows: left.rows.map((row, k) => row && [...row, ...(right.rows[k] ?? []).slice(1)]),
  };
}

/** A row for each index that is shown, and a gap for each null. */
export function rowsAt(
  shown: readonly (number | null)[],
  row: (index: number) => string[],
): Grid["rows"] {
  return shown.map((index) => (index === null ? null : row(index)));
}

/** The values of the states that are shown. `quantity` says what they are. */
export function valuesTable(
  states: readonly Label[],
  values: readonly (Value | null)[],
  shown: readonly (number | null)[],
  quantity: string = "value",
  longest?: number,
): Grid {
  const rows = rowsAt(shown, (i) => [labelText(states[i]), ...valueCells(values[i], longest)]);
  return { headings: ["state", quantity, "exactly"], numeric: [1], rows };
}

/** The text as the start of a sentence or a heading. */
export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The sentences that are there, as one paragraph. */
export function sentences(...all: readonly unknown[]): string {
  return all.filter(Boolean).join(" ");
}

/** "a, b and c", of the items that are there. */
export function listed(items: readonly unknown[]): string {
  return items
    .filter(Boolean)
    .join(", ")
    .replace(/,(?= [^,]*$)/, " and");
}
