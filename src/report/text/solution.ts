import type { Mdp } from "../../model/mdp.js";
import type { Solution } from "../../solve/solve.js";
import { describeMethod, describeModel, solutionGrid } from "../words.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 40;

export function solutionText(mdp: Mdp, solution: Solution): string {
  const grid = solutionGrid(solution, MOST_ROWS);
  const abridged = grid.rows.some((row) => !row || row[2].includes("…"));
  return paragraphs(
    `Solved exactly: ${describeModel(mdp)}.\n${hanging("", describeMethod(solution))}`,
    gridText(grid),
    abridged && "Use --json for every value in full.",
    notesText(solution.notes),
  );
}
