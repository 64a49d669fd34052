import type { Setting } from "../../claim/problem.js";
import type { Mdp } from "../../model/mdp.js";
import type { Solution } from "../../solve/solve.js";
import { describeMethod, describeModel, solutionGrid, stagesGrid } from "../words.js";
import { gridText, hanging, notesText, paragraphs } from "./layout.js";

const MOST_ROWS = 40;

export function solutionText(mdp: Mdp, solution: Solution, setting: Setting): string {
  const grid = solutionGrid(solution, setting, MOST_ROWS);
  const abridged = grid.rows.some((row) => !row || row.some((cell) => cell.includes("…")));
  const stages = stagesGrid(solution, MOST_ROWS / 2);
  return paragraphs(
    `${hanging("", `Solved exactly: ${describeModel(mdp, setting)}.`)}\n${hanging("", describeMethod(solution, setting))}`,
    gridText(grid),
    stages &&
      `Those are the first stage's. The policy changes with the stage like this:\n\n${gridText(stages)}`,
    abridged && "Use --json for every value in full.",
    notesText(solution.notes),
  );
}
