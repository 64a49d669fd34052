import type { Command } from "commander";
import { fractions, unreducedFractions } from "../../exact/fraction.js";
import { print, writeWhole } from "../../node/output.js";
import { solutionJson } from "../../report/json.js";
import type { SolveOptions } from "../../solve/solve.js";
import { EXIT } from "../exit.js";
import { choice, exitingWith, subcommand, withCriteria, withLongWork } from "../flags.js";
import { withProgress } from "../progress.js";
import { prepareProof, withLean, type LeanFlags } from "./lean.js";
import { criterionOptions, loadModel, pick } from "./load.js";

async function runSolve(
  path: string,
  flags: LeanFlags & Pick<SolveOptions, "method">,
): Promise<number> {
  const mdp = loadModel(path, flags);
  const { solveWith } = await import("../../solve/solve.js");
  const options = { ...pick(flags, "method", "maxIterations"), ...criterionOptions(flags) };
  const writeProof = await prepareProof(flags, [path], (lean, onProgress) =>
    lean.solutionProof(mdp, { ...options, onProgress }),
  );
  const reduce = flags.json ? fractions : unreducedFractions;
  const solution = withProgress((onProgress) => solveWith(mdp, { ...options, onProgress }, reduce));
  writeProof();
  if (flags.html !== undefined) {
    const { solutionPage } = await import("../../report/html/solution.js");
    writeWhole(flags.html, solutionPage(mdp, solution));
  }
  if (flags.json) print(solutionJson(solution));
  else print((await import("../../report/text/solution.js")).solutionText(mdp, solution));
  return EXIT.pass;
}

export function defineSolve(program: Command): void {
  const command = subcommand(
    program,
    "solve",
    "find the exact optimal values and actions",
    "exact-mdp solve model.json",
    "exact-mdp solve taxi.csv --discount 0.99 --json > solution.json",
    "exact-mdp solve model.json --average",
  );
  withCriteria(withLean(withLongWork(command)))
    .addOption(
      choice("--method <method>", "auto goes by size", ["auto", "primal-dual", "accelerated"]),
    )
    .action(exitingWith(runSolve));
}
