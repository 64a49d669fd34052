import type { Command } from "commander";
import { print, writeWhole } from "../../node/output.js";
import { jsonDocument } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { exitingWith, subcommand, withLongWork } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, pick, type Flags } from "./load.js";

async function runDiscounts(path: string, flags: Flags): Promise<number> {
  // Under the average criterion too, a model needs no discount.
  const mdp = loadModel(path, { ...flags, average: true });
  const { solveAllDiscounts } = await import("../../solve/all-discounts/solve.js");
  const result = withProgress((onProgress) =>
    solveAllDiscounts(mdp, { ...pick(flags, "maxIterations"), onProgress }),
  );
  if (flags.html !== undefined) {
    const { discountsPage } = await import("../../report/html/discounts.js");
    writeWhole(flags.html, discountsPage(mdp, result));
  }
  if (flags.json) print(jsonDocument(result));
  else print((await import("../../report/text/discounts.js")).discountsText(mdp, result));
  return EXIT.pass;
}

/** Adds the command `discounts`. */
export function defineDiscounts(program: Command): void {
  const command = subcommand(
    program,
    "discounts",
    "solve for every discount at once, as formulas in γ",
    "exact-mdp discounts model.json",
    "exact-mdp discounts model.json --html discounts.html",
  );
  withLongWork(command).action(exitingWith(runDiscounts));
}
