import type { Claim } from "../../claim/claim.js";
import { claimOf, parseClaim } from "../../formats/parse-claim.js";
import { nameOf, readBytes } from "../../node/input.js";
import type { OccupancyOptions } from "../../solve/occupancy.js";
import { listingAnswer, type Answer } from "../answer.js";
import {
  CRITERION,
  GRID,
  LONG_WORK,
  MODEL,
  OCCUPANCY,
  READING,
  STAGE_AXIS,
  START,
  type Definition,
} from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, withTerminalValues, type Flags, type Input } from "./load.js";

/** What `evaluate` answers. The Python package calls this too. */
export async function runEvaluate(
  model: Input,
  policy: Input,
  flags: Flags & OccupancyOptions,
): Promise<Answer> {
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
  const { EVALUATE_OPTIONS, evaluateWith } = await import("../../solve/evaluate.js");
  const options = withTerminalValues(flags);
  const { evaluation, policy: taken } = withProgress(options, EVALUATE_OPTIONS, (own) =>
    evaluateWith(mdp, claim, own, name),
  );
  return listingAnswer(
    evaluation,
    (listings) => listings.evaluationListing(mdp, evaluation, options, taken),
    flags,
  );
}

/** The command `evaluate`. */
export const EVALUATE: Definition = {
  name: "evaluate",
  summary: "find what a policy is worth, exactly",
  examples: [
    "exact-mdp evaluate lake.json q.npy --discount 0.99 --from-start",
    "exact-mdp evaluate model.json policy.csv --horizon 100 --json",
  ],
  words: { ...MODEL, "<policy>": "an action or probabilities for each state, or a Q table" },
  flags: {
    ...READING,
    "Options:": { ...LONG_WORK, ...GRID, ...STAGE_AXIS, ...OCCUPANCY },
    ...CRITERION,
    ...START,
  },
  run: runEvaluate,
};
