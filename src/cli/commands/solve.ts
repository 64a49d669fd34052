import { fractions, unreducedFractions } from "../../exact/fraction.js";
import type { SolveOptions } from "../../solve/solve.js";
import { listingAnswer, type Answer } from "../answer.js";
import {
  ARITHMETIC,
  CRITERION,
  GRID,
  LONG_WORK,
  MODEL,
  OCCUPANCY,
  READING,
  START,
  type Definition,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { offerApproximation } from "./approximate.js";
import { LEAN, withProof, type LeanFlags } from "./lean.js";
import { loadModel, withTerminalValues, type Input } from "./load.js";

/** What `solve` answers. The Python package calls this too. */
export async function runSolve(
  model: Input,
  flags: LeanFlags & Pick<SolveOptions, "method" | "occupancy">,
): Promise<Answer> {
  const mdp = loadModel(model, flags);
  offerApproximation(mdp, flags);
  const { SOLVE_OPTIONS, solveWith } = await import("../../solve/solve.js");
  const options = withTerminalValues(flags);
  // Reducing every fraction takes long, and only the JSON shows them all.
  const reduce = flags.json ? fractions : unreducedFractions;
  const solution = await withProof(flags, {
    mdp,
    inputs: [model],
    options,
    leanFile: (lean) => withProgress(options, SOLVE_OPTIONS, (own) => lean.solutionProof(mdp, own)),
    work: () => withProgress(options, SOLVE_OPTIONS, (own) => solveWith(mdp, own, reduce)),
    statement: ({ solutionStatement }, found) => solutionStatement(mdp, options, found),
  });
  return listingAnswer(
    solution,
    (listings) => listings.solutionListing(mdp, solution, options),
    flags,
  );
}

/** The command `solve`. */
export const SOLVE: Definition = {
  name: "solve",
  summary: "find the exact optimal values and actions",
  examples: [
    "exact-mdp solve model.json",
    "exact-mdp solve taxi.csv --discount 0.99 --json > solution.json",
    "exact-mdp solve model.json --average",
    "exact-mdp solve coin.drn --reach done --maximize --from-start",
  ],
  words: MODEL,
  flags: {
    ...READING,
    "Options:": {
      ...LONG_WORK,
      ...GRID,
      ...LEAN,
      "--method <method>": {
        help: "the paper's algorithm, the policy iteration that it is compared with, or a quicker route; auto takes the first on small models",
        choices: ["auto", "primal-dual", "policy-iteration", "accelerated"],
      },
      "--rule <rule>": {
        help: "for policy iteration: improve every state at once (howard, the default), or one at a time",
        choices: ["howard", "largest-gain", "least-index"],
      },
      ...ARITHMETIC,
      ...OCCUPANCY,
      "--q": "add the exact Q table, and the least gap between an optimal action and a worse one",
    },
    ...CRITERION,
    ...START,
  },
  run: runSolve,
};
