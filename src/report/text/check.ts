import type { CheckedResult } from "../../verify/check-result.js";
import { hanging, notesText, paragraphs } from "./layout.js";

/** The report of `check`. */
export function checkText({ verdict, kind, message, notes }: CheckedResult): string {
  const subject = kind === "discounts" ? "solution for every discount" : kind;
  const sentence =
    verdict === "pass"
      ? `The ${subject} is true. ${message}`
      : `The ${subject} is false: ${message}`;
  return paragraphs(hanging(`${verdict.toUpperCase()}: `, sentence), notesText(notes));
}
