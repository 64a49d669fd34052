/** How a lemma is asserted, and how a violation tells its place and its two numbers. */
import type { Program } from "../3.0-program.js";

/** A lemma of the paper, or the invariants that its algorithm keeps. */
export type CheckName = "invariants" | "1" | "2" | "3" | "4" | "5" | "6";

/** A step of the primal-dual algorithm that contradicts the paper. */
export class LemmaViolation extends Error {
  override readonly name = "LemmaViolation";

  constructor(
    readonly lemma: CheckName,
    /** The step, counted from 1. It is NaN for a lone step that does not give its number. */
    readonly iteration: number,
    readonly detail: string,
  ) {
    const step = Number.isNaN(iteration) ? "a step" : `step ${iteration}`;
    const subject = lemma === "invariants" ? "an invariant" : `Lemma ${lemma}`;
    super(`${step} breaks ${subject}: ${detail}`);
  }
}

/** How one number must stand to another: in words, and as a test of the sign of their difference. */
const RELATIONS = {
  "<": { words: "below ", allows: (sign: number) => sign < 0 },
  "≤": { words: "at most ", allows: (sign: number) => sign <= 0 },
  "=": { words: "", allows: (sign: number) => sign === 0 },
  "≥": { words: "at least ", allows: (sign: number) => sign >= 0 },
  ">": { words: "above ", allows: (sign: number) => sign > 0 },
};

/** One of <, ≤, =, ≥ and >. */
export type Relation = keyof typeof RELATIONS;

/** A named number at a state or a pair. One that has neither belongs to the whole step. */
export interface Quantity<N> {
  readonly name: string;
  readonly value: N;
  readonly state?: number;
  readonly pair?: number;
}

/** The assertions of one lemma at one iteration. Each takes a `detail`, which says what is false. */
export class Assertions<N> {
  constructor(
    private readonly program: Program<N>,
    private readonly lemma: CheckName,
    private readonly step: { readonly iteration: number },
  ) {}

  /** Throws a LemmaViolation. */
  fail(detail: string): never {
    throw new LemmaViolation(this.lemma, this.step.iteration, detail);
  }

  /** Throws one that says how the quantity should have stood to the bound. */
  failAt(detail: string, quantity: Quantity<N>, relation: Relation, bound: N): never {
    const { names } = this.program;
    const { name, value, state, pair } = quantity;
    const [found, expected] = names.numbers(value, bound);
    const atState = state === undefined ? "Here" : `At ${names.state(state)}`;
    const place = pair === undefined ? atState : `At ${names.pair(pair)}`;
    const should = `${RELATIONS[relation].words}${expected}`;
    this.fail(`${detail}. ${place}, ${name} is ${found}, and should be ${should}`);
  }

  /** One number. */
  that(detail: string, quantity: Quantity<N>, relation: Relation, bound: N): void {
    const sign = this.program.field.compare(quantity.value, bound);
    if (!RELATIONS[relation].allows(sign)) this.failAt(detail, quantity, relation, bound);
  }

  /** Each entry of a vector, in the states that have a bound. */
  entries(
    detail: string,
    name: string,
    vector: readonly N[],
    relation: Relation,
    boundAt: (state: number) => N | undefined,
  ): void {
    vector.forEach((value, state) => {
      const bound = boundAt(state);
      if (bound !== undefined) this.that(detail, { name, value, state }, relation, bound);
    });
  }

  /** The slack of each of these pairs at v, against 0. */
  slacks(detail: string, v: readonly N[], pairs: readonly number[], relation: Relation): void {
    const { program } = this;
    const sign = program.slackSigns(v);
    const pair = pairs.find((each) => !RELATIONS[relation].allows(sign(each)));
    if (pair === undefined) return;
    const slack = { name: "the slack", value: program.slack(v, pair), pair };
    this.failAt(detail, slack, relation, program.field.zero);
  }

  /** The rate of each of these pairs along a direction, against 0. */
  rates(
    detail: string,
    direction: readonly N[],
    pairs: readonly number[],
    relation: Relation,
  ): void {
    const { program } = this;
    const sign = program.rateSigns(direction);
    const pair = pairs.find((each) => !RELATIONS[relation].allows(sign(each)));
    if (pair === undefined) return;
    const rate = { name: "the rate", value: program.rate(direction, pair), pair };
    this.failAt(detail, rate, relation, program.field.zero);
  }

  /** A state has the pair that it should, where null stands for none. */
  samePair(detail: string, state: number, found: number | null, expected: number | null): void {
    if (found === expected) return;
    const { names } = this.program;
    const text = (pair: number | null): string => (pair === null ? "none" : names.pair(pair));
    this.fail(
      `${detail}. At ${names.state(state)} it has ${text(found)}, and should have ${text(expected)}`,
    );
  }
}
