import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { COMMON, type Definition } from "../flags.js";

/** Enough of Example 1 to show the pattern, while its fractions are still short. */
const EXAMPLE_ITERATIONS = 6;

async function runPaper(flags: { discount?: string; symbolic?: boolean }): Promise<Answer> {
  const { paperExamples, symbolicExamples } = await import("../../paper-api/examples.js");
  if (flags.symbolic) {
    const { symbolicJson, symbolicText } = await import("../../report/text/symbolic.js");
    const examples = symbolicExamples(EXAMPLE_ITERATIONS);
    return {
      json: () => jsonDocument({ ...symbolicJson(examples), notes: [] }),
      text: async () => symbolicText(examples),
    };
  }
  const examples = paperExamples(flags.discount ?? "9/10", EXAMPLE_ITERATIONS);
  return {
    json: () => jsonDocument({ ...examples, notes: [] }),
    text: async () => (await import("../../report/text/paper.js")).paperText(examples),
  };
}

/** The command `paper`. */
export const PAPER: Definition = {
  name: "paper",
  summary: "print the paper's Examples 1 and 2 beside their closed forms",
  examples: ["exact-mdp paper --discount 99/100", "exact-mdp paper --symbolic"],
  flags: {
    "Options:": {
      ...COMMON,
      "--discount <number>":
        "any fraction or decimal from 0 up to, but not including, 1 (default: 9/10)",
      "--symbolic": { help: "derive them as formulas, for every discount", conflicts: "discount" },
    },
  },
  run: runPaper,
};
