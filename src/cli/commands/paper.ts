import { Option, type Command } from "commander";
import { print } from "../../node/output.js";
import { jsonDocument } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { exitingWith, subcommand, withCommon } from "../flags.js";

/** Enough of Example 1 to show the pattern, while its fractions are still short. */
const EXAMPLE_ITERATIONS = 6;

async function runPaper(flags: {
  readonly discount: string;
  readonly symbolic?: boolean;
  readonly json?: boolean;
}): Promise<number> {
  const { paperExamples, symbolicExamples } =
    await import("../../criteria/discounted/paper/examples.js");
  if (flags.symbolic) {
    const { symbolicJson, symbolicText } = await import("../../report/text/symbolic.js");
    const examples = symbolicExamples(EXAMPLE_ITERATIONS);
    print(
      flags.json ? jsonDocument({ ...symbolicJson(examples), notes: [] }) : symbolicText(examples),
    );
    return EXIT.pass;
  }
  const examples = paperExamples(flags.discount, EXAMPLE_ITERATIONS);
  if (flags.json) print(jsonDocument({ ...examples, notes: [] }));
  else print((await import("../../report/text/paper.js")).paperText(examples));
  return EXIT.pass;
}

/** Adds the `paper` command. */
export function definePaper(program: Command): void {
  const command = subcommand(
    program,
    "paper",
    "print the paper's Examples 1 and 2 beside their closed forms",
    "exact-mdp paper --discount 99/100",
    "exact-mdp paper --symbolic",
  );
  withCommon(command)
    .option(
      "--discount <number>",
      "any fraction or decimal from 0 up to, but not including, 1",
      "9/10",
    )
    .addOption(
      new Option("--symbolic", "derive them as formulas, for every discount").conflicts("discount"),
    )
    .action(exitingWith(runPaper));
}
