/** Reading a command's files. */
import type { CriterionOptions } from "../../claim/problem.js";
import { InputError } from "../../common/errors.js";
import type { ParseOptions } from "../../formats/parse-model.js";
import type { Mdp } from "../../model/mdp.js";
import { readClaim, readModel } from "../../node/index.js";
import { refuseOverwrite } from "../../node/output.js";
import { withProgress } from "../progress.js";

export interface Flags extends Omit<ParseOptions, "objective"> {
  readonly minimize?: boolean;
  readonly maximize?: boolean;
  readonly json?: boolean;
  readonly html?: string;
  readonly maxIterations?: number;
  readonly terminalValues?: string;
}

/** The flags with these names, as options. */
export function pick<T extends object, K extends keyof T>(
  flags: T,
  ...names: readonly K[]
): Pick<T, K> {
  return Object.fromEntries(names.map((name) => [name, flags[name]])) as Pick<T, K>;
}

/** `others` are the command's other input files. */
export function loadModel(
  path: string,
  flags: Flags,
  ...others: readonly (string | undefined)[]
): Mdp {
  const paths = [path, ...others, flags.terminalValues].filter((each) => each !== undefined);
  if (paths.filter((each) => each === "-").length > 1) {
    throw new InputError("only one file can come from standard input. Give the other a path.");
  }
  if (flags.html !== undefined) refuseOverwrite(flags.html, paths);
  const objective = flags.minimize ? "minimize" : flags.maximize ? "maximize" : undefined;
  const options = pick(
    flags,
    "discount",
    "layout",
    "emptyRows",
    "terminals",
    "indexBase",
    "numbers",
    "rowTolerance",
    "format",
    "reward",
    "encoding",
    "strict",
    "average",
    "horizon",
    "reach",
    "avoid",
    "until",
  );
  return withProgress((onProgress) => readModel(path, { ...options, objective, onProgress }));
}

/** The model already has the horizon and the average. */
export function criterionOptions({ terminalValues: path, encoding }: Flags): CriterionOptions {
  return path === undefined
    ? {}
    : { terminalValues: readClaim(path, { encoding, part: "values" }).values };
}
