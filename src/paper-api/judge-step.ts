/** One step of another program's run beside the same step of the exact replay, and the words for a fault. */
import type Fraction from "fraction.js";
import { counted, quote } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import { fraction } from "../exact/fraction.js";
import { abs } from "../exact/integer.js";
import { decimalText } from "../exact/print.js";
import {
  add,
  compare,
  magnitude,
  max,
  multiply,
  ratio,
  subtract,
  times,
  ZERO,
  type Ratio,
} from "../exact/ratio.js";
import { toVector } from "../exact/vector.js";
import type { Label } from "../model/labels.js";
import { pairsIn } from "../paper/3.0-program.js";
import type { Pivot } from "../paper/3.3-step.js";
import { firstDifference, ratioAt } from "../paper/lemmas/invariants.js";
import type { Tolerance } from "../question/question.js";
import type { ModelArithmetic } from "./arithmetic.js";
import { amountText, labelsOf, quotePair, twoNumbers, type Pair } from "./labels.js";
import type { Written, WrittenStep } from "./read-run.js";
import { describeViolation } from "./start.js";

/** What a field of a step can hold. A number that is not finite is "NaN", "Infinity" or "-Infinity". */
type Content = Fraction | string | Pair | readonly Pair[] | null;

/** Where a run first leaves the algorithm. */
export interface RunFault {
  readonly message: string;
  /** Counted from 1. */
  readonly step: number;
  /** The field that is wrong. It is "end" if the run stops too soon or goes on. */
  readonly field:
    "v" | "J" | "H" | "direction" | "entering" | "theta" | "leaving" | "values" | "end";
  /** What the exact algorithm has in that field. At the "end" it is the pair that enters next, if any. */
  readonly expected: Content;
  /** What the run has there. */
  readonly found: Content;
  readonly pair?: Pair;
  readonly state?: Label;
  /** Where the wrong pair enters: the least ratio, and the ratio of that pair if it has one. */
  readonly ratios?: { readonly expected: Fraction; readonly found: Fraction | null };
}

/** The pair that a run means by what it wrote, if the model has one. */
export type PairReader = (written: Pair) => number | undefined;

/** A program may take a number below this for 0. It only decides what is remarked on. */
const LARGEST_EPSILON = ratio(1n, 1000n);

/**
 * The small numbers at which an epsilon can take the wrong pair. Programs apply one to the gap between
 * two ratios, to the slack after the move, or to the rate, and the trace does not tell which.
 */
function epsilonRemarks(gap: Ratio, rateOfTaken: Ratio, rateOfLeast: Ratio): string {
  const candidates: [name: string, amount: Ratio][] = [
    ["the gap between the ratios", gap],
    ["the slack of the first pair after the move", multiply(gap, rateOfTaken)],
    ["the rate of the second pair", rateOfLeast],
  ];
  const small = candidates
    .filter(([, amount]) => compare(amount, LARGEST_EPSILON) < 0)
    .map(([name, amount]) => `${name} is ${decimalText(amount, 2)}`);
  return small.length === 0 ? "" : ` An epsilon could confuse them: ${small.join("; ")}.`;
}

const NUMBER_NAMES = { v: "v", direction: "the direction", theta: "θ", values: "the final value" };

/** Judges the steps of one run, and keeps the greatest error that it has passed. */
export class StepJudge<N> {
  drift: Ratio = ZERO;
  /** The greatest error in each step that has numbers, passed or not. It is only for pictures. */
  readonly errors: (number | undefined)[] = [];

  constructor(
    private readonly chosen: ModelArithmetic<N>,
    private readonly pairOf: PairReader,
    private readonly tolerance: Tolerance,
  ) {}

  /** The step's first fault, in the order in which the algorithm finds its fields. */
  step(written: WrittenStep, step: Pivot<N>): RunFault | undefined {
    const { v, J, H, direction, theta, leaving } = written;
    const { iteration } = step;
    const exact = (vector: readonly N[]): Ratio[] => vector.map(this.chosen.toRatio);
    return (
      (v && this.numbers(iteration, "v", v, exact(step.v))) ??
      (J && this.pairs(step, "J", J, step.J)) ??
      (H && this.pairs(step, "H", H, pairsIn(step.H))) ??
      (direction && this.numbers(iteration, "direction", direction, exact(step.direction))) ??
      this.entering(step, written.entering) ??
      (theta === undefined ? undefined : this.theta(step, theta)) ??
      (leaving === undefined ? undefined : this.leaving(step, leaving))
    );
  }

