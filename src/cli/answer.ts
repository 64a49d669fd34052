/** What a command answers. The command line and the Python package both hand this on. */
import type { Verdict } from "../certificate/findings.js";
import type { Note } from "../common/notes.js";
import { print, printError, writeWhole } from "../node/output.js";
import type { Drawing } from "../report/html/grid-layout.js";
import { valuesJson } from "../report/json.js";
import type { Evaluation } from "../solve/evaluate.js";
import type { AnySolution } from "../solve/solve.js";
import type { Flags } from "./commands/load.js";
import { EXIT } from "./exit.js";
import type * as Listings from "../report/listing.js";

/** A result in each of its forms. A form is made, and its code is loaded, only when it is asked for. */
export interface Answer {
  /** It is left out where there was nothing to judge. */
  readonly verdict?: Verdict;
  /** The JSON document, in pieces. */
  json(): Iterable<string>;
  text(): Promise<Iterable<string>>;
  /** Notes that the text has no place for. They follow it on standard error. */
  readonly notesAside?: readonly Note[];
  /** A self-contained HTML page, if the command has the flag --html. */
  page?(): Promise<string>;
}

/** The answer of `solve` or `evaluate`, which lists a value for each state. */
export function listingAnswer(
  result: AnySolution | Evaluation,
  describe: (listings: typeof Listings) => Listings.Listing,
  drawing: Drawing,
): Answer {
  const listing = async (): Promise<Listings.Listing> =>
    describe(await import("../report/listing.js"));
  return {
    json: () => valuesJson(result),
    text: async () => (await import("../report/text/listing.js")).listingText(await listing()),
    page: async () =>
      (await import("../report/html/listing.js")).listingPage(await listing(), drawing),
  };
}

/** Writes the forms that the flags ask for, and sets the exit code. */
export async function give(answer: Answer, { html, json }: Flags): Promise<void> {
  if (html !== undefined && answer.page) writeWhole(html, await answer.page());
  print(json ? answer.json() : await answer.text());
  if (!json) for (const { message } of answer.notesAside ?? []) printError(`Note: ${message}\n`);
  process.exitCode = EXIT[answer.verdict ?? "pass"];
}
