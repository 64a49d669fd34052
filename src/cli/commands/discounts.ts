import { WORK_OPTIONS } from "../../common/work.js";
import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { LONG_WORK, MODEL, READING, type Definition } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, type Flags, type Input } from "./load.js";

/** What `discounts` answers. The Python package calls this too. */
export async function runDiscounts(model: Input, flags: Flags): Promise<Answer> {
  // Under the average criterion too, a model needs no discount.
  const mdp = loadModel(model, { ...flags, average: true });
  const { solveAllDiscounts } = await import("../../solve/all-discounts/solve.js");
  const result = withProgress(flags, WORK_OPTIONS, (options) => solveAllDiscounts(mdp, options));
  return {
    json: () => jsonDocument(result),
    text: async () => (await import("../../report/text/discounts.js")).discountsText(mdp, result),
    page: async () => (await import("../../report/html/discounts.js")).discountsPage(mdp, result),
  };
}

/** The command `discounts`. */
export const DISCOUNTS: Definition = {
  name: "discounts",
  summary: "solve for every discount at once, as formulas in γ",
  examples: [
    "exact-mdp discounts model.json",
    "exact-mdp discounts model.json --html discounts.html",
  ],
  words: MODEL,
  flags: { ...READING, "Options:": LONG_WORK },
  run: runDiscounts,
};
