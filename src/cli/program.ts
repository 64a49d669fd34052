/** The program, and its list of commands. Each loads only the modules that it needs. */
import { Command, Option } from "commander";
import { printable } from "../common/text.js";
import { print, printError } from "../node/output.js";
import { give } from "./answer.js";
import { APPROXIMATE } from "./commands/approximate.js";
import { AUDIT } from "./commands/audit.js";
import { CHECK } from "./commands/check.js";
import { CONVERT } from "./commands/convert.js";
import { DISCOUNTS } from "./commands/discounts.js";
import { EVALUATE } from "./commands/evaluate.js";
import { PAPER } from "./commands/paper.js";
import { RECHECK } from "./commands/recheck.js";
import { SOLVE } from "./commands/solve.js";
import { TRACE } from "./commands/trace.js";
import { VERIFY } from "./commands/verify.js";
import type { Definition, Flag } from "./flags.js";

const HELP_WIDTH = 100;
const EXIT_CODES = `
Exit codes:
  0   the model was solved, or the claim passes
  1   the claim fails
  2   the input or the flags cannot be used
  3   there is no verdict, or a limit was reached
  70  a bug in exact-mdp, which we ask you to report`;

/** The end of a help page: examples, and the exit codes. */
function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}${EXIT_CODES}`;
}

function optionOf(spelling: string, flag: Flag): Option {
  const option = new Option(spelling, flag.help).conflicts(flag.conflicts ?? []);
  if (flag.choices) option.choices(flag.choices);
  if (flag.parse) option.argParser<unknown>(flag.parse);
  return option.makeOptionMandatory(flag.mandatory ?? false);
}

function define(program: Command, definition: Definition): void {
  const { name, summary, usage, words = {}, flags, run } = definition;
  const command = program.command(name).description(summary);
  if (usage) command.usage(usage);
  for (const [word, help] of Object.entries(words)) command.argument(word, help);
  for (const [heading, table] of Object.entries(flags)) {
    command.optionsGroup(heading);
    for (const [spelling, flag] of Object.entries(table))
      command.addOption(optionOf(spelling, typeof flag === "string" ? { help: flag } : flag));
  }
  command.addHelpText("after", examples(...definition.examples));
  command.action(async (...given) => give(await run(...(given as never[])), command.opts()));
}

/** The parser of the command line. It throws where it would exit. */
export function buildProgram(version: string): Command {
  const program = new Command("exact-mdp")
    .description("Solve Markov decision processes exactly, and verify other solvers' answers.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      // Commander's own would touch process.stdout and process.stderr, which makes pipes non-blocking.
      getOutHelpWidth: () => HELP_WIDTH,
      getErrHelpWidth: () => HELP_WIDTH,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
      outputError: (text, write) =>
        write(
          text
            .split("\n")
            .map(printable)
            .join("\n")
            .replace(/^error/, "exact-mdp"),
        ),
    })
    .addHelpText(
      "after",
      examples(
        "exact-mdp solve model.json",
        "exact-mdp verify model.npz answer.npz",
        "exact-mdp audit -- python my_solver.py",
        "exact-mdp solve --help",
      ),
    );
  for (const each of [
    SOLVE,
    APPROXIMATE,
    VERIFY,
    EVALUATE,
    AUDIT,
    DISCOUNTS,
    TRACE,
    CHECK,
    RECHECK,
    CONVERT,
    PAPER,
  ])
    define(program, each);
  return program;
}
