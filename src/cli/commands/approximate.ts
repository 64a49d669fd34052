import { InputError } from "../../common/errors.js";
import { WORK_OPTIONS } from "../../common/work.js";
import type { Mdp } from "../../model/mdp.js";
import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { COMMON, MODEL, READING, type Definition } from "../flags.js";
import { adviseIfSlow, withProgress } from "../progress.js";
import { loadModel, type Flags } from "./load.js";

function isDiscounted({ discount, horizon }: Mdp, { average, reach, until }: Flags): boolean {
  return discount.compare(1) < 0 && !average && (horizon ?? reach ?? until) === undefined;
}

/** Tells a user who waits for an exact solve about this command, if it can answer the same question. */
export function offerApproximation(mdp: Mdp, flags: Flags): void {
  if (!isDiscounted(mdp, flags)) return;
  adviseIfSlow('If decimals will do, "exact-mdp approximate" is quicker, and proves their error.');
}

async function runApproximate(path: string, flags: Flags): Promise<Answer> {
  const mdp = loadModel(path, flags);
  if (!isDiscounted(mdp, flags)) {
    throw new InputError(
      "approximate needs a discount below 1, and no horizon. Use solve for this model.",
    );
  }
  const { approximate } = await import("../../solve/approximate.js");
  const result = withProgress(flags, WORK_OPTIONS, (options) => approximate(mdp, options));
  return {
    json: () => jsonDocument(result),
    text: async () =>
      (await import("../../report/text/approximation.js")).approximationText(mdp, result),
  };
}

/** The command `approximate`. */
export const APPROXIMATE: Definition = {
  name: "approximate",
  summary: "find a discounted model's optimal values as decimals, with a proved error",
  examples: [
    "exact-mdp approximate model.json",
    "exact-mdp approximate large.npz --discount 0.99 --json > values.json",
  ],
  words: MODEL,
  flags: { ...READING, "Options:": COMMON },
  run: runApproximate,
};