  /** The greatest error of these numbers, or else the place of the first that is beyond the tolerance. */
  private errorOf(found: readonly Written[], expected: readonly Ratio[]): Ratio | number {
    // Everything is multiplied by `den`, so that no two long numbers are multiplied for each entry.
    const { nums, den } = toVector(expected);
    const absolute = times(this.tolerance.absolute, den);
    let worst = ZERO;
    for (const [i, number] of found.entries()) {
      if (typeof number === "number") return i;
      const error = magnitude(subtract(times(number, den), ratio(nums[i])));
      if (compare(error, add(absolute, times(this.tolerance.relative, abs(nums[i])))) > 0) return i;
      worst = max(worst, error);
    }
    return { num: worst.num, den: worst.den * den };
  }

  /** Whether every number is within the tolerance. */
  isNear(found: readonly Written[], expected: readonly N[]): boolean {
    return typeof this.errorOf(found, expected.map(this.chosen.toRatio)) !== "number";
  }

  /** The first of these numbers that is beyond the tolerance. */
  numbers(
    step: number,
    field: keyof typeof NUMBER_NAMES,
    found: readonly Written[],
    expected: readonly Ratio[],
  ): RunFault | undefined {
    const i = this.errorOf(found, expected);
    if (typeof i !== "number") {
      this.drift = max(this.drift, i);
      this.record(step, toFloat(i));
      return undefined;
    }
    const state = field === "theta" ? undefined : this.chosen.model.states[i];
    const where = state === undefined ? "" : ` of state ${quote(state)}`;
    const subject = `At step ${step}, ${NUMBER_NAMES[field]}${where}`;
    const place = {
      step,
      field,
      ...(state !== undefined && { state }),
      expected: fraction(expected[i]),
    };
    const number = found[i];
    if (typeof number === "number") {
      this.record(step, Infinity);
      const message = `${subject} is ${number}, and should be ${amountText(expected[i])}.`;
      return { message, ...place, found: String(number) };
    }
    const [foundText, expectedText] = twoNumbers(number, expected[i]);
    const error = magnitude(subtract(number, expected[i]));
    this.record(step, toFloat(error));
    const message = `${subject} is ${foundText}, and should be ${expectedText}. The error of ${decimalText(error, 3)} is beyond the tolerance.`;
    return { message, ...place, found: fraction(number) };
  }

  private record(step: number, error: number): void {
    this.errors[step - 1] = Math.max(this.errors[step - 1] ?? 0, error);
  }

  private theta({ iteration, theta, entering }: Pivot<N>, written: Written): RunFault | undefined {
    const fault = this.numbers(iteration, "theta", [written], [this.chosen.toRatio(theta)]);
    return fault && { ...fault, pair: this.labels(entering) };
  }

  private pairs(
    step: Pivot<N>,
    field: "J" | "H",
    found: readonly Pair[],
    expected: readonly number[],
  ): RunFault | undefined {
    const fault = (pair: Pair, message: string): RunFault => ({
      message: `Step ${step.iteration} ${message}.`,
      step: step.iteration,
      field,
      pair,
      expected: expected.map((each) => this.labels(each)),
      found,
    });
    const unknown = found.find((pair) => this.pairOf(pair) === undefined);
    if (unknown)
      return fault(
        unknown,
        `has ${quotePair(unknown)} in ${field}, and the model has no such pair`,
      );

    const members = new Set(found.map((pair) => this.pairOf(pair) as number));
    const stray = firstDifference(
      [...members].sort((a, b) => a - b),
      expected,
    );
    if (stray === undefined) return undefined;
    const pair = this.labels(stray);
    const { arithmetic, toRatio } = this.chosen;
    const slack = `its slack is ${amountText(toRatio(arithmetic.slack(step.v, stray)))}`;
    if (members.has(stray)) {
      const reason =
        field === "J" ? `${slack}, and not 0` : "the earlier steps do not leave it there";
      return fault(pair, `has the pair ${quotePair(pair)} in ${field}, but ${reason}`);
    }
    const reason = field === "J" ? slack : "it entered, and has not been replaced";
    return fault(pair, `lacks the pair ${quotePair(pair)} in ${field}, although ${reason}`);
  }

