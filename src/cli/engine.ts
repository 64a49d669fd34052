/**
 * Most runs end within a second. V8 spends much of that second compiling code, such as the readers,
 * whose work is over by then. Asking it for fewer and cheaper compilations takes about an eighth off
 * a short run. No result depends on this.
 */
import { setFlagsFromString } from "node:v8";

const SHORT_RUN_SECONDS = 1;
/** Each flag, with its value for a short run and its default. */
const FLAGS = [
  ["--max-inlined-bytecode-size-cumulative=0", "--max-inlined-bytecode-size-cumulative=920"],
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling"],
  ["--interrupt-budget=400000", "--interrupt-budget=67584"],
];

let tuned = false;

/** Call once, before any work. */
export function tuneForShortRun(): void {
  // Flags change between versions, and these were measured on the V8 of Node 20.
  tuned = process.versions.v8.startsWith("11.3.");
  if (tuned) for (const [short] of FLAGS) setFlagsFromString(short);
}

/** Call from time to time. Once the run has turned out to be long, the defaults are better. */
export function retuneIfLong(): void {
  if (!tuned || process.uptime() < SHORT_RUN_SECONDS) return;
  tuned = false;
  for (const [, usual] of FLAGS) setFlagsFromString(usual);
}
