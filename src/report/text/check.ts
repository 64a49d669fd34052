import type { CheckedResult } from "../../verify/check-result.js";
import { capitalised } from "../words.js";
import { hanging, notesText, paragraphs } from "./layout.js";

/** The verdict and its reason, which the text and the page share. */
export function checkSentence({ verdict, kind, message }: CheckedResult): string {
  // The message on a trace is a whole sentence, which leads with the step that is wrong.
  if (kind === "trace") return capitalised(message);
  const subject = kind === "discounts" ? "solution for every discount" : kind;
  return verdict === "pass"
    ? `The ${subject} is true. ${message}`
    : `The ${subject} is false: ${message}`;
}

/** The report of `check`. */
export function checkText(check: CheckedResult): string {
  return paragraphs(
    hanging(`${check.verdict.toUpperCase()}: `, checkSentence(check)),
    notesText(check.notes),
  );
}
