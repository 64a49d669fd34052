/** What each command does. Each returns its exit code, and loads only the modules that it needs. */
import { inFile, InputError } from "../../common/errors.js";
import { asFields } from "../../common/data.js";
import { contentsOf } from "../../formats/contents.js";
import { requireKnownVersion } from "../../formats/fields.js";
import { parseJson } from "../../formats/json.js";
import type { ParseOptions } from "../../formats/parse-model.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { readClaim, readModel } from "../../node.js";
import type { PrimalDualOptions } from "../../paper/algorithm/primal-dual.js";
import { jsonDocument, modelJson, solutionJson, traceJson } from "../../report/json.js";
import type { SolveOptions } from "../../solve/solve.js";
import type { VerifyOptions } from "../../verify/verify.js";
import { EXIT } from "../exit.js";
import { nameOf, readBytes } from "../../node/input.js";
import { print, printError, refuseOverwrite, writeWhole } from "../../node/output.js";
import { withProgress } from "../progress.js";

interface Flags extends ParseOptions {
  readonly minimize?: boolean;
  readonly maximize?: boolean;
  readonly json?: boolean;
  readonly html?: string;
}

/** Reads the model, which is the first of the command's input files. */
function load(flags: Flags, ...paths: readonly string[]): Mdp {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new InputError("only one file can come from standard input. Give the other a path.");
  }
  if (flags.html !== undefined) refuseOverwrite(flags.html, paths);
  const objective = flags.minimize ? "minimize" : flags.maximize ? "maximize" : undefined;
  const { discount, layout, emptyRows, numbers, rowTolerance, format, reward, encoding } = flags;
  const options = { discount, layout, emptyRows, numbers, rowTolerance, format, reward, encoding };
  return withProgress((onProgress) => readModel(paths[0], { ...options, objective, onProgress }));
}

export async function solveCommand(path: string, flags: Flags & SolveOptions): Promise<number> {
  const mdp = load(flags, path);
  const { solve } = await import("../../solve/solve.js");
  const { method, maxIterations } = flags;
  const solution = withProgress((onProgress) => solve(mdp, { method, maxIterations, onProgress }));
  if (flags.html !== undefined) {
    const { solutionPage } = await import("../../report/html/solution.js");
    writeWhole(flags.html, solutionPage(mdp, solution));
  }
  if (flags.json) print(solutionJson(solution));
  else print((await import("../../report/text/solution.js")).solutionText(mdp, solution));
  return EXIT.pass;
}

export async function verifyCommand(
  path: string,
  claimPath: string,
  flags: Flags & VerifyOptions,
): Promise<number> {
  const mdp = load(flags, path, claimPath);
  const claim = readClaim(claimPath, { encoding: flags.encoding });
  const { examine } = await import("../../verify/verify.js");
  const { tolerance, relativeTolerance, method, maxIterations } = flags;
  const options = { tolerance, relativeTolerance, method, maxIterations };
  const examination = withProgress((onProgress) =>
    examine(mdp, claim, { ...options, onProgress }, nameOf(claimPath)),
  );
  if (flags.html !== undefined) {
    const { verificationPage } = await import("../../report/html/verification.js");
    writeWhole(flags.html, verificationPage(mdp, examination));
  }
  if (flags.json) print(jsonDocument(examination.result));
  else print((await import("../../report/text/verification.js")).verificationText(examination));
  return EXIT[examination.result.verdict];
}

export async function traceCommand(
  path: string,
  flags: Flags & PrimalDualOptions,
): Promise<number> {
  const mdp = load(flags, path);
  const { wholeTrace } = await import("../../paper/algorithm/primal-dual.js");
  const { start, maxIterations } = flags;
  const trace = withProgress((onProgress) => wholeTrace(mdp, { start, maxIterations, onProgress }));
  if (flags.html !== undefined) {
    const { tracePage } = await import("../../report/html/trace.js");
    writeWhole(flags.html, tracePage(mdp, trace));
  }
  if (flags.json) print(traceJson(mdp, trace));
  else print((await import("../../report/text/trace.js")).traceText(mdp, trace));
  return EXIT.pass;
}

export async function checkCommand(
  path: string,
  resultPath: string,
  flags: Flags,
): Promise<number> {
  const mdp = load(flags, path, resultPath);
  const bytes = readBytes(resultPath);
  const { checkResult } = await import("../../verify/check-result.js");
  const check = inFile(nameOf(resultPath), () => {
    const contents = contentsOf(bytes, flags);
    if (contents.kind !== "text")
      throw new InputError("this is not JSON. Give the output of --json.");
    const fields = asFields(
      parseJson(contents.text),
      "the values of a solution, or the steps of a trace",
    );
    requireKnownVersion(fields);
    return withProgress((onProgress) => checkResult(mdp, fields, { onProgress }));
  });
  if (flags.json) print(jsonDocument({ ...check, notes: mdp.notes }));
  else print((await import("../../report/text/check.js")).checkText(mdp, check));
  return EXIT[check.verdict];
}

export async function convertCommand(
  path: string,
  flags: Flags & { readonly to: "json" | "lp" },
): Promise<number> {
  const mdp = load(flags, path);
  if (flags.to === "json") {
    print(modelJson(mdp));
    return EXIT.pass;
  }
  const { linearProgramText } = await import("../../formats/write-lp.js");
  const pieces = linearProgramText(modelOf(mdp));
  if (flags.json) {
    print(jsonDocument({ lp: [...pieces].join(""), notes: mdp.notes }));
  } else {
    print(pieces);
    for (const { message } of mdp.notes) printError(`Note: ${message}\n`);
  }
  return EXIT.pass;
}

/** Enough of Example 1 to show the pattern, while its fractions are still short. */
const EXAMPLE_ITERATIONS = 6;

export async function paperCommand(flags: Flags & { readonly discount: string }): Promise<number> {
  const { agrees, paperExamples } = await import("../../paper/examples/at-one-discount.js");
  const examples = paperExamples(flags.discount, EXAMPLE_ITERATIONS);
  if (!agrees(examples)) throw new Error("a computed number differs from its closed form");
  if (flags.json) print(jsonDocument({ ...examples, notes: [] }));
  else print((await import("../../report/text/paper.js")).paperText(examples));
  return EXIT.pass;
}
