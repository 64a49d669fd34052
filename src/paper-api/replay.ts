/**
 * Judging a run in floating point. Its own numbers cannot be checked against each other, since its v
 * is slightly infeasible and no slack is exactly 0. But the start and the pairs that entered fix the
 * algorithm's state. So the exact algorithm, with its lemmas, is run along the same choices. The
 * run's decisions are judged exactly, and its numbers against the replay's, within a tolerance.
 */
import type { WorkOptions } from "../common/work.js";
import { toFloat } from "../exact/float.js";
import { compare, type Ratio } from "../exact/ratio.js";
import { entries, toVector } from "../exact/vector.js";
import { signed } from "../model/model.js";
import { startAt, violatedPair, type Start } from "../paper/3.0-start.js";
import { iterate } from "../paper/3.3-algorithm.js";
import type { Advance, Pivot } from "../paper/3.3-step.js";
import type { Tolerance } from "../question/question.js";
import type { ModelArithmetic } from "./arithmetic.js";
import { StepJudge, type PairReader, type RunFault } from "./judge-step.js";
import type { WrittenRun } from "./read-run.js";
import { startOf } from "./start.js";

/** The least gap between the best ratio of a step and the next that differs, and that step. */
export interface Margin {
  readonly gap: Ratio;
  readonly step: number;
}

/** A replay step by step, up to and including the wrong one. Its doubles are only for pictures. */
export interface RunHistory {
  /** The greatest error of any number in each step. It is 0 if there are none, and Infinity for NaN. */
  readonly errors: readonly number[];
  /** The gap between each step's best ratio and the next that differs, or null if none does. */
  readonly gaps: readonly (number | null)[];
  /** How many steps the run has. */
  readonly steps: number;
  readonly tolerance: Tolerance;
}

/** What a replay found. The drift and the margin are those up to the fault, if there is one. */
export interface Replay {
  readonly fault?: RunFault;
  /** The greatest error of any number. */
  readonly drift: Ratio;
  readonly margin?: Margin;
  readonly history: RunHistory;
}

/**
 * The run's first v, read exactly. If that is infeasible but within the tolerance of the default
 * start, rounding spoilt it, and the default was meant.
 */
function startOfRun<N>(
  chosen: ModelArithmetic<N>,
  { steps }: WrittenRun,
  judge: StepJudge<N>,
): Start<N> | RunFault {
  const written = steps[0]?.v;
  const usual = startOf(chosen);
  if (!written?.every((entry) => typeof entry !== "number")) return usual;
  const v = entries(toVector(written)).map(chosen.fromRatio);
  const pair = violatedPair(chosen.arithmetic, v);
  if (pair === undefined) return startAt(chosen.arithmetic, v);
  return judge.isNear(written, usual.v) ? usual : judge.infeasibleStart(v, pair);
}

/** After the move, each ratio has fallen by θ. So the least of the others there is the gap. */
function gapOf<N>({ arithmetic, toRatio }: ModelArithmetic<N>, step: Pivot<N>): Ratio | undefined {
  const gap = arithmetic.leastRatio(step.nextV, step.direction, step.minimizers);
  return gap === undefined ? undefined : toRatio(gap);
}

/** Replays a run up to its first fault. `pairOf` says how its pairs are to be read. */
export function replay<N>(
  chosen: ModelArithmetic<N>,
  run: WrittenRun,
  pairOf: PairReader,
  tolerance: Tolerance,
  options: WorkOptions,
): Replay {
  const { steps } = run;
  const judge = new StepJudge(chosen, pairOf, tolerance);
  let margin: Margin | undefined;
  const gaps: (number | null)[] = [];
  const outcome = (fault?: RunFault): Replay => {
    const errors = gaps.map((_, k) => judge.errors[k] ?? 0);
    const history = { errors, gaps, steps: steps.length, tolerance };
    return { fault, drift: judge.drift, margin, history };
  };

  const start = startOfRun(chosen, run, judge);
  if ("field" in start) return outcome(start);
  const choose = ({ iteration, minimizers }: Advance<N>): number => {
    const written = steps[iteration - 1]?.entering;
    const own = written && pairOf(written);
    return minimizers.find((pair) => pair === own) ?? minimizers[0];
  };

  let last: Pivot<N> | undefined;
  for (const step of iterate(chosen.arithmetic, start, { ...options, choose })) {
    const written = steps[step.iteration - 1];
    if (!written) return outcome(judge.stoppedBefore(step));
    const gap = gapOf(chosen, step);
    gaps.push(gap ? toFloat(gap) : null);
    const fault = judge.step(written, step);
    if (fault) return outcome(fault);
    if (gap && (!margin || compare(gap, margin.gap) < 0)) margin = { gap, step: step.iteration };
    last = step;
  }
  const { iteration, nextV } = last as Pivot<N>;
  if (iteration < steps.length) return outcome(judge.wentOn(iteration + 1, steps[iteration]));
  const values = nextV.map((cost) => signed(chosen.model, chosen.toRatio(cost)));
  return outcome(run.values && judge.numbers(iteration, "values", run.values, values));
}
