/**
 * Section 4: policy iteration, with which the paper compares its algorithm. A policy is an H with a pair
 * in every state. At its values a pair is improving if its slack is negative, and its gain is −slack.
 */
import { allowIteration, type WorkOptions } from "../common/work.js";
import type { Arithmetic, Program } from "./3.0-program.js";
import { Assertions } from "./lemmas/assertion.js";

/** A policy that is not optimal, with the ways to improve it. */
export interface Evaluated<N> {
  /** Counted from 1. */
  readonly iteration: number;
  readonly policy: readonly number[];
  /** The policy's values. */
  readonly v: readonly N[];
  /** The improving pairs, in order. */
  readonly improving: readonly number[];
}

/** One step, from a policy to a better one. */
export interface Improvement<N> extends Evaluated<N> {
  /** The improving pairs that the rule picked, at most one for each state. */
  readonly entering: readonly number[];
  /** The pairs that they replace. */
  readonly leaving: readonly number[];
  readonly nextV: readonly N[];
}

/** Picks the pairs that enter. */
export type Rule = <N>(program: Program<N>, evaluated: Evaluated<N>) => readonly number[];

/** The first of these pairs that has the largest gain. */
function best<N>(program: Program<N>, v: readonly N[], pairs: readonly number[]): number {
  const slacks = pairs.map((pair) => program.slack(v, pair));
  const { compare } = program.field;
  return pairs[slacks.reduce((low, slack, k) => (compare(slack, slacks[low]) < 0 ? k : low), 0)];
}

/** The named rules. All but Howard's change one state at a time, which the paper calls sequential improvement. */
export const RULES = {
  /** Every state that can improve takes its best action. */
  howard(program, { v, improving }) {
    const byState = v.map((): number[] => []);
    for (const pair of improving) byState[program.stateOf(pair)].push(pair);
    return byState.flatMap((own) => (own.length === 0 ? [] : best(program, v, own)));
  },
  /** The rule for which the paper quotes Scherrer's bound. It is Dantzig's rule of the simplex method. */
  "largest-gain": (program, { v, improving }) => [best(program, v, improving)],
  /** The first improving pair. It is Bland's rule. */
  "least-index": (_, { improving }) => [improving[0]],
} satisfies Record<string, Rule>;

/** Lemma 6 is about a switch in one state. Its other premise, that the switch improves, holds at every step. */
export function lemma6Applies({ entering }: Pick<Improvement<unknown>, "entering">): boolean {
  return entering.length === 1;
}

/** The pairs that enter are improving, and no value rises. After a single switch, Lemma 6 makes switching back strictly worse. */
export function checkImprovement<N>(program: Program<N>, step: Improvement<N>): void {
  const { v, nextV, entering, leaving } = step;
  const assert = new Assertions(program, "invariants", step);
  assert.slacks("a pair that enters is not improving", v, entering, "<");
  assert.entries("a value rises", "the next v", nextV, "≤", (i) => v[i]);
  if (!lemma6Applies(step)) return;
  new Assertions(program, "6", step).slacks(
    "switching back is not strictly worse",
    nextV,
    leaving,
    ">",
  );
}

/** The values of a policy, checked by multiplying out. */
function valuesOf<N>(
  arithmetic: Arithmetic<N>,
  policy: readonly number[],
  iteration: number,
): readonly N[] {
  const v = arithmetic.solveValues(policy);
  const assert = new Assertions(arithmetic, "invariants", { iteration });
  assert.slacks("v is not the value of the policy", v, policy, "=");
  return v;
}

/** Yields each step once it has been checked, and returns the optimal values. */
export function* improvements<N>(
  arithmetic: Arithmetic<N>,
  start: readonly number[],
  pick: (evaluated: Evaluated<N>) => readonly number[],
  options: WorkOptions = {},
): Generator<Improvement<N>, readonly N[]> {
  let policy = start;
  let v = valuesOf(arithmetic, policy, 1);
  for (let iteration = 1; ; iteration++) {
    // If no pair is improving, v is feasible and each state has a tight pair. So it is optimal.
    const slackSign = arithmetic.slackSigns(v);
    const improving = arithmetic.pairs.filter((pair) => slackSign(pair) < 0);
    if (improving.length === 0) return v;
    allowIteration(iteration, options);
    const total = options.maxIterations ?? Infinity;
    options.onProgress?.({ phase: "policy iteration", done: iteration - 1, total });

    const evaluated = { iteration, policy, v, improving };
    const entering = pick(evaluated);
    const leaving = entering.map((pair) => policy[arithmetic.stateOf(pair)]);
    const nextPolicy = [...policy];
    for (const pair of entering) nextPolicy[arithmetic.stateOf(pair)] = pair;
    const step = {
      ...evaluated,
      entering,
      leaving,
      nextV: valuesOf(arithmetic, nextPolicy, iteration),
    };
    checkImprovement(arithmetic, step);
    yield step;

    policy = nextPolicy;
    v = step.nextV;
  }
}
