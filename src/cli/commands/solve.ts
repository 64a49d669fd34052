import type { Command } from "commander";
import type { SolveOptions } from "../../solve/solve.js";
import { choice, exitingWith, subcommand, withCriteria, withLongWork } from "../flags.js";
import { withProgress } from "../progress.js";
import { give } from "./give.js";
import { loadModel, withTerminalValues, type Flags } from "./load.js";

async function runSolve(
  path: string,
  flags: LeanFlags & Pick<SolveOptions, "method">,
): Promise<number> {
  const mdp = loadModel(path, flags);
  const { answerSolve } = await import("../../report/answers.js");
  const options = withTerminalValues(flags);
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
