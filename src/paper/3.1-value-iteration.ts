/** Section 3.1: value iteration and its relatives, as primal-dual steps that are not optimal. */
import { allowIteration, type WorkOptions } from "../common/work.js";
import { least, unitVector } from "./field.js";
import type { Arithmetic, Program } from "./3.0-program.js";

/** Each variant is a choice of v̂, which moves one state or all, and of θ, which may be Step 4's. */
export const VARIANTS = {
  "gauss-seidel-jacobi": { oneState: true, longest: true },
  "gauss-seidel": { oneState: true, longest: false },
  ordinary: { oneState: false, longest: false },
  "longest-step": { oneState: false, longest: true },
} as const;

/** One update, next = v + θ · direction. */
export interface ValueUpdate<N> {
  /** Counted from 1. */
  readonly iteration: number;
  /** The one state that is updated, or null if all are. */
  readonly state: number | null;
  readonly v: readonly N[];
  readonly direction: readonly N[];
  readonly theta: N;
  readonly next: readonly N[];
}

/** The least slack of each state, which is what one step of Bellman's equation would add to v. */
function leastSlacks<N>(program: Program<N>, v: readonly N[]): N[] {
  const slacks = v.map((): N[] => []);
  for (const pair of program.pairs) slacks[program.stateOf(pair)].push(program.slack(v, pair));
  return slacks.map((own) => least(program.field, own));
}

/** Yields each update from a feasible start. It ends only if it reaches the optimal values. */
export function* updates<N>(
  arithmetic: Arithmetic<N>,
  start: readonly N[],
  variant: keyof typeof VARIANTS,
  options: WorkOptions = {},
): Generator<ValueUpdate<N>, readonly N[]> {
  const { field } = arithmetic;
  const { oneState, longest } = VARIANTS[variant];
  let v = start;
  let state = -1;
  for (let iteration = 1; ; iteration++) {
    const gaps = leastSlacks(arithmetic, v);
    const hasTightPair = gaps.map((gap) => field.compare(gap, field.zero) === 0);
    if (!hasTightPair.includes(false)) return v;
    allowIteration(iteration, options);
    const total = options.maxIterations ?? Infinity;
    options.onProgress?.({ phase: "value iteration", done: iteration - 1, total });

    // The states take turns, and one that has a pair in J is passed over.
    do state = (state + 1) % v.length;
    while (hasTightPair[state]);
    const direction = oneState ? unitVector(field, v.length, state) : gaps;
    const shortStep = oneState ? gaps[state] : field.one;
    const theta = longest ? arithmetic.longestStep(v, direction).theta : shortStep;
    const next = arithmetic.move(v, theta, direction);
    yield { iteration, state: oneState ? state : null, v, direction, theta, next };
    v = next;
  }
}
