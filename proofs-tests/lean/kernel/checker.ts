// Runs the proved checker, which is built into the cache on first use.
import { spawnSync } from "node:child_process";
import { builtChecker } from "../../../src/node/checker-build.js";

export const CHECKER = await builtChecker({ onStart() {}, onProgress() {} });

/** Its exit code, and the lines that follow its account of the question. */
export function check(text) {
  const { status, stdout } = spawnSync(CHECKER, { input: text, encoding: "utf8" });
  return { status, said: stdout.match(/^(line|proved|not proved).*/gm)?.join("\n") };
}
