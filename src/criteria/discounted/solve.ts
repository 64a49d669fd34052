/** The discounted criterion: the paper's algorithm where that is quick, and else the accelerated route. */
import { counted } from "../../common/text.js";
import type { WorkOptions } from "../../common/work.js";
import { entries } from "../../exact/vector.js";
import type { Model } from "../../model/model.js";
import { iterate } from "../../paper/algorithm.js";
import { countOutcomes, noOutcomes } from "../../paper/step.js";
import { programOf } from "../../paper/program.js";
import { startingPoint } from "../../paper/start.js";
import { primalDualBudget, primalDualIsQuick } from "../../numeric/effort.js";
import type { Found, SolveMethod } from "../found.js";
import { solveAccelerated } from "../../numeric/accelerated.js";

function byPrimalDual(model: Model, options: WorkOptions, budget: number): Found | undefined {
  const program = programOf(model);
  const lemmas = noOutcomes();
  let [v, iterations] = [startingPoint(program), 0];
  for (const step of iterate(program, v, options)) {
    if (++iterations > budget) return undefined;
    countOutcomes(lemmas, step.lemmas);
    v = step.nextV;
  }
  const signs = new Int8Array(model.table.pairCount).map((_, pair) => program.slacks(v).sign(pair));
  return { values: entries(v), signs, method: "primal-dual", iterations, lemmas };
}

export function solveDiscounted(
  model: Model,
  method: SolveMethod | "auto",
  options: WorkOptions,
): Found {
  const { table } = model;
  const usePaper = method === "auto" ? primalDualIsQuick(table) : method === "primal-dual";
  const budget = method === "auto" ? primalDualBudget(table) : Infinity;
  const message = `The primal-dual algorithm had not ended after ${counted(budget, "iteration")}, so the accelerated route took over.`;
  return (
    (usePaper ? byPrimalDual(model, options, budget) : undefined) ?? {
      ...solveAccelerated(table, options),
      method: "accelerated",
      notes: usePaper ? [{ code: "method-changed", message }] : [],
    }
  );
}
