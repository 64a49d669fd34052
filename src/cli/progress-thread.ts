/**
 * A thread that keeps a line of progress on the terminal. The work itself never yields, and one call, as of
 * JSON.parse or of a long division, can take seconds without a word. The line's clock runs all the same.
 */
import type { writeSync } from "node:fs";
import { Worker, type MessagePort } from "node:worker_threads";
import { printError } from "../node/output.js";

/** What the two threads agree on. The drawing one gets this as data, since it shares no code with the other. */
const PROTOCOL = {
  /** Cell 0 holds one of these. */
  hidden: 0,
  shown: 1,
  drawing: 2,
  eraseLine: "\r\x1b[K",
  quietSeconds: 0.4,
  /** Work that ends sooner than this needs no advice. */
  adviceSeconds: 2,
  frameMilliseconds: 100,
};

interface Shared extends Readonly<typeof PROTOCOL> {
  /** Cell 1 is 1 while the line is on the terminal. */
  readonly cells: Int32Array;
  /** When the command began, as `Date.now` counts. */
  readonly began: number;
}

/** A new line to show, or advice to print once above it. */
interface Update {
  readonly line?: string;
  readonly advice?: string;
}

/** The thread's whole program. It is sent as text, so it may use nothing from outside itself. */
function draw(shared: Shared, port: MessagePort, write: typeof writeSync): void {
  const { cells, shown, drawing, eraseLine } = shared;
  let latest: Update = {};
  port.on("message", (update: Update) => (latest = { ...latest, ...update }));
  setInterval(() => {
    const seconds = (Date.now() - shared.began) / 1000;
    if (seconds < shared.quietSeconds || latest.line === undefined) return;
    if (Atomics.compareExchange(cells, 0, shown, drawing) !== shown) return;
    const advice = seconds >= shared.adviceSeconds && latest.advice ? `${latest.advice}\n` : "";
    try {
      write(2, `${eraseLine}${advice}${latest.line}, ${Math.floor(seconds)} s`);
      if (advice) latest = { line: latest.line };
      Atomics.store(cells, 1, 1);
    } catch {
      // A terminal that cannot be written to misses a frame.
    }
    Atomics.store(cells, 0, shown);
    Atomics.notify(cells, 0);
  }, shared.frameMilliseconds);
}

/** The line on the terminal, as the working thread sees it. */
export interface ProgressThread {
  send(update: Update): void;
  /** Lets the line be drawn, until `hide`. */
  show(): void;
  /** Erases the line, after any frame that is being drawn. */
  hide(): void;
}

/** Starts the thread, with its line hidden. Where threads are forbidden there is none, and no progress shows. */
export function startProgressThread(): ProgressThread | undefined {
  const { hidden, shown, drawing, eraseLine } = PROTOCOL;
  const cells = new Int32Array(new SharedArrayBuffer(8));
  const workerData: Shared = { ...PROTOCOL, cells, began: Date.now() - 1000 * process.uptime() };
  const program = `
    const { workerData, parentPort } = require("node:worker_threads");
    (${draw.toString()})(workerData, parentPort, require("node:fs").writeSync);`;
  let worker: Worker;
  try {
    // Streams of its own keep Node from opening ours, and a small code range suits a limit on address space.
    const options = { stdout: true, stderr: true, resourceLimits: { codeRangeSizeMb: 16 } };
    worker = new Worker(program, { ...options, eval: true, workerData, execArgv: [] });
  } catch {
    return undefined;
  }
  worker.on("error", () => undefined).unref();
  return {
    send: (update) => worker.postMessage(update),
    show: () => void Atomics.compareExchange(cells, 0, hidden, shown),
    hide() {
      while (Atomics.compareExchange(cells, 0, shown, hidden) === drawing)
        Atomics.wait(cells, 0, drawing);
      if (Atomics.exchange(cells, 1, 0) === 1) printError(eraseLine);
    },
  };
}
