/** Step 1: a feasible point to start from. */
import { tightPairs, type Program } from "./3.0-program.js";
import { least, type Field } from "./field.js";

/** A feasible point, and the pairs that are tight there. */
export interface Start<N> {
  readonly v: readonly N[];
  readonly J: readonly number[];
}

/** A start at any feasible v. */
export function startAt<N>(program: Program<N>, v: readonly N[]): Start<N> {
  return { v, J: tightPairs(program, v) };
}

/** The first pair whose constraint v breaks, if v is not feasible. */
export function violatedPair<N>(program: Program<N>, v: readonly N[]): number | undefined {
  const slackSign = program.slackSigns(v);
  return program.pairs.find((pair) => slackSign(pair) < 0);
}

/**
 * A point where J is empty, as Lemma 2 assumes. It is the paper's 0 if every cost is positive. Otherwise every
 * v_i is (min c − 1)/(1 − γ), which leaves each pair a slack of at least 1.
 */
export function pointInside<N>(field: Field<N>, n: number, costs: readonly N[], gamma: N): N[] {
  const { zero, one, subtract, divide, compare } = field;
  const low = least(field, costs);
  const level = compare(low, zero) > 0 ? zero : divide(subtract(low, one), subtract(one, gamma));
  return new Array<N>(n).fill(level);
}
