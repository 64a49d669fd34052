/** The flags and help that several commands share. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { FORMATS } from "../formats/parse-model.js";
import { LAYOUTS } from "../model/options.js";

const EXIT_CODES = `
Exit codes:
  0   the model was solved, or the claim passes
  1   the claim fails
  2   the input or the flags cannot be used
  3   there is no verdict, or a limit was reached
  70  a bug in exact-mdp, which we ask you to report`;

/** A flag that takes one of a few words. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** Reads a flag's value as a count. */
export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

/** The end of a help page: examples, and the exit codes. */
export function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}${EXIT_CODES}`;
}

/** Adds a command, with these examples in its help. */
export function subcommand(
  program: Command,
  name: string,
  description: string,
  ...lines: readonly string[]
): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText("after", examples(...lines));
}

/** The flags of every command. */
export function withCommon(command: Command): Command {
  return command
    .optionsGroup("Options:")
    .option("--strict", "stop with an error where a file would be read with an assumption")
    .option("--json", "print the result as JSON, with every exact number in full");
}

/** The flag that says whether positions count from 0 or from 1. */
export function indexBaseOption(): Option {
  return new Option(
    "--index-base <0|1>",
    "whether states and actions are numbered from 0, or from 1 as in R",
  ).argParser((text) => {
    if (text === "0" || text === "1") return Number(text);
    throw new InvalidArgumentError("Give 0 or 1.");
  });
}

/** The model argument, and the flags that say how it is read. */
export function withModel(command: Command): Command {
  return withCommon(
    command
      .argument(
        "<model>",
        "a JSON, CSV, .npz, .mdp, .pomdp, DRN or .tra file, or - for standard input",
      )
      .optionsGroup("Reading the model:")
      .option("--discount <number>", "supply or override the discount, such as 0.95, 19/20 or 1")
      .addOption(
        new Option("--minimize", "treat the payoffs as costs, and minimise them").conflicts(
          "maximize",
        ),
      )
      .option("--maximize", "treat the payoffs as rewards, and maximise them")
      .addOption(
        choice("--format <format>", "the format, if it cannot be told from the file", FORMATS),
      )
      .addOption(
        choice("--layout <layout>", "the order of the axes in an array of transitions", LAYOUTS),
      )
      .addOption(
        choice("--empty-rows <meaning>", "what a row of zero probabilities means", [
          "unavailable",
          "stop",
        ]),
      )
      .addOption(
        choice("--terminals <payoff>", "whether a listed terminal state pays once, or nothing", [
          "pay",
          "zero",
        ]),
      )
      .option("--action-names <a,b,…>", "name the model's actions in order, such as ←,↓,→,↑")
      .addOption(indexBaseOption())
      .addOption(
        choice("--numbers <reading>", "whether 0.1 means one tenth, or the double nearest to it", [
          "decimal",
          "double",
        ]),
      )
      .option(
        "--row-tolerance <number>",
        "how far from 1 a row of probabilities may sum, and be repaired (default: 1e-5)",
      )
      .option("--reward <name>", "which rewards to use, if a DRN or .tra file has several")
      .option(
        "--encoding <name>",
        "the text's encoding, unless it is UTF-8, UTF-16 or windows-1252",
      ),
  );
}

/** The flags that choose a criterion. */
export function withCriterionFlags(command: Command): Command {
  return command
    .optionsGroup("What is optimised, in place of the discounted total:")
    .addOption(
      new Option("--average", "the average payoff of a step, in the long run").conflicts("horizon"),
    )
    .option("--horizon <stages>", "the total payoff of this many steps", wholeNumber)
    .option("--terminal-values <file>", "what each state is worth when the horizon ends")
    .option(
      "--reach <target>",
      "the probability of reaching the target: a label of the model, or states with commas between them",
    )
    .option("--avoid <states>", "with --reach, count only the paths that avoid these states")
    .option("--until <target>", "the expected total payoff until the target is reached")
    .optionsGroup("Options:");
}

/** The flags that ask a question only from where the process begins. */
export function withStartFlags(command: Command): Command {
  return command
    .optionsGroup("Asking only from where the process begins:")
    .option(
      "--from <state>",
      "begin in this state, or in any of several if it is repeated",
      (state: string, earlier: readonly string[] = []) => [...earlier, state],
    )
    .option("--from-start", "begin at the start that the model's file gives")
    .optionsGroup("Options:");
}

/** The flag that says which index of a table is the stage. */
export function stageAxisOption(): Option {
  return choice("--stage-axis <axis>", "under a horizon, which axis of a table counts the stages", [
    "first",
    "last",
  ]);
}

/** The flag that asks for an HTML page. */
export function withPage(command: Command): Command {
  return command.option(
    "--html <file>",
    "also write the report as a web page that needs no network",
  );
}

/** The flags of a command that reads a model and may work on it for long. */
export function withLongWork(command: Command): Command {
  return withPage(withModel(command)).option(
    "--max-iterations <count>",
    "give up after this many iterations, with exit code 3",
    wholeNumber,
  );
}

/** The flags that say what passes. */
export function withTolerances(command: Command): Command {
  return command
    .option("--tolerance <number>", "the error allowed in each state (default: 1e-6)")
    .option(
      "--relative-tolerance <number>",
      "also allow this share of the optimal value (default: 0)",
    )
    .option(
      "--policy-tolerance <number>",
      "how much less than the optimum the policy may earn from each state (default: --tolerance)",
    )
    .option("--judge <parts>", "judge only these parts: values, policy, or values,policy");
}

/** Makes a command's action of a function that returns its exit code. */
export function exitingWith<A extends unknown[]>(
  run: (...words: A) => Promise<number>,
): (...words: A) => Promise<void> {
  return async (...words) => {
    process.exitCode = await run(...words);
  };
}
