import { print, writeWhole } from "../../node/output.js";
import { solutionJson } from "../../report/json.js";
import type { SolveOptions } from "../../solve/solve.js";
import { EXIT } from "../exit.js";
import { withProgress } from "../progress.js";
import { load, type Flags } from "./load.js";

export async function solveCommand(path: string, flags: Flags & SolveOptions): Promise<number> {
  const mdp = load(flags, path);
  const { solve } = await import("../../solve/solve.js");
  const { method, maxIterations } = flags;
  const solution = withProgress((onProgress) => solve(mdp, { method, maxIterations, onProgress }));
  if (flags.html !== undefined) {
    const { solutionPage } = await import("../../report/html/solution.js");
    writeWhole(flags.html, solutionPage(mdp, solution));
  }
  if (flags.json) print(solutionJson(solution));
  else print((await import("../../report/text/solution.js")).solutionText(mdp, solution));
  return EXIT.pass;
}
