import type { Listing } from "../listing.js";
import { TOO_LONG } from "../words.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 40;

/** The report of `solve` or `evaluate` for a terminal. */
export function listingText(listing: Listing): string {
  const { title, subject, lead, method, grid, stages, q, notes } = listing;
  const shown = grid(MOST_ROWS);
  const qGrid = q?.grid(MOST_ROWS);
  const abridged = [...shown.rows, ...(qGrid?.rows ?? [])].some(
    (row) => !row || row.includes(TOO_LONG),
  );
  return paragraphs(
    lead && hanging("", lead),
    [`${title}: ${subject}.`, method].flatMap((line) => (line ? hanging("", line) : [])).join("\n"),
    gridText(shown),
    stages &&
      `Those values are the first stage's. The policy changes with the stage like this:\n\n${gridText(stages(MOST_ROWS / 2))}`,
    qGrid && gridText(qGrid),
    q && hanging("", q.meaning),
    abridged && "Use --json for every value in full.",
    notesText(notes),
  );
}
