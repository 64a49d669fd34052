/** Polynomials and their quotients, as people write them. */
import { range } from "../common/data.js";
import { counted, someOf } from "../common/text.js";
import { ratioOf } from "../exact/fraction.js";
import { abs } from "../exact/integer.js";
import { decimalText } from "../exact/print.js";
import type { RationalFunction } from "../exact/rational-function.js";
import type { Mdp } from "../model/mdp.js";
import type { AllDiscounts, Piece, PieceEnd } from "../solve/all-discounts/solve.js";
import {
  describeObjective,
  describeSize,
  labelText,
  rowsAt,
  shortText,
  type Grid,
} from "./words.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const MOST_CHARACTERS = 44;
const LONGEST_COEFFICIENT = 9;

function termText(coefficient: bigint, power: number): string {
  const digits = String(abs(coefficient));
  const size =
    digits.length > LONGEST_COEFFICIENT ? `${digits.slice(0, 3)}…${digits.slice(-2)}` : digits;
  if (power === 0) return size;
  const exponent =
    power === 1 ? "" : String(power).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${size === "1" ? "" : size}γ${exponent}`;
}

/** A polynomial in γ. A long one keeps its first terms and its last. */
export function polynomialText(p: readonly bigint[]): string {
  const terms = p.flatMap((c, power) =>
    c === 0n ? [] : `${c < 0n ? "−" : "+"} ${termText(c, power)}`,
  );
  const long = terms.length > 3 && terms.join(" ").length > MOST_CHARACTERS;
  const shown = long ? [...terms.slice(0, 2), "+ …", ...terms.slice(-1)] : terms;
  return shown.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
}

/** A rational function as text, such as "(2 + γ)/(1 − γ²)". */
export function formulaText({ numerator, denominator }: RationalFunction): string {
  const [above, below] = [numerator, denominator].map(polynomialText);
  if (below === "1") return above;
  return `${above.includes(" ") ? `(${above})` : above}/${/^\d+$|^γ\D*$/.test(below) && !below.includes(" ") ? below : `(${below})`}`;
}

function endText({ lower, polynomial }: PieceEnd, digits?: number): string {
  if (!polynomial) return shortText(lower);
  return digits
    ? `about ${decimalText(ratioOf(lower), digits)}`
    : `${decimalText(ratioOf(lower), 10, "down")}…`;
}

/** Where a piece is, and what the discount at its upper end is if that is irrational. */
export function pieceTitle({ from, to }: Piece, isLast: boolean): string {
  const root = to.polynomial ? `, which is a root of ${polynomialText(to.polynomial)}` : "";
  return `For ${endText(from)} ≤ γ ${isLast ? "< 1, where the policy is Blackwell-optimal" : `≤ ${endText(to)}${root}`}:`;
}

/** The optimal actions and values of the states shown. A null stands for states that are left out. */
export function pieceGrid(
  { states }: AllDiscounts,
  { values, optimalActions }: Piece,
  shown: readonly (number | null)[],
): Grid {
  const row = (i: number): string[] => [
    labelText(states[i]),
    someOf(optimalActions[i], labelText, 4) || labelText(null),
    formulaText(values[i]),
  ];
  return { headings: ["state", "optimal actions", "value"], numeric: [], rows: rowsAt(shown, row) };
}

/** The states whose optimal actions are not those of the piece before. */
export function changedStates({ pieces }: AllDiscounts, k: number): number[] {
  const [before, own] = [pieces[k - 1], pieces[k]].map(({ optimalActions }) =>
    optimalActions.map((actions) => JSON.stringify(actions)),
  );
  return range(own.length).filter((i) => own[i] !== before[i]);
}

/** The opening sentences of a report on every discount. */
export function describePieces(mdp: Mdp, { pieces }: AllDiscounts): string {
  const changes =
    pieces.length === 1
      ? "One policy is optimal at every discount"
      : pieces.length === 2
        ? `The optimal policy changes once, at a discount of ${endText(pieces[0].to, 4)}`
        : `The optimal policy changes ${counted(pieces.length - 1, "time")} as the discount rises`;
  return `${describeSize(mdp)}, ${describeObjective(mdp)}. ${changes}. Bellman's equation holds exactly at every discount in [0, 1).`;
}
