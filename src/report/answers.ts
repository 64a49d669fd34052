/**
 * What the commands answer, in each form that they can give it. The command line and the Python
 * package both come through here, and may pass all their flags as options. A form
 * is made, and its code is loaded, only when it is asked for.
 */
import type { Verdict } from "../certificate/findings.js";
import { onlyOptions } from "../common/work.js";
import { problemOf } from "../criteria/table.js";
import { fractions, unreducedFractions } from "../exact/fraction.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { SOLVE_OPTIONS, solveWith, type SolveOptions } from "../solve/solve.js";
import { examine, VERIFY_OPTIONS, type VerifyOptions } from "../verify/verify.js";
import { jsonDocument, solutionJson } from "./json.js";

export interface Answer {
  /** "pass" where there was nothing to judge. */
  readonly verdict: Verdict;
  /** The JSON document, in pieces. */
  json(): Iterable<string>;
  text(): Promise<string>;
  /** A self-contained HTML page. */
  page(): Promise<string>;
}

/** Pass `false` for `withJson` if that form is not needed, since reducing every fraction takes long. */
export function answerSolve(mdp: Mdp, options: SolveOptions, withJson: boolean = true): Answer {
  const solution = solveWith(
    mdp,
    onlyOptions(options, SOLVE_OPTIONS),
    withJson ? fractions : unreducedFractions,
  );
  const problem = problemOf(modelOf(mdp), options);
  return {
    verdict: "pass",
    json: () => solutionJson(solution),
    text: async () => (await import("./text/solution.js")).solutionText(mdp, solution, problem),
    page: async () => (await import("./html/solution.js")).solutionPage(mdp, solution, problem),
  };
}

/** `name` is that of the claim's file, for messages. */
export function answerVerify(
  mdp: Mdp,
  claim: unknown,
  options: VerifyOptions,
  name?: string,
): Answer {
  const examination = examine(mdp, claim, onlyOptions(options, VERIFY_OPTIONS), { name });
  return {
    verdict: examination.result.verdict,
    json: () => jsonDocument(examination.result),
    text: async () => (await import("./text/verification.js")).verificationText(examination),
    page: async () => (await import("./html/verification.js")).verificationPage(mdp, examination),
  };
}
