/** A solver that is a command. It is kept running, and started again when it ends or hangs. */
import { replyOf, type Ask, type AuditModel, type Reply } from "../audit/protocol.js";
import { InputError } from "../common/errors.js";
import { quote } from "../common/text.js";
import { parseJson } from "../formats/json.js";
import { SolverProcess } from "./solver-process.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The seconds in which a process that has lost its input may still print, or end by itself. */
const GRACE = 1;
/** The first reply may take this many times the timeout, since libraries load and compile then. */
const FIRST_REPLY = 3;

function replyIn(line: string): Reply {
  try {
    return replyOf(parseJson(line));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: "crash", error: `the reply is not JSON: ${error.message}` };
  }
}

class CommandSolver {
  private running?: SolverProcess;
  /** The seconds to the first reply, which each later start is allowed besides its timeout. */
  private startUp?: number;

  constructor(private readonly command: readonly string[]) {}

  readonly kill = (): void => this.running?.abandon();

  /** A reply that comes only once the input is closed was waiting in a buffer. */
  private async refuseUnflushed(solver: SolverProcess): Promise<void> {
    const unended = solver.isMidReply;
    solver.closeInput();
    const event = await solver.next(GRACE);
    if (!event || !("line" in event)) return;
    throw new InputError(
      unended
        ? "the solver's reply does not end its line. Print a newline after it, and flush."
        : "the solver replied only once its input was closed, so it seems not to flush its output, or to read all " +
            "of its input first. Answer each line as it comes, and flush: in Python, print(..., flush=True).",
    );
  }

  async ask(model: AuditModel, seconds: number): Promise<Reply> {
    const fresh = !this.running || this.running.hasEnded;
    if (fresh) this.kill();
    const solver = (this.running = fresh
      ? new SolverProcess(this.command)
      : (this.running as SolverProcess));
    const start = performance.now();
    solver.takeOutput();
    solver.send(`${JSON.stringify(model)}\n`);
    const event = await solver.next(
      !fresh ? seconds : seconds + (this.startUp ?? (FIRST_REPLY - 1) * seconds),
    );
    if (event && "line" in event) {
      this.startUp ??= (2 * (performance.now() - start)) / 1000;
      return { ...replyIn(event.line), output: solver.takeOutput() } as Reply;
    }
    if (event?.startFailure) {
      const why =
        event.startFailure === "ENOENT"
          ? "there is no such program"
          : `the system reports ${event.startFailure}`;
      throw new InputError(
        `${quote(this.command[0])} cannot be started: ${why}. After --, give the program and each argument as a word of its own.`,
      );
    }
    if (!event && this.startUp === undefined) await this.refuseUnflushed(solver);
    this.kill();
    this.running = undefined;
    const output = solver.takeOutput();
    if (!event)
      return { kind: "timeout", error: `there was no reply in ${seconds} s`, output, fatal: true };
    // One that answers a single model and then ends in good order has not failed on this one.
    if (!fresh && event.ended.endsWith("code 0")) return this.ask(model, seconds);
    const last = output?.split("\n").at(-1)?.slice(0, 200);
    return {
      kind: "crash",
      error: last ? `${event.ended}, after printing: ${last}` : event.ended,
      output,
      fatal: true,
    };
  }

  async close(): Promise<void> {
    this.running?.closeInput();
    await this.running?.next(GRACE / 4);
    this.kill();
  }
}

/** Runs `work` with the command as a solver. However this program ends, the command ends with it. */
export async function withCommand<T>(
  command: readonly string[],
  work: (ask: Ask) => Promise<T>,
): Promise<T> {
  const solver = new CommandSolver(command);
  const onSignal = (signal: NodeJS.Signals): void => {
    solver.kill();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  process.once("exit", solver.kill);
  try {
    return await work((model, seconds) => solver.ask(model, seconds));
  } finally {
    await solver.close();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off("exit", solver.kill);
  }
}
