/**
 * The process behind the Python package. It answers one message after another, with the command's
 * own code. Its one argument is the process id of the Python that started it.
 */
import { Worker } from "node:worker_threads";
import type { Command } from "commander";
import { replyOf, timedOut, type Ask, type Reply } from "../audit/protocol.js";
import type { Answer } from "../cli/answer.js";
import { runAuditOn } from "../cli/commands/audit.js";
import { runCheck } from "../cli/commands/check.js";
import { runDiscounts } from "../cli/commands/discounts.js";
import { runEvaluate } from "../cli/commands/evaluate.js";
import { loadModel, type Input } from "../cli/commands/load.js";
import { runSolve } from "../cli/commands/solve.js";
import { runVerify } from "../cli/commands/verify.js";
import { tuneForShortRun } from "../cli/engine.js";
import { EXIT, explainFailure } from "../cli/exit.js";
import { buildProgram } from "../cli/program.js";
import { modelOf } from "../model/mdp.js";
import { isTerminal } from "../model/table.js";
import { writeWhole } from "../node/output.js";
import { inputsOf } from "./inputs.js";
import { asKeyword, flagsOf } from "./keywords.js";
import { plainData, receive, reply, type Message } from "./messages.js";

/** The build puts the package's version here. */
declare const PACKAGE_VERSION: string;

/** Node is slow to give memory back, so a worker that has grown past this asks to be replaced. */
const RETIRING_BYTES = 2 ** 29;
const LARGE_MESSAGE_BYTES = 2 ** 22;

type Keywords = Record<string, unknown>;

interface Request {
  readonly command: string;
  /** The Python function that was called, where its name is not the command's. */
  readonly caller?: string;
  readonly options: object;
  /** Options that follow from the model's library, or were given to `explore`. They yield to the caller's own. */
  readonly implied?: object;
  /** In place of the command's own work: only read the model, to check it or to list its states. */
  readonly task?: "check" | "states";
  /** Python's working folder, which may have changed since the worker started. */
  readonly folder?: string;
  readonly page: boolean;
}

/** A long solve reads no input, so it is a second thread that notices when Python has gone. */
function endWithParent(pid: number): void {
  const watch = `
    const { ppid } = process;
    setInterval(() => {
      try {
        if (process.ppid === ppid) return process.kill(${pid}, 0);
      } catch {}
      process.kill(process.pid, "SIGKILL");
    }, 250);`;
  new Worker(watch, { eval: true, stdout: true, stderr: true, execArgv: [] }).unref();
}

/** Under audit, each model goes to Python as a reply, and the next message is the solver's answer. */
const askPython: Ask = async (model, seconds) => {
  reply({ model, seconds });
  const { body, data } = receive();
  const { answer, late, other } = body as { answer?: unknown; late?: true; other?: Reply };
  return late ? timedOut(seconds) : (other ?? replyOf(plainData(data(answer)), model));
};

/** The commands' own functions. An input that the command takes as a flag is passed as one. */
const RUNS: Record<string, (inputs: Record<string, Input>, flags: object) => Promise<Answer>> = {
  solve: ({ model, ...rest }, flags) => runSolve(model, { ...flags, ...rest }),
  evaluate: ({ model, claim, ...rest }, flags) => runEvaluate(model, claim, { ...flags, ...rest }),
  verify: ({ model, claim, ...rest }, flags) => runVerify(model, claim, { ...flags, ...rest }),
  discounts: ({ model, ...rest }, flags) => runDiscounts(model, { ...flags, ...rest }),
  check: ({ model, trace, ...rest }, flags) => runCheck(model, trace, { ...flags, ...rest }),
  audit: (_, flags) => runAuditOn(askPython, flags),
};

/** `explore` checks its model at once, although the discount and the objective may come later. */
function checkModel({ model, ...rest }: Record<string, Input>, flags: Keywords): void {
  loadModel(model, { discount: 1, maximize: true, ...flags, ...rest });
}

/** Python calls a policy that is a function on each of these states. */
function statesOf({ model, ...rest }: Record<string, Input>, flags: Keywords): object {
  const { states, table } = modelOf(loadModel(model, { ...flags, ...rest }));
  return { states, hasActions: states.map((_, state) => !isTerminal(table, state)) };
}

async function serve(command: Command, message: Message): Promise<void> {
  const { folder, options, implied, page, task, caller } = message.body as Request;
  if (folder !== undefined) process.chdir(folder);
  const keywords = (given?: object): Keywords => plainData(message.data(given)) as Keywords;
  const flags = flagsOf(command, keywords(options), keywords(implied), caller);
  const inputs = inputsOf(message);
  if (task) {
    const read = task === "states" ? statesOf(inputs, flags) : checkModel(inputs, flags);
    return reply({ retire: false }, [JSON.stringify(read ?? null)]);
  }
  const answer = await RUNS[command.name()](inputs, flags);
  const html = page || flags.html !== undefined ? await answer.page?.() : undefined;
  if (typeof flags.html === "string") writeWhole(flags.html, html as string);
  const fields = { text: [...(await answer.text())].join(""), page: page ? html : undefined };
  reply({ ...fields, retire: process.memoryUsage.rss() > RETIRING_BYTES }, answer.json());
}

async function main(): Promise<never> {
  endWithParent(Number(process.argv[2]));
  const { commands } = buildProgram(PACKAGE_VERSION);
  for (let first = true; ; first = false) {
    const message = receive();
    // Most test suites make short calls. A large one needs the whole compiler from its start.
    if (first && message.bytes < LARGE_MESSAGE_BYTES) tuneForShortRun();
    const name = (message.body as Request).command;
    const command = commands.find((each) => each.name() === name) as Command;
    await serve(command, message).catch((error: unknown) => {
      const { code, text } = explainFailure(error, [], asKeyword);
      const said =
        code === EXIT.bug
          ? `a self-check failed, and no answer was given. This is a bug in exact-mdp. Please report it with the arguments of this call.\n${(error as Error).stack}`
          : text;
      const retire = code !== EXIT.badInput || process.memoryUsage.rss() > RETIRING_BYTES;
      reply({ exit: code, error: said, retire });
    });
  }
}

void main();
