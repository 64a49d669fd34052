import { fstatSync } from "node:fs";
import { once } from "../common/data.js";
import { onlyOptions, type Progress } from "../common/work.js";
import { printError } from "../node/output.js";
import { retuneIfLong } from "./engine.js";

const QUIET_MILLISECONDS = 400;
const FRAME_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** One frame of the bar. */
export function progressLine({ phase, done, total }: Progress): string {
  const share = total > 0 ? Math.min(done / total, 1) : 0;
  const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}% ${phase}`;
}

/** Touching process.stderr would make a pipe that it shares non-blocking, for other programs too. */
const isTerminal = once(() => process.env.TERM !== "dumb" && fstatSync(2).isCharacterDevice());

/** A bar on standard error, which shows if that is a terminal and the work is slow. */
export function progressBar(): { onProgress(progress: Progress): void; erase(): void } {
  let due = Date.now() + QUIET_MILLISECONDS;
  let drawn = false;
  return {
    onProgress(progress) {
      retuneIfLong();
      if (Date.now() < due || !isTerminal()) return;
      due = Date.now() + FRAME_MILLISECONDS;
      drawn = true;
      printError(ERASE_LINE + progressLine(progress));
    },
    erase: () => void (drawn && printError(ERASE_LINE)),
  };
}

/** Runs `work` under a bar, which is erased afterwards. It gets those of the flags that are its options. */
export function withProgress<Options extends object, T>(
  flags: Options,
  names: readonly string[],
  work: (options: Options) => T,
): T {
  const { onProgress, erase } = progressBar();
  try {
    return work({ ...onlyOptions(flags, names), onProgress });
  } finally {
    erase();
  }
}
