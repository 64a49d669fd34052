import type { Command } from "commander";
import { fractions, unreducedFractions } from "../../exact/fraction.js";
import { print, writeWhole } from "../../node/output.js";
import { solutionJson } from "../../report/json.js";
import type { SolveOptions } from "../../solve/solve.js";
import { EXIT } from "../exit.js";
import { choice, exitingWith, subcommand, withCriteria, withLongWork } from "../flags.js";
import { withProgress } from "../progress.js";
import { give } from "./give.js";
import { criterionOptions, loadModel, pick, type Flags } from "./load.js";

async function runSolve(
  path: string,
  flags: LeanFlags & Pick<SolveOptions, "method">,
): Promise<number> {
  const mdp = loadModel(path, flags);
  const { answerSolve } = await import("../../report/answers.js");
  const options = { ...pick(flags, "method", "maxIterations"), ...criterionOptions(flags) };
  const answer = withProgress((onProgress) =>
    answerSolve(mdp, { ...options, onProgress }, flags.json === true),
  );
  return give(answer, flags);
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
