/** The flags and help that several commands share. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { FORMATS } from "../formats/parse-model.js";
import { LAYOUTS } from "../model/options.js";

const EXIT_CODES = `
Exit codes:
  0 solved, or passes    1 refuted    2 bad input    3 undecided, or a limit reached    70 our bug`;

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
    .option("--strict", "refuse whatever would be assumed or ignored")
    .option("--json", "print one JSON document");
}

/** The flag that says whether positions count from 0 or from 1. */
export function indexBaseOption(): Option {
  return new Option("--index-base <0|1>", "where positions are counted from").argParser((text) => {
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
      .addOption(new Option("--minimize", "take the payoffs as costs").conflicts("maximize"))
      .option("--maximize", "take the payoffs as rewards")
      .addOption(choice("--format <format>", "instead of telling it from the content", FORMATS))
      .addOption(choice("--layout <layout>", "of an array of transitions", LAYOUTS))
      .addOption(choice("--empty-rows <meaning>", "of a row of zeros", ["unavailable", "stop"]))
      .addOption(choice("--terminals <payoff>", "of a listed terminal state", ["pay", "zero"]))
      .option("--action-names <a,b,…>", "name the model's actions in order, such as ←,↓,→,↑")
      .addOption(indexBaseOption())
      .addOption(
        choice("--numbers <reading>", "0.1 is one tenth, or its double", ["decimal", "double"]),
      )
      .option("--row-tolerance <number>", "repair rows whose sum is this near 1 (default: 1e-5)")
      .option("--reward <name>", "the reward model of a DRN or .tra file")
      .option("--encoding <name>", "of text that is not UTF-8, UTF-16 or windows-1252"),
  );
}

/** The flags that choose a criterion. */
export function withCriterionFlags(command: Command): Command {
  return command
    .optionsGroup("Other criteria:")
    .addOption(new Option("--average", "the long-run average payoff").conflicts("horizon"))
    .option("--horizon <stages>", "the total over so many stages", wholeNumber)
    .option("--terminal-values <file>", "what each state is worth when the horizon ends")
    .option("--reach <target>", "the probability of reaching a label, or states with commas")
    .option("--avoid <states>", "with --reach: without passing through these")
    .option("--until <target>", "the expected total payoff until a label, or states with commas")
    .optionsGroup("Options:");
}

/** The flags that ask a question only from where the process begins. */
export function withStartFlags(command: Command): Command {
  return command
    .optionsGroup("From a start:")
    .option(
      "--from <state>",
      "begin in this state; repeat it for several that weigh equally",
      (state: string, earlier: readonly string[] = []) => [...earlier, state],
    )
    .option("--from-start", "begin where the model says")
    .optionsGroup("Options:");
}

/** The flag that says which index of a table is the stage. */
export function stageAxisOption(): Option {
  return choice("--stage-axis <axis>", "which index of a table is the stage", ["first", "last"]);
}

/** The flag that asks for an HTML page. */
export function withPage(command: Command): Command {
  return command.option("--html <file>", "also write a self-contained page");
}

/** The flags of a command that reads a model and may work on it for long. */
export function withLongWork(command: Command): Command {
  return withPage(withModel(command)).option(
    "--max-iterations <count>",
    "exit with 3 rather than iterate more",
    wholeNumber,
  );
}

/** The flags that say what passes. */
export function withTolerances(command: Command): Command {
  return command
    .option("--tolerance <number>", "the error allowed in each state (default: 1e-6)")
    .option("--relative-tolerance <number>", "and this share of |optimal| besides (default: 0)")
    .option("--policy-tolerance <number>", "the loss allowed in each state (default: --tolerance)")
    .option("--judge <parts>", "judge only these: values, policy, or values,policy");
}

/** Makes a command's action of a function that returns its exit code. */
export function exitingWith<A extends unknown[]>(
  run: (...words: A) => Promise<number>,
): (...words: A) => Promise<void> {
  return async (...words) => {
    process.exitCode = await run(...words);
  };
}
