import type { Progress } from "../common/work.js";
import { retuneIfLong } from "./engine.js";
import { printError } from "../node/output.js";

const QUIET_MILLISECONDS = 400;
const FRAME_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

export function progressLine({ phase, done, total }: Progress): string {
  const share = total > 0 ? Math.min(done / total, 1) : 0;
  const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}% ${phase}`;
}

/** Runs `work` with a bar on standard error, if that is a terminal and the work is slow. */
export function withProgress<T>(work: (onProgress: (progress: Progress) => void) => T): T {
  let due = Date.now() + QUIET_MILLISECONDS;
  let drawn = false;
  try {
    return work((progress) => {
      retuneIfLong();
      if (Date.now() < due || !process.stderr.isTTY || process.env.TERM === "dumb") return;
      due = Date.now() + FRAME_MILLISECONDS;
      drawn = true;
      printError(ERASE_LINE + progressLine(progress));
    });
  } finally {
    if (drawn) printError(ERASE_LINE);
  }
}
