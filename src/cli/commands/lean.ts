/** The flag --lean, which `solve` and `verify` share. */
import { resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { refuseOverwrite, writeWhole } from "../../node/output.js";
import type { FlagTable } from "../flags.js";
import { pathsOf, type Flags, type Input } from "./load.js";
import type * as Lean from "../../lean/proof.js";

/** The flags of a command that can write a proof. */
export type LeanFlags = Flags & { readonly lean?: string };

/** The flag itself. */
export const LEAN: FlagTable = { "--lean <file>": "also write a proof that Lean 4 can check" };

/**
 * Does a command's work, with a proof if the flag asks for one. A proof is refused before the work
 * begins, and is written only after the work has succeeded.
 */
export async function withProof<T>(
  { lean: path, html }: LeanFlags,
  inputs: readonly Input[],
  prove: (lean: typeof Lean) => string,
  work: () => T,
): Promise<T> {
  if (path === undefined) return work();
  refuseOverwrite(path, pathsOf(inputs));
  if (html !== undefined && resolve(html) === resolve(path)) {
    throw new InputError(
      say`${option("lean")} and ${option("html")} name the same file. Give each its own.`,
    );
  }
  const proof = prove(await import("../../lean/proof.js"));
  const result = work();
  writeWhole(path, proof);
  return result;
}
