/**
 * Most runs end within a second. V8 spends much of that second compiling code, such as the readers,
 * whose work is over by then. Asking it for fewer and cheaper compilations takes about an eighth off
 * a short run. No result depends on this.
 */
import { setFlagsFromString } from "node:v8";

const SHORT_RUN_SECONDS = 1;
/** A file of so many characters is read in one long loop, which must be compiled in full from its start. */
const LONG_WORK = 1e7;
/** Each flag, with its value for a short run and its default. */
const FLAGS = [
  ["--max-inlined-bytecode-size-cumulative=0", "--max-inlined-bytecode-size-cumulative=920"],
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling"],
  ["--no-baseline-batch-compilation", "--baseline-batch-compilation"],
  ["--interrupt-budget=400000", "--interrupt-budget=67584"],
];

/** Flags change between versions, and these were measured on the V8 of Node 20. */
const APPLIES = process.versions.v8.startsWith("11.3.");

/**
 * V8 refuses bytecode that was saved under other flags. It has sized its heap before any script runs,
 * so this flag can go back to its default, and the heap keeps the size that the user asked for.
 */
export function forgetHeapSize(): void {
  setFlagsFromString("--max-old-space-size=0");
}

/** Call once, before any work. */
export function tuneForShortRun(): void {
  if (APPLIES) for (const [short] of FLAGS) setFlagsFromString(short);
}

let retuned = false;

/** Call from time to time, with the size of the work in hand. For a long run the defaults are better. */
export function retuneIfLong(total: number): void {
  const isLong = total >= LONG_WORK || process.uptime() >= SHORT_RUN_SECONDS;
  if (!APPLIES || retuned || !isLong) return;
  retuned = true;
  for (const [, usual] of FLAGS) setFlagsFromString(usual);
}
