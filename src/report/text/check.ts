import type { Mdp } from "../../model/mdp.js";
import type { ResultCheck } from "../../verify/check-result.js";
import { hanging, notesText, paragraphs } from "./layout.js";

export function checkText({ notes }: Mdp, { verdict, kind, message }: ResultCheck): string {
  const sentence =
    verdict === "pass" ? `The ${kind} is true. ${message}` : `The ${kind} is false: ${message}`;
  return paragraphs(hanging(`${verdict.toUpperCase()}: `, sentence), notesText(notes));
}