  /** The replay has taken the run's pair if that is a minimiser, and else the first that is. */
  private entering(step: Pivot<N>, found: Pair): RunFault | undefined {
    const pair = this.pairOf(found);
    if (pair === step.entering) return undefined;
    const { arithmetic, toRatio } = this.chosen;
    const expected = this.labels(step.entering);
    const theta = toRatio(step.theta);
    const fault = (about: string, ratio?: Ratio): RunFault => ({
      message: `Step ${step.iteration} takes the pair ${quotePair(found)}, ${about}`,
      step: step.iteration,
      field: "entering",
      pair: found,
      expected,
      found,
      ratios: { expected: fraction(theta), found: ratio ? fraction(ratio) : null },
    });

    const least = `The least ratio is ${amountText(theta)}, at ${quotePair(expected)}.`;
    if (pair === undefined) return fault(`which the model does not have. ${least}`);
    const rate = toRatio(arithmetic.rate(step.direction, pair));
    if (rate.num <= 0n) {
      return fault(
        `whose rate is ${amountText(rate)}. Only a pair with a positive rate may enter. ${least}`,
      );
    }
    const own = toRatio(ratioAt(arithmetic, step, pair));
    const [ownText, leastText] = twoNumbers(own, theta);
    const ratios = `whose ratio is ${ownText}. The least is ${leastText}, at ${quotePair(expected)}.`;
    const leastRate = toRatio(arithmetic.rate(step.direction, step.entering));
    return fault(ratios + epsilonRemarks(subtract(own, theta), rate, leastRate), own);
  }

  private leaving({ iteration, leaving }: Pivot<N>, found: Pair | null): RunFault | undefined {
    if ((found && this.pairOf(found)) === leaving) return undefined;
    const expected = leaving === null ? null : this.labels(leaving);
    const text = (pair: Pair | null): string => (pair ? `the pair ${quotePair(pair)}` : "no pair");
    return {
      message: `At step ${iteration}, ${text(found)} leaves H, where ${text(expected)} should.`,
      step: iteration,
      field: "leaving",
      pair: (found ?? expected) as Pair,
      expected,
      found,
    };
  }

  /** The first v breaks this pair's constraint. What is expected is the right side of that constraint. */
  infeasibleStart(v: readonly N[], pair: number): RunFault {
    const { model, arithmetic, toRatio } = this.chosen;
    const i = arithmetic.stateOf(pair);
    return {
      message: `Step 1 starts from a v that is not feasible: ${describeViolation(this.chosen, v, pair)}.`,
      step: 1,
      field: "v",
      state: model.states[i],
      pair: this.labels(pair),
      expected: fraction(add(toRatio(v[i]), toRatio(arithmetic.slack(v, pair)))),
      found: fraction(toRatio(v[i])),
    };
  }

  /** The algorithm takes this step, and the run does not. */
  stoppedBefore({ iteration, H, entering }: Pivot<N>): RunFault {
    const state = this.chosen.model.states[H.indexOf(null)];
    const expected = this.labels(entering);
    return {
      message: `The run stops after ${counted(iteration - 1, "step")}, while state ${quote(state)} has no pair in H. The algorithm goes on, and takes the pair ${quotePair(expected)}.`,
      step: Math.max(iteration - 1, 1),
      field: "end",
      state,
      expected,
      found: null,
    };
  }

  /** The run takes this step, and the algorithm has ended. */
  wentOn(step: number, { entering }: WrittenStep): RunFault {
    return {
      message: `Step ${step} takes the pair ${quotePair(entering)}, but the algorithm ends after step ${step - 1}, where every state has a pair in H.`,
      step,
      field: "end",
      pair: entering,
      expected: null,
      found: entering,
    };
  }

  private labels(pair: number): Pair {
    return labelsOf(this.chosen.model, pair);
  }
}
