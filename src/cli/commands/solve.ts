import type { Command } from "commander";
import { onlyOptions } from "../../common/work.js";
import type { Answer } from "../../report/answers.js";
import type { SolveOptions } from "../../solve/solve.js";
import { choice, subcommand, withCriterionFlags, withLongWork, withStartFlags } from "../flags.js";
import { withProgress } from "../progress.js";
import { giving } from "./give.js";
import { prepareProof, withLean, type LeanFlags } from "./lean.js";
import { loadModel, withTerminalValues, type Input } from "./load.js";
import { arithmeticFlag } from "./trace.js";

/** What `solve` answers. The Python package calls this too. */
export async function runSolve(
  model: Input,
  flags: LeanFlags & Pick<SolveOptions, "method">,
): Promise<Answer> {
  const mdp = loadModel(model, flags);
  const { SOLVE_OPTIONS } = await import("../../solve/solve.js");
  const { answerSolve } = await import("../../report/answers.js");
  const options = withTerminalValues(flags);
  const writeProof = await prepareProof(flags, [model], (lean, onProgress) =>
    lean.solutionProof(mdp, onlyOptions({ ...options, onProgress }, SOLVE_OPTIONS)),
  );
  const answer = withProgress((onProgress) =>
    answerSolve(mdp, { ...options, onProgress }, flags.json === true),
  );
  writeProof();
  return answer;
}

/** Adds the command `solve`. */
export function defineSolve(program: Command): void {
  const command = subcommand(
    program,
    "solve",
    "find the exact optimal values and actions",
    "exact-mdp solve model.json",
    "exact-mdp solve taxi.csv --discount 0.99 --json > solution.json",
    "exact-mdp solve model.json --average",
    "exact-mdp solve coin.drn --reach done --maximize --from-start",
  );
  withStartFlags(withCriterionFlags(withLean(withLongWork(command))))
    .addOption(
      choice(
        "--method <method>",
        "the paper's algorithm, or a quicker route; auto takes the first on small models",
        ["auto", "primal-dual", "accelerated"],
      ),
    )
    .addOption(arithmeticFlag())
    .action(giving(runSolve));
}
