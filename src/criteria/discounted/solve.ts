/** The discounted criterion: the paper's algorithm where that is quick, and else the accelerated route. */
import { counted } from "../../common/text.js";
import type { Model } from "../../model/model.js";
import { solveAccelerated } from "../../numeric/accelerated.js";
import { primalDualBudget, primalDualIsQuick } from "../../numeric/effort.js";
import { arithmeticOf } from "../../paper-api/arithmetic.js";
import { improvementsOf } from "../../paper-api/policy-iteration.js";
import { startOf } from "../../paper-api/start.js";
import { iterate } from "../../paper/3.3-algorithm.js";
import { countOutcomes, noOutcomes } from "../../paper/3.3-step.js";
import type { MethodOptions, Optimum } from "../criterion.js";

/** The signs of the slacks are left to the certificate. */
type Found = Omit<Optimum, "signs">;

/** Gives up, and returns nothing, after `budget` iterations. */
function byPrimalDual(model: Model, options: MethodOptions, budget: number): Found | undefined {
  const chosen = arithmeticOf(model, options);
  const lemmas = noOutcomes();
  const run = iterate(chosen.arithmetic, startOf(chosen), options);
  for (let iterations = 0; ; iterations++) {
    const { done, value } = run.next();
    if (done)
      return { values: value.map(chosen.toRatio), method: "primal-dual", iterations, lemmas };
    if (iterations === budget) return undefined;
    countOutcomes(lemmas, value);
  }
}

/** Its iterations are the steps that improved the policy. */
function byPolicyIteration(model: Model, options: MethodOptions): Found {
  const chosen = arithmeticOf(model, options);
  const run = improvementsOf(chosen, options);
  for (let iterations = 0; ; iterations++) {
    const { done, value } = run.next();
    if (done) return { values: value.map(chosen.toRatio), method: "policy-iteration", iterations };
  }
}

/** The optimum of a discounted model, in costs. */
export function solveDiscounted(model: Model, options: MethodOptions): Found {
  const { table } = model;
  const method = options.method ?? "auto";
  if (method === "policy-iteration") return byPolicyIteration(model, options);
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
