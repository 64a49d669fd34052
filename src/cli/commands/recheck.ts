import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError, inFile } from "../../common/errors.js";
import { printable } from "../../common/text.js";
import type { CheckerReport } from "../../node/checker.js";
import { nameOf } from "../../node/input.js";
import { printError } from "../../node/output.js";
import { onFile } from "../../node/system.js";
import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import type { Definition } from "../flags.js";
import { progressBar } from "../progress.js";

/** A function that runs the proved checker, which is built first if this is its first use. */
export async function provedChecker(): Promise<
  (certificate: number | Iterable<string>) => Promise<CheckerReport>
> {
  const { builtChecker } = await import("../../node/checker-build.js");
  const { runChecker } = await import("../../node/checker.js");
  const { onProgress, erase } = progressBar();
  const onStart = (folder: string): void =>
    printError(`Building the proved checker into ${printable(folder)}. This is done only once.\n`);
  const program = await builtChecker({ onStart, onProgress }).finally(erase);
  return (certificate) => runChecker(program, certificate);
}

/** What `recheck` answers. */
async function runRecheck(path: string): Promise<Answer> {
  const name = nameOf(path);
  const file = path === "-" ? 0 : onFile(name, () => openSync(path, "r"));
  try {
    // A folder can be opened, and only reading from it fails.
    onFile(name, () => fstatSync(file).isDirectory() && readSync(file, new Uint8Array(1)));
    const { outcome, text, conclusions } = await (await provedChecker())(file);
    inFile(name, () => {
      if (outcome === "malformed") throw new InputError(`${printable(text.trim())}.`);
    });
    const proved = outcome === "proved";
    return {
      verdict: proved ? "pass" : "fail",
      json: () => jsonDocument({ proved, conclusions }),
      text: async () => [text],
    };
  } finally {
    if (path !== "-") closeSync(file);
  }
}

/** The command `recheck`. */
export const RECHECK: Definition = {
  name: "recheck",
  summary: "check a certificate with the checker that is proved in Lean",
  examples: [
    "exact-mdp verify model.npz answer.npz --certificate verdict.txt",
    "exact-mdp recheck verdict.txt",
    "gunzip -c verdict.txt.gz | exact-mdp recheck -",
  ],
  words: {
    "<certificate>":
      "a file that solve or verify wrote with --certificate, or - for standard input",
  },
  flags: { "Options:": { "--json": "print the result as JSON" } },
  run: runRecheck,
};
