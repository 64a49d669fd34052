/** Section 3.1: value iteration and its relatives, as primal-dual steps that are not optimal. */
import type Fraction from "fraction.js";
import { oneOf } from "../../../common/errors.js";
import {
  allowIteration,
  requireOptions,
  WORK_OPTIONS,
  type WorkOptions,
} from "../../../common/work.js";
import { fraction, fractions } from "../../../exact/fraction.js";
import { add, min, multiply, ONE, type Ratio } from "../../../exact/ratio.js";
import { entries, entry, simplified, toVector, type Vector } from "../../../exact/vector.js";
import type { Label } from "../../../model/labels.js";
import { modelOf, type Mdp } from "../../../model/mdp.js";
import { signed } from "../../../model/model.js";
import { pairsOf } from "../../../model/table.js";
import { programOf, type Program } from "../../../paper/program.js";
import { ratioTest } from "../../../paper/ratio-test.js";
import { startingPoint, type Start } from "../../../paper/start.js";

const VARIANTS = ["gauss-seidel-jacobi", "gauss-seidel", "ordinary", "longest-step"] as const;

export type ValueIterationVariant = (typeof VARIANTS)[number];

export interface ValueIterationOptions extends WorkOptions {
  /** The default is "ordinary". */
  readonly variant?: ValueIterationVariant;
  readonly start?: Start;
}

/** One update, next = v + θ · direction. Its numbers are costs: a reward model is negated. */
export interface ValueIterationStep {
  /** Counted from 1. */
  readonly iteration: number;
  /** The one state that is updated, or null if all are. */
  readonly state: Label | null;
  readonly v: readonly Fraction[];
  readonly direction: readonly Fraction[];
  readonly theta: Fraction;
  readonly next: readonly Fraction[];
}

/** Tv − v: the least slack of each state. */
function bellmanGaps(program: Program, v: Vector): Ratio[] {
  return v.nums.map((_, state) =>
    pairsOf(program.model.table, state)
      .map((pair) => program.slack(v, pair))
      .reduce(min),
  );
}

function* updates(
  program: Program,
  start: Vector,
  variant: ValueIterationVariant,
  options: WorkOptions,
): Generator<ValueIterationStep, Fraction[]> {
  const oneAtATime = variant === "gauss-seidel-jacobi" || variant === "gauss-seidel";
  const longest = variant === "gauss-seidel-jacobi" || variant === "longest-step";
  let v = start;
  let state = -1;
  for (let iteration = 1; ; iteration++) {
    const gaps = bellmanGaps(program, v);
    if (gaps.every((gap) => gap.num === 0n)) {
      return fractions(entries(v).map((value) => signed(program.model, value)));
    }
    allowIteration(iteration, options);
    const total = options.maxIterations ?? Infinity;
    options.onProgress?.({ phase: "value iteration", done: iteration - 1, total });

    // The next state in turn that has no pair in J.
    do state = (state + 1) % gaps.length;
    while (gaps[state].num === 0n);
    const unit = { nums: gaps.map((_, i) => (i === state ? 1n : 0n)), den: 1n };
    const direction = oneAtATime ? unit : simplified(toVector(gaps));
    const shortStep = oneAtATime ? gaps[state] : ONE;
    const theta = longest ? ratioTest(program, v, direction).theta : shortStep;
    const next = entries(v).map((value, i) => add(value, multiply(theta, entry(direction, i))));

    yield {
      iteration,
      state: oneAtATime ? program.model.states[state] : null,
      v: fractions(entries(v)),
      direction: fractions(entries(direction)),
      theta: fraction(theta),
      next: fractions(next),
    };
    v = simplified(toVector(next));
  }
}

/**
 * Exact value iteration. The generator ends only if it reaches the optimal values, which it then
 * returns. Usually it never does, so stop reading it or set `maxIterations`.
 */
export function valueIteration(
  mdp: Mdp,
  options: ValueIterationOptions = {},
): Generator<ValueIterationStep, Fraction[]> {
  requireOptions(options, ["variant", "start", ...WORK_OPTIONS]);
  const program = programOf(modelOf(mdp));
  const variant = oneOf("variant", options.variant ?? "ordinary", VARIANTS);
  return updates(program, startingPoint(program, options.start), variant, options);
}
