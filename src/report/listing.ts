/** What the reports of `solve` and `evaluate` say, before it is laid out as text or as a page. */
import type Fraction from "fraction.js";
import { range } from "../common/data.js";
import type { Note } from "../common/notes.js";
import { counted, someOf } from "../common/text.js";
import { criterionOf, occupancyOf, problemOf, termsOf } from "../criteria/index.js";
import type { CriterionOptions, StartOptions } from "../criteria/options.js";
import type { Label } from "../model/labels.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { actionLabel, type Model } from "../model/model.js";
import { supportOf, type ExactPolicy } from "../question/policy.js";
import type { Problem } from "../question/problem.js";
import type { Evaluation } from "../solve/evaluate.js";
import type { AnySolution } from "../solve/solve.js";
import type { Value } from "../solve/value.js";
import { describeLemmas } from "./lemmas.js";
import { qListing, type QListing } from "./q-table.js";
import {
  describeModel,
  excerpt,
  labelText,
  rowsAt,
  sentences,
  sideBySide,
  valueCells,
  valuesTable,
  valueText,
  type Grid,
} from "./words.js";

/** A value for each state, with what introduces it. */
export interface Listing {
  readonly title: string;
  /** The model and the criterion, as a phrase. */
  readonly subject: string;
  /** The value at the start, if one was asked for. */
  readonly lead?: string;
  /** How the values were found. */
  readonly method?: string;
  /** What the values are, as a heading. */
  readonly quantity: string;
  readonly states: readonly Label[];
  readonly values: readonly (Value | null)[];
  /** The table of states, cut to about so many rows. A fraction of over `longest` characters is left out. */
  grid(most: number, longest?: number): Grid;
  readonly q?: QListing;
  readonly model: Model;
  /** The actions to draw in one of `states`, and whether they are the optimal ones or a policy's. */
  actionsAt?(state: number): readonly (Label | null)[];
  readonly whose: "optimal" | "policy";
  /** Under a horizon: the runs of stages that have one policy. */
  stages?(most: number): Grid;
  readonly notes: readonly Note[];
}

function stagesGrid(stages: NonNullable<AnySolution["stages"]>, most: number): Grid {
  const starts = range(stages.length).filter(
    (k) => k === 0 || stages[k].policy.some((action, i) => action !== stages[k - 1].policy[i]),
  );
  const row = (run: number): string[] => {
    const first = starts[run];
    const last = (starts[run + 1] ?? stages.length) - 1;
    return [
      first === last ? String(first) : `${first}–${last}`,
      someOf(stages[first].policy, labelText, 12),
    ];
  };
  return {
    headings: ["stages", "policy"],
    numeric: [],
    rows: rowsAt(excerpt(starts.length, most), row),
  };
}

/** The listing with a column for the occupancy. A chain that has no payoffs has nothing else to show. */
function withOccupancy(
  listing: Listing,
  problem: Problem,
  occupancy: readonly Fraction[] | undefined,
): Listing {
  if (!occupancy) return listing;
  const { states, grid } = listing;
  const { subject, heading } = occupancyOf(problem);
  const own = (most: number, longest?: number): Grid =>
    valuesTable(states, occupancy, excerpt(states.length, most), heading, longest);
  const sentence = `The column "${heading}" has each state's ${subject}${problem.start ? " from the start" : ""}, which balances exactly.`;
  if (problem.model.lacksPayoffs)
    return {
      ...listing,
      lead: undefined,
      method: sentence,
      quantity: heading,
      values: occupancy,
      grid: own,
    };
  return {
    ...listing,
    method: sentences(listing.method, sentence),
    grid: (most, longest) => sideBySide(grid(most, longest), own(most, longest)),
  };
}

/** The optimum of each state, with its actions. */
export function solutionListing(
  mdp: Mdp,
  solution: AnySolution,
  asked: CriterionOptions & StartOptions,
): Listing {
  const setting = problemOf(modelOf(mdp), asked);
  const { states, startValue, gain, values, policy, optimalActions, stages } = solution;
  const { iterations, lemmas, notes } = solution;
  const { words } = criterionOf(setting);
  const work = lemmas
    ? `The primal-dual algorithm took ${counted(iterations, "iteration")}. ${describeLemmas(lemmas)}`
    : solution.method === "policy-iteration"
      ? `Policy iteration took ${counted(iterations, "step")} from the first action of each state.`
      : (words.method ??
        `Floats made a first guess, and policy iteration then evaluated ${counted(iterations, "policy", "policies")} exactly.`);
  const row = (i: number, longest?: number): string[] => [
    labelText(states[i]),
    ...(gain ? valueCells(gain[i], longest) : []),
    ...valueCells(values[i], longest),
    words.greedyIsOptimal
      ? someOf(optimalActions[i], labelText, 6) || labelText(null)
      : labelText(policy[i]),
  ];
  const headings = [
    "state",
    ...(gain ? ["gain", "exactly", "bias"] : ["value"]),
    "exactly",
    words.greedyIsOptimal ? "optimal actions" : "action",
  ];
  const numeric = gain ? [1, 3] : [1];
  const listing: Listing = {
    title: "Solved exactly",
    subject: describeModel(mdp, setting),
    lead:
      startValue &&
      `From the start, the optimal ${gain ? "gain" : "value"} is ${valueText(startValue)}.`,
    method: `${work} ${words.proof}`,
    quantity: gain ? "bias" : "optimal value",
    states,
    values,
    grid: (most, longest) => ({
      headings,
      numeric,
      rows: rowsAt(excerpt(states.length, most), (i) => row(i, longest)),
    }),
    q: qListing(solution, setting),
    model: setting.model,
    actionsAt: (i) => (words.greedyIsOptimal ? optimalActions[i] : [policy[i]]),
    whose: "optimal",
    stages: stages && stages.length > 1 ? (most) => stagesGrid(stages, most) : undefined,
    notes,
  };
  return withOccupancy(listing, setting, solution.occupancy);
}

/** What a policy is worth in each state. */
export function evaluationListing(
  mdp: Mdp,
  evaluation: Evaluation,
  asked: CriterionOptions & StartOptions,
  policy?: ExactPolicy,
): Listing {
  const setting = problemOf(modelOf(mdp), asked);
  const { states, startValue, values, notes } = evaluation;
  const { model } = setting;
  const { quantity } = termsOf(setting);
  const worth = startValue
    ? valueText(startValue)
    : "undefined, since both infinities are possible";
  const listing: Listing = {
    title: "Evaluated exactly",
    subject: describeModel(mdp, setting),
    lead: setting.start && `From the start, the policy's ${quantity} is ${worth}.`,
    quantity,
    states,
    values,
    grid: (most, longest) =>
      valuesTable(states, values, excerpt(states.length, most), quantity, longest),
    model,
    actionsAt:
      policy &&
      ((i) =>
        (policy.omitted?.[i] ? [] : supportOf(model.table.firstPair[i], i, policy)).map((pair) =>
          actionLabel(model, pair),
        )),
    whose: "policy",
    notes,
  };
  return withOccupancy(listing, setting, evaluation.occupancy);
}
