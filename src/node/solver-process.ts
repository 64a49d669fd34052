/** One run of a solver's command: its replies, its other output, and its end. */
import type { ChildProcess } from "node:child_process";
import spawn from "cross-spawn";
import { codeOf } from "./system.js";

/** A line that could be a reply may be this long. Of any other output, only the end is kept. */
const LONGEST_REPLY = 1 << 24;
const KEPT_CHARACTERS = 2000;
const KEPT_LINES = 15;

/** The seconds for which output is still read once the process has ended. */
const LAST_OUTPUT = 0.5;
/** The milliseconds beyond which a timer overflows, and fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** How a process ended. */
export interface Ending {
  /** The way it ended, in words. */
  readonly ended: string;
  readonly exitCode?: number | null;
  /** The system's code for the reason, if it never started. */
  readonly startFailure?: string;
}

type ProcessEvent = { readonly line: string } | Ending;

/** A running command. A line of its standard output that begins with "{" is a reply. */
export class SolverProcess {
  private readonly child: ChildProcess;
  private partial = "";
  /** Whether the rest of the current line is known not to be a reply. */
  private inOtherOutput = false;
  private otherOutput = "";
  private ending?: Ending;
  private listener?: (event: ProcessEvent) => void;

  constructor([program, ...words]: readonly string[]) {
    // In a group of its own, so that whatever it starts can be ended with it.
    const child = spawn(program, words, { detached: process.platform !== "win32" });
    this.child = child;
    // A solver that has ended is reported as that, and not as a broken pipe.
    child.stdin?.on("error", () => {});
    child.stdout?.setEncoding("utf8").on("data", (text: string) => this.take(text));
    child.stderr?.setEncoding("utf8").on("data", (text: string) => this.keep(text));
    // Something that it started may hold its output open, even from outside the group.
    child.on("exit", () => {
      this.kill();
      setTimeout(() => this.stopReading(), 1000 * LAST_OUTPUT).unref();
    });
    child.on("error", (error) => {
      this.end({ ended: "the process did not start", startFailure: codeOf(error) ?? "an error" });
    });
    child.on("close", (exitCode, signal) => {
      const ended = signal
        ? `the process was ended by ${signal}`
        : `the process exited with code ${exitCode}`;
      this.end({ ended, exitCode });
    });
  }

  private end(ending: Ending): void {
    if (this.ending) return;
    this.take("\n");
    this.ending = ending;
    this.listener?.(ending);
  }

  private keep(text: string): void {
    this.otherOutput = (this.otherOutput + text.slice(-KEPT_CHARACTERS)).slice(-KEPT_CHARACTERS);
  }

  private take(text: string): void {
    for (let at = 0; at < text.length;) {
      const end = text.indexOf("\n", at) + 1 || text.length;
      const piece = text.slice(at, end);
      at = end;
      this.inOtherOutput ||=
        this.partial === "" ? !piece.startsWith("{") : this.partial.length > LONGEST_REPLY;
      if (this.inOtherOutput) this.keep(piece);
      else this.partial += piece;
      if (!piece.endsWith("\n")) return;
      if (!this.inOtherOutput && this.listener) this.listener({ line: this.partial });
      else this.keep(this.partial);
      this.partial = "";
      this.inOtherOutput = false;
    }
  }

  get hasEnded(): boolean {
    return this.ending !== undefined;
  }

  /** Whether it has begun a reply, and not ended the line. */
  get isMidReply(): boolean {
    return this.partial !== "" && !this.inOtherOutput;
  }

  /** The end of what it has printed besides replies, since this was last called. */
  takeOutput(): string | undefined {
    const lines = this.otherOutput.trimEnd().split(/\r?\n/).slice(-KEPT_LINES);
    this.otherOutput = "";
    return lines.join("\n") || undefined;
  }

  send(line: string): void {
    this.child.stdin?.write(line);
  }

  closeInput(): void {
    this.child.stdin?.end();
  }

  /** The next reply, or the end of the process, or nothing if neither comes in time. */
  async next(seconds: number): Promise<ProcessEvent | undefined> {
    if (this.ending) return this.ending;
    return new Promise((resolve) => {
      const finish = (event?: ProcessEvent): void => {
        clearTimeout(timer);
        this.listener = undefined;
        resolve(event);
      };
      const timer = setTimeout(finish, Math.min(1000 * seconds, LONGEST_TIMER));
      this.listener = finish;
    });
  }

  private kill(): void {
    const { pid } = this.child;
    try {
      if (pid !== undefined) process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
    } catch (error) {
      if (codeOf(error) !== "ESRCH" && codeOf(error) !== "EPERM") throw error;
    }
  }

  /** Ends the process and all that it started, and waits for no more output. */
  abandon(): void {
    this.kill();
    this.stopReading();
  }

  private stopReading(): void {
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr])
      stream?.destroy();
  }
}
