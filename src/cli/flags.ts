/** How a command is defined, and the flags that several commands share. */
import { InvalidArgumentError } from "commander";
import { FORMATS } from "../formats/parse-model.js";
import { MODEL_CHOICES } from "../model/options.js";
import type { Answer } from "./answer.js";

/** A flag's help, with how its value is read if that is not as plain text. */
export interface Flag {
  readonly help: string;
  readonly choices?: readonly string[];
  parse?(text: string, earlier: unknown): unknown;
  /** The flag that cannot be given with this one. */
  readonly conflicts?: string;
  readonly mandatory?: boolean;
}

/** Flags by their spelling, such as "--discount <number>". Most need only their help. */
export type FlagTable = Readonly<Record<string, string | Flag>>;

/** A command, as program.ts adds it. */
export interface Definition {
  readonly name: string;
  readonly summary: string;
  readonly examples: readonly string[];
  readonly usage?: string;
  /** The help of each argument. */
  readonly words?: Readonly<Record<string, string>>;
  /** The flags under each heading of the help. */
  readonly flags: Readonly<Record<string, FlagTable>>;
  /** It is given the arguments, and then the flags. */
  run(...words: never[]): Promise<Answer>;
}

/** A flag whose value is a count. */
export function count(help: string): Flag {
  const parse = (text: string): number => {
    if (/^\d+$/.test(text)) return Number(text);
    throw new InvalidArgumentError("Give a whole number.");
  };
  return { help, parse };
}

/** A flag that may be repeated. */
export function repeated(help: string): Flag {
  return { help, parse: (text, earlier: readonly string[] = []) => [...earlier, text] };
}

/** The flags of every command. */
export const COMMON: FlagTable = {
  "--strict": "stop with an error where a file would be read with an assumption",
  "--json": "print the result as JSON, with every exact number in full",
};

/** Those of a command whose report can be a page. */
export const PAGED: FlagTable = {
  ...COMMON,
  "--html <file>": "also write the report as a web page that needs no network",
};

/** Those of a command that may also work for long. */
export const LONG_WORK: FlagTable = {
  ...PAGED,
  "--max-iterations <count>": count("give up after this many iterations, with exit code 3"),
};

/** The flag that says whether positions count from 0 or from 1. */
export const INDEX_BASE: FlagTable = {
  "--index-base <0|1>": {
    help: "whether states and actions are numbered from 0, or from 1 as in R",
    parse(text) {
      if (text === "0" || text === "1") return Number(text);
      throw new InvalidArgumentError("Give 0 or 1.");
    },
  },
};

/** The argument that names a model. */
export const MODEL = {
  "<model>": "a JSON, CSV, .npz, .mdp, .pomdp, DRN or .tra file, or - for standard input",
};

/** Left bare, the flag takes the next flag or file as its value, and that then seems to be missing. */
function rewardName(text: string): string {
  if (!/^--|\.(json|csv|tsv|txt|np[yz]|drn|tra|[st]rew|(po)?mdp|gz)$/i.test(text)) return text;
  throw new InvalidArgumentError(
    "Give the name of one of the reward models in a DRN or .tra file. A file of rewards is given with --payoffs, and --maximize says that the payoffs are rewards.",
  );
}

