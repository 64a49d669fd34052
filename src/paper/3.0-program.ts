/**
 * The linear program of Section 3, and the notation of this folder. States and state-action pairs
 * are numbered from 0. The program maximises 1ᵀv, and has one constraint for each pair a = (i, u):
 *
 *     v_i ≤ c(a) + γ P(a)·v
 *
 *     slack(a)  c(a) + γ P(a)·v − v_i, the room that the constraint has left at the point v
 *     rate(a)   v̂_i − γ P(a)·v̂, how fast that room shrinks as v moves in the direction v̂
 *     J         the tight pairs, whose slack is 0
 *     K         the pairs whose rate is positive
 *     H, G      at most one pair of J for each state, and the states that have one
 *     B         I − γ P_H, where P_H has a row of zeros for each state outside G
 *     DRP       the dual of the restricted primal, which asks for the best direction:
 *               maximise 1ᵀv̂, subject to v̂ ≤ 1 and to rate(a) ≤ 0 for each a in J
 */
import type { Field } from "./field.js";

/** The set H. For each state it gives that state's pair, or null if the state is outside G. */
export type Basis = readonly (number | null)[];

/** A move from v to nextV = v + θ v̂. */
export interface Move<N> {
  readonly v: readonly N[];
  readonly H: Basis;
  /** v̂. */
  readonly direction: readonly N[];
  readonly theta: N;
  readonly nextV: readonly N[];
}

/** How a violation of a lemma writes its place and its numbers. */
export interface Names<N> {
  state(state: number): string;
  pair(pair: number): string;
  /** Two numbers, with digits enough to tell them apart. */
  numbers(x: N, y: N): readonly [string, string];
}

/** What the lemmas may ask of the program. It multiplies vectors out, and solves nothing. */
export interface Program<N> {
  readonly field: Field<N>;
  readonly names: Names<N>;
  readonly stateCount: number;
  /** 0, 1, 2 and so on. Pairs are numbered by state, and then by action. */
  readonly pairs: readonly number[];
  stateOf(pair: number): number;
  slack(v: readonly N[], pair: number): N;
  rate(direction: readonly N[], pair: number): N;
  /** The sign of each pair's slack, which can be far cheaper to find than the slack. */
  slackSigns(v: readonly N[]): (pair: number) => number;
  /** The sign of each pair's rate. */
  rateSigns(direction: readonly N[]): (pair: number) => number;
  /** Bᵀy. */
  timesBTransposed(H: Basis, y: readonly N[]): readonly N[];
  /** Whether nextV = v + θ v̂. */
  arrives(move: Move<N>): boolean;
}

/** The outcome of Step 4. */
export interface LongestStep<N> {
  /** The least slack/rate over K. */
  readonly theta: N;
  /** The pairs that attain θ, in order. */
  readonly minimizers: readonly number[];
  /** v + θ v̂. */
  readonly nextV: readonly N[];
}

/**
 * The program, with the computations that the algorithm needs. The lemmas check what each of these
 * returns. 3.0-plain-arithmetic.ts defines them, and any other arithmetic must give the same numbers.
 */
export interface Arithmetic<N> extends Program<N> {
  /** Step 3's v̂, which is 1 outside G and gives each pair of H the rate 0. */
  solveDirection(H: Basis): readonly N[];
  /** The values of a policy, which is an H with a pair in every state. They give each of its pairs the slack 0. */
  solveValues(policy: readonly number[]): readonly N[];
  /** Lemma 4's y, with Bᵀy = 1. */
  solveMultipliers(H: Basis): readonly N[];
  /** Lemma 5's h, with B h = e_k. */
  solveVisits(H: Basis, k: number): readonly N[];
  /** v + θ v̂. */
  move(v: readonly N[], theta: N, direction: readonly N[]): readonly N[];
  /** Step 4. If H is given, its pairs must be tight and have the rate 0. */
  longestStep(v: readonly N[], direction: readonly N[], H?: Basis): LongestStep<N>;
  /** The least slack/rate over the pairs of K but these, if there are any others. */
  leastRatio(v: readonly N[], direction: readonly N[], except: readonly number[]): N | undefined;
}

/** The pairs of H, in order. */
export function pairsIn(H: Basis): number[] {
  return H.filter((pair) => pair !== null);
}

/** J(v), in order. */
export function tightPairs<N>(program: Program<N>, v: readonly N[]): number[] {
  const slackSign = program.slackSigns(v);
  return program.pairs.filter((pair) => slackSign(pair) === 0);
}
