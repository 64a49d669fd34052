/** The commands, their flags and their help. */
import { Command, InvalidArgumentError, Option } from "commander";
import { printable } from "../common/text.js";
import { FORMATS } from "../formats/parse-model.js";
import { print, printError } from "../node/output.js";
import { checkCommand } from "./commands/check.js";
import { convertCommand } from "./commands/convert.js";
import { paperCommand } from "./commands/paper.js";
import { solveCommand } from "./commands/solve.js";
import { traceCommand } from "./commands/trace.js";
import { verifyCommand } from "./commands/verify.js";

const EXIT_CODES = `
Exit codes:
  0 solved, or passes    1 refuted    2 bad input    3 undecided, or a limit reached    70 our bug`;

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

function count(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}${EXIT_CODES}`;
}

function withModel(command: Command): Command {
  return command
    .argument("<model>", "a JSON, CSV, .npz, .mdp, .pomdp or DRN file, or - for standard input")
    .optionsGroup("Reading the model:")
    .option("--discount <number>", "supply or override the discount, such as 0.95 or 19/20")
    .addOption(new Option("--minimize", "take the payoffs as costs").conflicts("maximize"))
    .option("--maximize", "take the payoffs as rewards")
    .addOption(choice("--format <format>", "instead of telling it from the content", FORMATS))
    .addOption(
      choice("--layout <layout>", "of an array of transitions", ["action-first", "state-first"]),
    )
    .addOption(choice("--empty-rows <meaning>", "of a row of zeros", ["unavailable", "stop"]))
    .addOption(
      choice("--numbers <reading>", "0.1 is one tenth, or its double", ["decimal", "double"]),
    )
    .option("--row-tolerance <number>", "repair rows whose sum is this near 1 (default: 1e-5)")
    .option("--reward <name>", "the reward model of a DRN file")
    .option("--encoding <name>", "of text that is not UTF-8, UTF-16 or windows-1252")
    .optionsGroup("Options:")
    .option("--json", "print one JSON document");
}

function withLongWork(command: Command): Command {
  return withModel(command)
    .option("--html <file>", "also write a self-contained page")
    .option("--max-iterations <count>", "exit with 3 rather than iterate more", count);
}

export function buildProgram(version: string, finish: (exitCode: number) => void): Command {
  const program = new Command("exact-mdp")
    .description(
      "Solve discounted Markov decision processes exactly, and verify other solvers' answers.",
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: print,
      writeErr: printError,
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
        "exact-mdp solve --help",
      ),
    );
  const command = (name: string, description: string, ...lines: readonly string[]): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText("after", examples(...lines));

  withLongWork(
    command(
      "solve",
      "find the exact optimal values and actions",
      "exact-mdp solve model.json",
      "exact-mdp solve taxi.csv --discount 0.99 --json > solution.json",
    ),
  )
    .addOption(
      choice("--method <method>", "auto goes by size", ["auto", "primal-dual", "accelerated"]),
    )
    .action((model, flags) => solveCommand(model, flags).then(finish));

  withLongWork(
    command(
      "verify",
      "judge a solver's values and policy",
      "exact-mdp verify model.npz answer.npz --tolerance 1e-9",
      "my-solver | exact-mdp verify model.json - --html verdict.html",
    ),
  )
    .argument("<claim>", "values, a policy or a Q table, as JSON, CSV, .npy or .npz")
    .option("--tolerance <number>", "the error or loss allowed in each state (default: 1e-6)")
    .option("--relative-tolerance <number>", "and this share of |optimal| besides (default: 0)")
    .addOption(
      choice("--method <method>", "auto solves exactly if that is cheap", [
        "auto",
        "exact",
        "bounds",
      ]),
    )
    .action((model, claim, flags) => verifyCommand(model, claim, flags).then(finish));

  withLongWork(
    command(
      "trace",
      "show each step of the primal-dual algorithm",
      "exact-mdp trace model.json",
      "exact-mdp trace model.json --html trace.html",
    ),
  )
    .addOption(choice("--start <start>", "zero is the paper's v = 0", ["auto", "zero"]))
    .action((model, flags) => traceCommand(model, flags).then(finish));

  withModel(
    command(
      "check",
      "check an exact solution or trace from any implementation",
      "exact-mdp check model.json solution.json",
      "exact-mdp trace model.json --json | exact-mdp check model.json -",
    ),
  )
    .argument("<result>", "JSON in the form that solve or trace prints")
    .action((model, result, flags) => checkCommand(model, result, flags).then(finish));

  withModel(
    command(
      "convert",
      "print a model as exact JSON, or as the paper's linear program",
      "exact-mdp convert tiger.pomdp --to json > tiger.json",
      "exact-mdp convert model.json --to lp > model.lp",
    ),
  )
    .addOption(choice("--to <format>", "what to print", ["json", "lp"]).makeOptionMandatory())
    .action((model, flags) => convertCommand(model, flags).then(finish));

  command(
    "paper",
    "print the paper's Examples 1 and 2 beside their closed forms",
    "exact-mdp paper --discount 99/100",
  )
    .option("--discount <number>", "any rational in [0, 1)", "9/10")
    .option("--json", "print one JSON document")
    .action((flags) => paperCommand(flags).then(finish));
  return program;
}
