/**
 * What the commands answer, in each form that they can give it. The command line and the Python
 * package both come through here, and may pass all their flags as options. A form
 * is made, and its code is loaded, only when it is asked for.
 */
import type { Verdict } from "../certificate/findings.js";
import type { Claim } from "../claim/claim.js";
import { onlyOptions } from "../common/work.js";
import { problemOf } from "../criteria/index.js";
import { fractions, unreducedFractions } from "../exact/fraction.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { EVALUATE_OPTIONS, evaluateWith, type EvaluateOptions } from "../solve/evaluate.js";
import { SOLVE_OPTIONS, solveWith, type SolveOptions } from "../solve/solve.js";
import { verifyInFull, VERIFY_OPTIONS, type VerifyOptions } from "../verify/verify.js";
import { jsonDocument, valuesJson } from "./json.js";
import type { Listing } from "./listing.js";

/** A command's result, in each form. */
export interface Answer {
  /** "pass" where there was nothing to judge. */
  readonly verdict: Verdict;
  /** The JSON document, in pieces. */
  json(): Iterable<string>;
  text(): Promise<string>;
  /** A self-contained HTML page. */
  page(): Promise<string>;
}

/** An answer that lists a value for each state. */
function listing(json: () => Iterable<string>, describe: () => Promise<Listing>): Answer {
  return {
    verdict: "pass",
    json,
    text: async () => (await import("./text/listing.js")).listingText(await describe()),
    page: async () => (await import("./html/listing.js")).listingPage(await describe()),
  };
}

/** Pass `false` for `withJson` if that form is not needed, since reducing every fraction takes long. */
export function answerSolve(mdp: Mdp, options: SolveOptions, withJson: boolean = true): Answer {
  const reduce = withJson ? fractions : unreducedFractions;
  const solution = solveWith(mdp, onlyOptions(options, SOLVE_OPTIONS), reduce);
  return listing(
    () => valuesJson(solution),
    async () =>
      (await import("./listing.js")).solutionListing(
        mdp,
        solution,
        problemOf(modelOf(mdp), options),
      ),
  );
}

/** `name` is that of the policy's file, for messages. */
export function answerEvaluate(
  mdp: Mdp,
  claim: Claim,
  options: EvaluateOptions,
  name?: string,
): Answer {
  const result = evaluateWith(mdp, claim, onlyOptions(options, EVALUATE_OPTIONS), fractions, name);
  return listing(
    () => valuesJson(result),
    async () =>
      (await import("./listing.js")).evaluationListing(
        mdp,
        result,
        problemOf(modelOf(mdp), options),
      ),
  );
}

/** `name` is that of the claim's file, for messages. */
export function answerVerify(
  mdp: Mdp,
  claim: unknown,
  options: VerifyOptions,
  name?: string,
): Answer {
  const verification = verifyInFull(mdp, claim, onlyOptions(options, VERIFY_OPTIONS), { name });
  return {
    verdict: verification.result.verdict,
    json: () => jsonDocument(verification.result),
    text: async () => (await import("./text/verification.js")).verificationText(verification),
    page: async () => (await import("./html/verification.js")).verificationPage(mdp, verification),
  };
}
