import type Fraction from "fraction.js";
import { checkSolution } from "../certificate/check-solution.js";
import type { Note } from "../common/data.js";
import { oneOf } from "../common/errors.js";
import { requireOptions, WORK_OPTIONS, type WorkOptions } from "../common/work.js";
import { fractions } from "../exact/fraction.js";
import type { Ratio } from "../exact/ratio.js";
import { entries } from "../exact/vector.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, signed, type Model } from "../model/model.js";
import { pairsOf } from "../model/table.js";
import { iterate } from "../paper/algorithm/algorithm.js";
import { LEMMAS, type LemmaOutcome, type LemmaOutcomes } from "../paper/algorithm/step.js";
import { programOf } from "../paper/program.js";
import { startingPoint } from "../paper/start.js";
import { solveAccelerated } from "./discounted/accelerated.js";
import { primalDualIsQuick } from "./effort.js";

export type SolveMethod = "primal-dual" | "accelerated";

export interface SolveOptions extends WorkOptions {
  /** "auto", the default, is primal-dual for small models and accelerated for the rest. */
  readonly method?: SolveMethod | "auto";
}

/** How many iterations gave each outcome, for each of Lemmas 2 to 6. */
export type LemmaCounts = Record<keyof LemmaOutcomes, Record<LemmaOutcome, number>>;

export interface Solution {
  readonly states: readonly Label[];
  /** The optimal values, in the model's own sign. */
  readonly values: Fraction[];
  /** The first optimal action of each state, or null in a terminal state. */
  readonly policy: (Label | null)[];
  readonly optimalActions: Label[][];
  readonly method: SolveMethod;
  /** Primal-dual iterations, or exact evaluations of a policy. */
  readonly iterations: number;
  /** For the primal-dual method only. */
  readonly lemmas?: LemmaCounts;
  readonly notes: readonly Note[];
}

interface Found {
  readonly values: readonly Ratio[];
  readonly tight: readonly boolean[];
  readonly work: Pick<Solution, "method" | "iterations" | "lemmas">;
}

export function countOutcomes(outcomes: readonly LemmaOutcomes[]): LemmaCounts {
  const counts = LEMMAS.map((lemma) => {
    const holds = outcomes.filter((step) => step[lemma] === "holds").length;
    return [lemma, { holds, degenerate: outcomes.length - holds }];
  });
  return Object.fromEntries(counts) as LemmaCounts;
}

function byPrimalDual(model: Model, options: WorkOptions): Found {
  const program = programOf(model);
  const outcomes: LemmaOutcomes[] = [];
  let v = startingPoint(program);
  for (const step of iterate(program, v, options)) {
    outcomes.push(step.lemmas);
    v = step.nextV;
  }
  return {
    values: entries(v),
    tight: program.slacks(v).map((slack) => slack === 0n),
    work: { method: "primal-dual", iterations: outcomes.length, lemmas: countOutcomes(outcomes) },
  };
}

function byAcceleration({ table }: Model, options: WorkOptions): Found {
  const { values, signs, iterations } = solveAccelerated(table, options);
  const tight = Array.from(signs, (sign) => sign === 0);
  return { values, tight, work: { method: "accelerated", iterations } };
}

/** The exact optimal values and actions. The result has passed `checkSolution`. */
export function solve(mdp: Mdp, options: SolveOptions = {}): Solution {
  requireOptions(options, ["method", ...WORK_OPTIONS]);
  const model = modelOf(mdp);
  const method = oneOf("method", options.method ?? "auto", ["auto", "primal-dual", "accelerated"]);
  const usePaper = method === "auto" ? primalDualIsQuick(model.table) : method === "primal-dual";
  const { values, tight, work } = (usePaper ? byPrimalDual : byAcceleration)(model, options);

  options.onProgress?.({ phase: "reducing and checking the fractions", done: 0, total: 1 });
  const optimalActions = values.map((_, state) =>
    pairsOf(model.table, state).flatMap((a) => (tight[a] ? (actionLabel(model, a) ?? []) : [])),
  );
  const solution: Solution = {
    states: mdp.states,
    values: fractions(values.map((value) => signed(model, value))),
    policy: optimalActions.map((actions) => actions[0] ?? null),
    optimalActions,
    ...work,
    notes: mdp.notes,
  };
  const check = checkSolution(mdp, solution);
  if (!check.valid) throw new Error(`the solution failed its own check: ${check.message}`);
  return solution;
}
