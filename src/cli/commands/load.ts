/** What each command does. Each returns its exit code, and loads only the modules that it needs. */
import { InputError } from "../../common/errors.js";
import type { ParseOptions } from "../../formats/parse-model.js";
import type { Mdp } from "../../model/mdp.js";
import { readModel } from "../../node/index.js";
import { refuseOverwrite } from "../../node/output.js";
import { withProgress } from "../progress.js";

export interface Flags extends ParseOptions {
  readonly minimize?: boolean;
  readonly maximize?: boolean;
  readonly json?: boolean;
  readonly html?: string;
}

/** Reads the model, which is the first of the command's input files. */
export function load(flags: Flags, ...paths: readonly string[]): Mdp {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new InputError("only one file can come from standard input. Give the other a path.");
  }
  if (flags.html !== undefined) refuseOverwrite(flags.html, paths);
  const objective = flags.minimize ? "minimize" : flags.maximize ? "maximize" : undefined;
  const { discount, layout, emptyRows, numbers, rowTolerance, format, reward, encoding } = flags;
  const options = { discount, layout, emptyRows, numbers, rowTolerance, format, reward, encoding };
  return withProgress((onProgress) => readModel(paths[0], { ...options, objective, onProgress }));
}
