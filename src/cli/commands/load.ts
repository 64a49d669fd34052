/** Reading a command's files. */
import type { CriterionOptions } from "../../claim/problem.js";
import { InputError } from "../../common/errors.js";
import { onlyOptions } from "../../common/work.js";
import type { ParseOptions } from "../../formats/parse-model.js";
import type { Mdp } from "../../model/mdp.js";
import { MODEL_OPTIONS } from "../../model/options.js";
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

/** The flags that say how a model is read, as options. */
export function modelOptions(flags: Flags): ParseOptions {
  const objective = flags.minimize ? "minimize" : flags.maximize ? "maximize" : undefined;
  return { ...onlyOptions(flags, [...MODEL_OPTIONS, "format", "reward", "encoding"]), objective };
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
  return withProgress((onProgress) => readModel(path, { ...modelOptions(flags), onProgress }));
}

/** The flags, with the terminal values read from the file that they name. */
export function withTerminalValues<T extends Flags>(
  flags: T,
): Omit<T, "terminalValues"> & CriterionOptions {
  const { terminalValues: path, encoding } = flags;
  const terminalValues =
    path === undefined ? undefined : readClaim(path, { encoding, part: "values" }).values;
  return { ...flags, terminalValues };
}
