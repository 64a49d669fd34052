import { range } from "../../common/data.js";
import type { Mdp } from "../../model/mdp.js";
import type { AllDiscounts } from "../../solve/all-discounts/solve.js";
import { changedStates, describePieces, pieceGrid, pieceTitle } from "../formula.js";
import { excerpt } from "../words.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 12;
const MOST_PIECES = 24;

/** The report of `discounts`. */
export function discountsText(mdp: Mdp, result: AllDiscounts): string {
  const { states, pieces, notes } = result;
  const few = states.length <= MOST_ROWS / 2;
  const sections = excerpt(pieces.length, MOST_PIECES).map((k) => {
    if (k === null) return "…";
    const whole = few || k === 0 || k === pieces.length - 1;
    const changed = whole ? range(states.length) : changedStates(result, k);
    const shown = excerpt(changed.length, MOST_ROWS).map((i) => (i === null ? null : changed[i]));
    return `${hanging("", pieceTitle(pieces[k], k === pieces.length - 1))}\n${gridText(pieceGrid(result, pieces[k], shown))}`;
  });
  const between =
    !few && pieces.length > 2 ? "The pieces between show the states whose actions change. " : "";
  return paragraphs(
    hanging("", `Solved for every discount: ${describePieces(mdp, result)}`),
    ...sections,
    (between !== "" || sections.some((section) => section.includes("…"))) &&
      `${between}Use --json for everything in full.`,
    notesText(notes),
  );
}
