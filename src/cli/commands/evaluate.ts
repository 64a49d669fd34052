import type { Command } from "commander";
import type { Claim } from "../../claim/claim.js";
import { claimOf, parseClaim } from "../../formats/parse-claim.js";
import { nameOf, readBytes } from "../../node/input.js";
import type { Answer } from "../../report/answers.js";
import {
  stageAxisOption,
  subcommand,
  withCriterionFlags,
  withLongWork,
  withStartFlags,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { giving } from "./give.js";
import { loadModel, withTerminalValues, type Flags, type Input } from "./load.js";

/** What `evaluate` answers. The Python package calls this too. */
export async function runEvaluate(model: Input, policy: Input, flags: Flags): Promise<Answer> {
  const mdp = loadModel(model, flags, policy);
  const name = typeof policy === "string" ? nameOf(policy) : undefined;
  const source = typeof policy === "string" ? readBytes(policy) : policy;
  const read = (part?: "policy"): Claim =>
    "data" in source
      ? claimOf(source.data, part)
      : parseClaim(source, { encoding: flags.encoding, name, part });
  // A vector without a name is taken for values, unless it is asked for as a policy.
  const whole = read();
  const claim = (whole.policy ?? whole.q ?? whole.table) === undefined ? read("policy") : whole;
  const { answerEvaluate } = await import("../../report/answers.js");
  const options = withTerminalValues(flags);
  return withProgress((onProgress) => answerEvaluate(mdp, claim, { ...options, onProgress }, name));
}

/** Adds the command `evaluate`. */
export function defineEvaluate(program: Command): void {
  const command = subcommand(
    program,
    "evaluate",
    "find what a policy is worth, exactly",
    "exact-mdp evaluate lake.json q.npy --discount 0.99 --from-start",
    "exact-mdp evaluate model.json policy.csv --horizon 100 --json",
  );
  withStartFlags(withCriterionFlags(withLongWork(command)))
    .argument("<policy>", "an action or probabilities for each state, or a Q table")
    .addOption(stageAxisOption())
    .action(giving(runEvaluate));
}
