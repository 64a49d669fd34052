/** A solver that is a command. It is kept running, and started again when it ends or hangs. */
import {
  replyOf,
  STRAY_LINE,
  timedOut,
  type Ask,
  type AuditModel,
  type Reply,
} from "../audit/protocol.js";
import { InputError, tried } from "../common/errors.js";
import { quote } from "../common/text.js";
import { parseJson } from "../formats/json.js";
import { SolverProcess, type Ending } from "./solver-process.js";
import { codeOf } from "./system.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The seconds that a process is given to print, or to end by itself, once its input is closed. */
const GRACE = 1;
/** The first reply may take this many times the timeout, since libraries load and compile then. */
const FIRST_REPLY = 3;

function replyIn(line: string, model: AuditModel): Reply {
  const reply = tried(() => replyOf(parseJson(line), model));
  if (!(reply instanceof InputError)) return reply;
  const error = `the line ${quote(line.trim())} begins with {, so it was taken as the reply, and it is not JSON: ${reply.message} ${STRAY_LINE}`;
  return { kind: "crash", error, fatal: true };
}

class CommandSolver {
  private running?: SolverProcess;
  /** The seconds that each start is allowed besides its timeout, which are known after the first reply. */
  private startUp?: number;

  constructor(private readonly command: readonly string[]) {}

  readonly stop = (): void => {
    this.running?.abandon();
    this.running = undefined;
  };

  private cannotStart(code: string): InputError {
    const why = code === "ENOENT" ? "there is no such program" : `the system reports ${code}`;
    return new InputError(
      // eslint-disable-next-line no-restricted-syntax -- The two dashes are no option.
      `${quote(this.command[0])} cannot be started: ${why}. After --, give the program and each argument as a word of its own.`,
    );
  }

  /** Node throws some failures to start at once, and reports the others as the process's end. */
  private start(): SolverProcess {
    try {
      return new SolverProcess(this.command);
    } catch (error) {
      throw this.cannotStart(codeOf(error) ?? "an error");
    }
  }

  /** Closing its input shows whether a silent solver was still at work, or idle, or holding its reply back. */
  private async afterSilence(solver: SolverProcess, seconds: number): Promise<Reply> {
    const unended = solver.isMidReply;
    const neverReplied = this.startUp === undefined;
    solver.closeInput();
    const event = await solver.next(neverReplied ? GRACE : GRACE / 2);
    if (event && "line" in event && neverReplied) {
      throw new InputError(
        unended
          ? "the solver's reply does not end its line. Print a newline after it, and flush."
          : "the solver replied only once its input was closed, so it seems not to flush its output, or to read all " +
              "of its input first. Answer each line as it comes, and flush: in Python, print(..., flush=True).",
      );
    }
    const late = { ...timedOut(seconds), output: solver.takeOutput(), fatal: true };
    if (!event || "line" in event) return late;
    const error =
      `${late.error}, yet the solver was not at work: once its input was closed, ${event.ended}. ` +
      "If it runs another program, that one may have crashed.";
    return { ...late, kind: "crash", error };
  }

  private afterEnd(solver: SolverProcess, { ended, startFailure }: Ending): Reply {
    if (startFailure) throw this.cannotStart(startFailure);
    const output = solver.takeOutput();
    const last = output?.split("\n").at(-1)?.slice(0, 200);
    const error = last ? `${ended}, after printing: ${last}` : ended;
    return { kind: "crash", error, output, fatal: true };
  }

  async ask(model: AuditModel, seconds: number): Promise<Reply> {
    if (this.running?.hasEnded) this.stop();
    const fresh = !this.running;
    const solver = (this.running ??= this.start());
    const start = performance.now();
    solver.takeOutput();
    solver.send(`${JSON.stringify(model)}\n`);
    const startUp = fresh ? (this.startUp ?? (FIRST_REPLY - 1) * seconds) : 0;
    const event = await solver.next(seconds + startUp);
    let reply: Reply;
    if (!event) reply = await this.afterSilence(solver, seconds);
    else if ("line" in event) {
      this.startUp ??= (2 * (performance.now() - start)) / 1000;
      reply = { ...replyIn(event.line, model), output: solver.takeOutput() } as Reply;
    }
    // One that answered the last model and then ended in good order has not failed on this one.
    else if (!fresh && event.exitCode === 0) return this.ask(model, seconds);
    else reply = this.afterEnd(solver, event);
    if ("fatal" in reply) this.stop();
    return reply;
  }

  async close(): Promise<void> {
    this.running?.closeInput();
    await this.running?.next(GRACE / 4);
    this.stop();
  }
}

/** Runs `work` with the command as a solver. However this program ends, the command ends with it. */
export async function withCommand<T>(
  command: readonly string[],
  work: (ask: Ask) => Promise<T>,
): Promise<T> {
  const solver = new CommandSolver(command);
  const onSignal = (signal: NodeJS.Signals): void => {
    solver.stop();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  process.once("exit", solver.stop);
  try {
    return await work(Object.assign(solver.ask.bind(solver), { restart: solver.stop }));
  } finally {
    await solver.close();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off("exit", solver.stop);
  }
}