/** The flags that say how the model is read. */
export const READING: Definition["flags"] = {
  "Reading the model:": {
    "--discount <number>": "supply or override the discount, such as 0.95, 19/20 or 1",
    "--minimize": { help: "treat the payoffs as costs, and minimise them", conflicts: "maximize" },
    "--maximize": "treat the payoffs as rewards, and maximise them",
    "--format <format>": {
      help: "the format, if it cannot be told from the file",
      choices: FORMATS,
    },
    "--layout <layout>": {
      help: "the order of the axes in an array of transitions",
      choices: MODEL_CHOICES.layout,
    },
    "--payoffs <file>": "rewards or costs in a second file: by state, by pair or by outcome",
    "--columns <a,b,…>":
      "what each column of a CSV is: state, action, next, probability, reward, cost, done, or - to skip",
    "--normalize": "the rows are counts or percentages: divide each by its sum",
    "--empty-rows <meaning>": {
      help: "what a row of zero probabilities means",
      choices: MODEL_CHOICES.emptyRows,
    },
    "--terminals <payoff>": {
      help: "whether a listed terminal state pays once, or nothing",
      choices: MODEL_CHOICES.terminals,
    },
    "--action-names <a,b,…>": "name the model's actions in order, such as ←,↓,→,↑",
    ...INDEX_BASE,
    "--numbers <reading>": {
      help: "whether 0.1 means one tenth, or the double nearest to it",
      choices: MODEL_CHOICES.numbers,
    },
    "--row-tolerance <number>":
      "how far from 1 a row of probabilities may sum, and be repaired (default: 1e-5)",
    "--reward <name>": {
      help: "which rewards to use, if a DRN or .tra file has several",
      parse: rewardName,
    },
    "--encoding <name>": "the text's encoding, unless it is UTF-8, UTF-16 or windows-1252",
  },
};

/** The flags that choose a criterion. */
export const CRITERION: Definition["flags"] = {
  "What is optimised, in place of the discounted total:": {
    "--average": { help: "the average payoff of a step, in the long run", conflicts: "horizon" },
    "--horizon <stages>": count("the total payoff of this many steps, or with --reach a deadline"),
    "--terminal-values <file>": "what each state is worth when the horizon ends",
    "--reach <target>":
      "the probability of reaching the target: a label of the model, or states with commas between them",
    "--avoid <states>": "with --reach, count only the paths that avoid these states",
    "--until <target>": "the expected total payoff until the target is reached",
    "--steps": "with --until, count the steps in place of the payoffs",
  },
};

/** The flags that ask a question only from where the process begins. */
export const START: Definition["flags"] = {
  "Asking only from where the process begins:": {
    "--from <state>": repeated("begin in this state, or in any of several if it is repeated"),
    "--from-start": "begin at the start that the model's file gives",
  },
};

/** The flag that says which index of a table is the stage. */
export const STAGE_AXIS: FlagTable = {
  "--stage-axis <axis>": {
    help: "under a horizon, which axis of a table counts the stages",
    choices: ["first", "last"],
  },
};

/** The flag that chooses how the paper's algorithm computes. */
export const ARITHMETIC: FlagTable = {
  "--arithmetic <arithmetic>": {
    help: "how the paper's algorithm computes: plain is fractions and Gaussian elimination, and auto uses it on small models",
    choices: ["auto", "plain", "fast"],
  },
};

/** The flags that say what passes. */
export const TOLERANCES: FlagTable = {
  "--tolerance <number>": "the error allowed in each state (default: 1e-6)",
  "--relative-tolerance <number>": "also allow this share of the optimal value (default: 0)",
  "--policy-tolerance <number>":
    "how much less than the optimum the policy may earn from each state (default: --tolerance)",
  "--judge <parts>": "judge only these parts: values, policy, or values,policy",
};

/** The flag of `solve` and `evaluate` that adds where the policy spends its time. */
export const OCCUPANCY: FlagTable = {
  "--occupancy":
    "add each state's expected discounted visits, or with --average its long-run share of time",
};

/** The flag of a command whose page can draw the states as a grid. */
export const GRID: FlagTable = {
  "--grid <ROWSxCOLUMNS>": {
    help: "on the page, draw the states as a grid, row by row",
    parse(text) {
      const sides = /^([1-9]\d*)[x×]([1-9]\d*)$/i.exec(text.trim());
      if (sides) return { rows: Number(sides[1]), columns: Number(sides[2]) };
      throw new InvalidArgumentError("Give the rows and the columns, such as 4x12.");
    },
  },
};
