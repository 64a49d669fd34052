/** Handing over a command's answer. */
import type { Command } from "commander";
import { print, writeWhole } from "../../node/output.js";
import type { Answer } from "../../report/answers.js";
import { EXIT } from "../exit.js";
import { exitingWith } from "../flags.js";
import type { Flags } from "./load.js";

/** Makes a command's action of a function that answers. It writes the forms that the flags ask for. */
export function giving<A extends unknown[]>(
  run: (...words: A) => Promise<Answer>,
): (...words: A) => Promise<void> {
  return exitingWith(async (...words) => {
    const answer = await run(...words);
    // Commander passes the command itself last.
    const { html, json } = (words.at(-1) as Command).opts<Flags>();
    if (html !== undefined) writeWhole(html, await answer.page());
    print(json ? answer.json() : await answer.text());
    return EXIT[answer.verdict];
  });
}
