import { print, writeWhole } from "../../node/output.js";
import type { Answer } from "../../report/answers.js";
import { EXIT } from "../exit.js";
import type { Flags } from "./load.js";

/** Writes an answer in the forms that the flags ask for, and returns the exit code. */
export async function give(answer: Answer, { html, json }: Flags): Promise<number> {
  if (html !== undefined) writeWhole(html, await answer.page());
  print(json ? answer.json() : await answer.text());
  return EXIT[answer.verdict];
}
