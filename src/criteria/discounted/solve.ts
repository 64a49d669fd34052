/** The discounted criterion: the paper's algorithm where that is quick, and else the accelerated route. */
import { counted } from "../../common/text.js";
import type { WorkOptions } from "../../common/work.js";
import type { Model } from "../../model/model.js";
import { iterate } from "../../paper/algorithm.js";
import { countOutcomes, noOutcomes } from "../../paper/step.js";
import { primalDualBudget, primalDualIsQuick } from "../../numeric/effort.js";
import type { Optimum, SolveMethod } from "../criterion.js";
import { solveAccelerated } from "../../numeric/accelerated.js";
import { arithmeticOf, startOf, type ArithmeticOptions } from "./paper/arithmetic.js";

type Options = WorkOptions & ArithmeticOptions;

/** Gives up, and returns nothing, after `budget` iterations. */
function byPrimalDual(model: Model, options: Options, budget: number): Optimum | undefined {
  const chosen = arithmeticOf(model, options);
  const { arithmetic } = chosen;
  const lemmas = noOutcomes();
  const run = iterate(arithmetic, startOf(chosen), options);
  for (let iterations = 0; ; iterations++) {
    const { done, value } = run.next();
    if (done) {
      const signs = Int8Array.from(arithmetic.pairs, arithmetic.slackSigns(value));
      return {
        values: value.map(chosen.toRatio),
        signs,
        method: "primal-dual",
        iterations,
        lemmas,
      };
    }
    if (iterations === budget) return undefined;
    countOutcomes(lemmas, value.lemmas);
  }
}

/** The optimum of a discounted model, in costs. */
export function solveDiscounted(
  model: Model,
  method: SolveMethod | "auto",
  options: Options,
): Optimum {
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
