import { someOf } from "../../common/text.js";
import type { Mdp } from "../../model/mdp.js";
import type { Approximation } from "../../solve/approximate.js";
import { describeModel, excerpt, labelText, rowsAt } from "../words.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 40;

/** The report of `approximate` for a terminal. */
export function approximationText(mdp: Mdp, approximation: Approximation): string {
  const { states, values, error, possibleActions, notes } = approximation;
  const rows = rowsAt(excerpt(states.length, MOST_ROWS), (i) => [
    labelText(states[i]),
    String(values[i]),
    someOf(possibleActions[i], labelText, 6) || labelText(null),
  ]);
  const proof = `Each value is proved to be within ${error} of the optimum. Each action that is not listed is proved to be worse than one that is.`;
  return paragraphs(
    `${hanging("", `Approximated: ${describeModel(mdp)}.`)}\n${hanging("", proof)}`,
    gridText({ headings: ["state", "value", "actions"], numeric: [1], rows }),
    states.length > MOST_ROWS && "Use --json for every state.",
    notesText(notes),
  );
}
