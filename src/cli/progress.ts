/** A bar on standard error, which shows if that is a terminal and the work is slow. */
import { fstatSync, statSync } from "node:fs";
import { once } from "../common/data.js";
import { onlyOptions, type Progress } from "../common/work.js";
import { beforeVisibleOutput } from "../node/output.js";
import { retuneIfLong } from "./engine.js";
import { startProgressThread } from "./progress-thread.js";

const UPDATE_MILLISECONDS = 50;
const BAR_WIDTH = 24;

/** One frame of the bar. */
export function progressLine({ phase, done, total }: Progress): string {
  const share = total > 0 ? Math.min(done / total, 1) : 0;
  const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${String(Math.floor(100 * share)).padStart(3)}% ${phase}`;
}

/** Touching process.stderr would make a pipe that it shares non-blocking, for other programs too. */
function isTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  const discard = (): number | undefined => statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
  return stats.isCharacterDevice() && stats.rdev !== discard();
}

const thread = once(() => {
  if (process.env.TERM === "dumb" || !isTerminal(2)) return undefined;
  beforeVisibleOutput(hideProgress);
  return startProgressThread();
});

let lastPhase = "";
let due = 0;

/** Shows how far the work has come. The line stays, with its clock running, until `hideProgress`. */
function onProgress(progress: Progress): void {
  retuneIfLong(progress.total);
  const terminal = thread();
  if (!terminal || (progress.phase === lastPhase && Date.now() < due)) return;
  lastPhase = progress.phase;
  due = Date.now() + UPDATE_MILLISECONDS;
  terminal.send({ line: progressLine(progress) });
  terminal.show();
}

/** Shows work that cannot say how far it has come. */
function showPhase(phase: string): void {
  lastPhase = phase;
  thread()?.send({ line: phase });
  thread()?.show();
}

/** Shows that a command has begun, unless the user may be about to type its input. */
export function showStart(words: readonly string[]): void {
  if (!(words.includes("-") && isTerminal(0))) showPhase("reading");
}

/** Has this said above the bar, if the work goes on for long. */
export function adviseIfSlow(advice: string): void {
  thread()?.send({ advice });
}

/** Erases the line, until there is more progress to show. */
export function hideProgress(): void {
  if (lastPhase === "") return;
  lastPhase = "";
  thread()?.hide();
}

/** The bar of one piece of work. When that is erased, the clock goes on for whatever follows. */
export function progressBar(): { onProgress(progress: Progress): void; erase(): void } {
  return { onProgress, erase: () => showPhase("working") };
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
