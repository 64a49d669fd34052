/**
 * The file that is installed as the command. It runs the bundle of main.ts with the bytecode that the
 * build saved, since compiling would take longer than solving most models. Another version of Node
 * refuses that bytecode, and compiles the bundle as usual.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { forgetHeapSize, tuneForShortRun } from "./engine.js";

/**
 * Where the bytecode of this source is saved. V8 checks its own version and flags, but not the kind of
 * machine, and of the source only its length. Node has had crc32 since 20.15, and before that nothing is saved.
 */
function cacheOf(source: Buffer): string | undefined {
  if (!(crc32 as unknown)) return undefined;
  const name = [process.platform, process.arch, crc32(source).toString(16)].join("-");
  return join(__dirname, `command.${name}.cache`);
}

/** The bundle, which the build has wrapped as a function of `require`, and the place for its bytecode. */
export function compile(): { script: Script; cache?: string } {
  const source = readFileSync(join(__dirname, "command.cjs"));
  const cache = cacheOf(source);
  const cachedData = cache !== undefined && existsSync(cache) ? readFileSync(cache) : undefined;
  forgetHeapSize();
  // The name is saved with the bytecode, so it holds no path of the machine that built it.
  const filename = "exact-mdp/dist/command.cjs";
  return { script: new Script(source.toString(), { filename, cachedData }), cache };
}

/** Runs the command that `process.argv` holds. */
export function run(script: Script): void {
  (script.runInThisContext() as (load: NodeJS.Require) => void)(require);
}

if (require.main === module) {
  const { script } = compile();
  tuneForShortRun();
  run(script);
}
