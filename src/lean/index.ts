/** The public interface of `exact-mdp/lean`. Nothing here needs Node, or Lean itself. */
import { requireOptions, WORK_OPTIONS } from "../common/work.js";
import { CRITERION_OPTIONS } from "../criteria/options.js";
import type { Mdp } from "../model/mdp.js";
import type { verify, VerifyOptions } from "../verify/verify.js";
import { solutionProof, verdictProof } from "./proof.js";

/**
 * The text of a Lean 4 file that proves the theorem `optimal`: no strategy does better than the exact
 * values. Given a claim and the options of `verify`, it also proves `verdict`, the pass or failure of
 * each part judged. Throws an InputError if the criterion is not the discounted one or the claim has a
 * number that is not finite, and a LimitError if the model is too large for Lean to check.
 */
export function toLean(
  mdp: Mdp,
  claim?: Parameters<typeof verify>[1],
  options: VerifyOptions = {},
): string {
  if (claim !== undefined) return verdictProof(mdp, claim, options);
  requireOptions(options, [...CRITERION_OPTIONS, ...WORK_OPTIONS]);
  return solutionProof(mdp, options);
}
