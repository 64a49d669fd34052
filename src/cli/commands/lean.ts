/** The flag --lean, which `solve` and `verify` share. */
import { resolve } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../common/errors.js";
import type { WorkOptions } from "../../common/work.js";
import type * as Lean from "../../lean/proof.js";
import { refuseOverwrite, writeWhole } from "../../node/output.js";
import { withProgress } from "../progress.js";
import { pathsOf, type Flags, type Input } from "./load.js";

/** The flags of a command that can write a proof. */
export type LeanFlags = Flags & { readonly lean?: string };

/** Adds the flag to a command. */
export function withLean(command: Command): Command {
  return command.option("--lean <file>", "also write a proof that Lean 4 can check");
}

/**
 * Makes the proof, if the flag asks for one, and returns the function that writes it. So a proof is
 * refused before the command's own work begins, and is written only after that work has succeeded.
 */
export async function prepareProof(
  { lean: path, html }: LeanFlags,
  inputs: readonly Input[],
  prove: (lean: typeof Lean, onProgress: WorkOptions["onProgress"]) => string,
): Promise<() => void> {
  if (path === undefined) return () => {};
  refuseOverwrite(path, pathsOf(inputs));
  if (html !== undefined && resolve(html) === resolve(path)) {
    throw new InputError("--lean and --html name the same file. Give each its own.");
  }
  const lean = await import("../../lean/proof.js");
  const text = withProgress((onProgress) => prove(lean, onProgress));
  return () => writeWhole(path, text);
}
