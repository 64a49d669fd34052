/** What a picture of a model says about an action. The grid and the diagram both draw these. */
import stringWidth from "string-width";
import { fraction } from "../../exact/fraction.js";
import { decimalText, isShortDecimal } from "../../exact/print.js";
import type { Ratio } from "../../exact/ratio.js";
import { fractionText } from "../words.js";
import { markup, type Content, type Markup } from "./markup.js";

/** Each role has its own colour, and its own line or sign too. */
export type Role = "chosen" | "wrong" | "right" | "possible" | "tight" | "entering";

/** A pair in a role. */
export interface Mark {
  readonly pair: number;
  readonly role: Role;
  /** On a page with a stepper: the positions at which it shows. */
  readonly steps?: readonly number[];
}

/** What each role means in one picture. */
export type Meanings = Partial<Record<Role, string>>;

/** A coordinate, with no more digits than a screen can show. */
export function rounded(x: number): number {
  return Math.round(x * 10) / 10;
}

/** The text, cut to so many columns. */
export function cut(text: string, columns: number): string {
  if (stringWidth(text) <= columns) return text;
  const kept = [...text].slice(0, columns - 1);
  while (stringWidth(kept.join("")) >= columns) kept.pop();
  return `${kept.join("")}…`;
}

/** One entry of a legend: a sample in a box 30 wide and 16 high around the origin, and its meaning. */
export function key(sample: Content, meaning: string): Markup {
  return markup`<span class="key"><svg viewBox="-15 -8 30 16" aria-hidden="true">${sample}</svg> ${meaning}</span> `;
}

/** The entries for the roles that occur among these marks. */
export function keysFor(
  marks: readonly Mark[],
  meanings: Meanings,
  sample: (role: Role) => Content,
): Markup[] {
  return (Object.entries(meanings) as [Role, string][])
    .filter(([role]) => marks.some((mark) => mark.role === role))
    .map(([role, meaning]) => key(sample(role), meaning));
}

const LONGEST_IN_CELL = 6;

/** A number in the few characters that a cell of a grid holds. */
export function cellText(x: Ratio): string {
  // Zeros in place of a whole number's last digits would pass for its own.
  const whole = decimalText(x, 3).replace(/^-|\..*/g, "").length;
  const decimal = decimalText(x, Math.min(Math.max(whole, 3), LONGEST_IN_CELL));
  const size = Math.abs(Number(decimal));
  if (decimal.length <= LONGEST_IN_CELL || size === 0 || size === Infinity) return decimal;
  const shorter = decimalText(x, 2);
  return shorter.length <= LONGEST_IN_CELL + 1 ? shorter : Number(shorter).toExponential();
}

/** A number in a few characters: exact if that is short, and else rounded. */
export function smallText(x: Ratio): string {
  if (isShortDecimal(x, 3)) return decimalText(x, 3);
  const isSmall = x.den < 10n ** 40n;
  return (isSmall && fractionText(fraction(x), 6)) || `≈${decimalText(x, 3)}`;
}
