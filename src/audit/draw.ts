/** The pieces from which the suites make their models. */
import { range } from "../common/data.js";
import { toFloat } from "../exact/float.js";
import { seededDraws } from "../families/parameters.js";
import { modelOf, type Mdp } from "../model/mdp.js";
import { findPair } from "../model/model.js";
import { buildPlan, PLAIN, type ChoicePlan, type Flavour, type Plan } from "./plans.js";
import type { AuditModel } from "./protocol.js";

/** A model before it is given a tolerance. */
export type Draft = Omit<AuditModel, "tolerance">;

/** Probabilities are multiples of 1/UNITS, so their sums are exact and their decimals are short. */
const UNITS = 256;

/** Discounts with few binary digits, under which value iteration is quick. */
export const EASY_DISCOUNTS = [0.5, 0.75, 0.875, 0.9375];
/** The usual mix of discounts. */
export const DISCOUNTS = [...EASY_DISCOUNTS, 0.125, 1 - 2 ** -5, 1 - 2 ** -6];
/** Discounts under which value iteration is slow. The last is just below 0.999. */
export const SLOW_DISCOUNTS = [1 - 2 ** -6, 1 - 2 ** -7, 1 - 2 ** -8, 1 - 9 / 8192];

/** Random choices that a seed decides. */
export class Random {
  readonly between: (least: number, most: number) => number;

  constructor(seed: number) {
    this.between = seededDraws(seed);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  seed(): number {
    return this.between(0, 2 ** 31 - 1);
  }
}

/** The nearest row of multiples of 1/UNITS in which every possible outcome stays possible. */
function wholeUnits(row: readonly number[]): number[] {
  const units = row.map((p) => (p > 0 ? Math.max(Math.round(p * UNITS), 1) : 0));
  const largest = units.indexOf(Math.max(...units));
  units[largest] += UNITS - units.reduce((a, b) => a + b);
  return units.map((count) => count / UNITS);
}

/** A model whose rows sum to 1, as arrays of doubles. A missing action becomes a copy of the state's first. */
export function draftOf(mdp: Mdp): Draft {
  const { table, actions } = modelOf(mdp);
  const pairAt = (state: number, action: number): number =>
    findPair(table, state, action) ?? table.firstPair[state];
  const rowAt = (pair: number): number[] => {
    const row = new Array<number>(table.stateCount).fill(0);
    for (let k = table.firstEntry[pair]; k < table.firstEntry[pair + 1]; k++)
      row[table.next[k]] = table.probability[k];
    return wholeUnits(row);
  };
  const states = range(table.stateCount);
  return {
    P: actions.map((_, action) => states.map((state) => rowAt(pairAt(state, action)))),
    R: states.map((state) => actions.map((_, action) => 0 - table.cost[pairAt(state, action)])),
    discount: toFloat(table.discount),
  };
}

/** A random plan for a model of rewards, with one to three outcomes for each action. */
export function drawPlan(
  random: Random,
  { largestCost, largestWeight }: Flavour,
  states: number,
  actions: number,
  discount: number,
): Plan {
  const choice = (): ChoicePlan => ({
    cost: random.between(-largestCost, largestCost),
    outcomes: range(random.between(1, 3)).map(() => ({
      next: random.between(0, 4 * states - 1),
      weight: random.between(1, largestWeight),
    })),
    stop: 0,
  });
  return {
    choices: range(states).map(() => range(actions).map(choice)),
    actions,
    discount,
    objective: "maximize",
  };
}

/** A model of the kind that `arbitraryMdp` makes. */
export function drawPlain(
  random: Random,
  states: number,
  actions: number,
  discounts: readonly number[] = DISCOUNTS,
): Draft {
  return draftOf(buildPlan(drawPlan(random, PLAIN, states, actions, random.pick(discounts))));
}

/** The model with each reward replaced. Adding 0 turns −0 into 0. */
export function withRewards(
  draft: Draft,
  reward: (old: number, state: number, action: number) => number,
): Draft {
  return {
    ...draft,
    R: draft.R.map((row, state) => row.map((old, action) => reward(old, state, action) + 0)),
  };
}

/** The model with each row of probabilities replaced. */
export function withRows(
  draft: Draft,
  change: (row: number[], state: number, action: number) => number[],
): Draft {
  return {
    ...draft,
    P: draft.P.map((rows, action) => rows.map((row, state) => change(row, state, action))),
  };
}

/** The row that leads to `next` with probability 1. */
export function certainRow(size: number, next: number): number[] {
  return range(size).map((state) => Number(state === next));
}

/**
 * New rewards, under which the optimal values are small whole numbers and each action misses being
 * optimal by a drawn gap. With gaps that are short in binary, every operation here is exact.
 */
export function withGaps(random: Random, draft: Draft, gaps: readonly number[]): Draft {
  const values = draft.R.map(() => random.between(-8, 8));
  const best = draft.R.map((row) => random.between(0, row.length - 1));
  return withRewards(draft, (_, state, action) => {
    const expected = draft.P[action][state].reduce((total, p, next) => total + p * values[next], 0);
    return (
      values[state] - draft.discount * expected - (action === best[state] ? 0 : random.pick(gaps))
    );
  });
}
