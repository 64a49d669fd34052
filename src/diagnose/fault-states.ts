/** Finding the few states in which a claim goes wrong, for the causes that name them. */
import { quoteSome } from "../common/text.js";
import { largestMagnitude } from "../exact/float.js";
import { absorbs, restingStates, somePair } from "../model/graph.js";
import type { Model } from "../model/model.js";
import type { Table } from "../model/table.js";
import { distinctCount, MOST_UNEXPLAINED, type Evidence } from "./evidence.js";

/** States that hold nearly all of the residual, or of the error. */
export interface FaultStates {
  readonly states: readonly number[];
  /** The largest size in any other state, as a share of the largest in these. */
  readonly unexplained: number;
  /** What was observed there, as the start of a sentence that ends with the states. */
  readonly observed: string;
}

/** The states whose sizes stand far above all others, if those others are varied enough to be a test. */
function standingOut(
  evidence: Evidence,
  sizes: Float64Array,
  observed: string,
): FaultStates | undefined {
  const largest = largestMagnitude(sizes);
  for (const cut of [1e-2, 1e-4].map((share) => share * largest)) {
    let least = Infinity;
    let rest = 2 ** -50 * evidence.size;
    for (const size of sizes) {
      if (Math.abs(size) > cut) least = Math.min(least, Math.abs(size));
      else rest = Math.max(rest, Math.abs(size));
    }
    if (rest > MOST_UNEXPLAINED * least || least === Infinity) continue;
    const sound = evidence.claimed.filter((_, i) => Math.abs(sizes[i]) <= cut);
    if (distinctCount(sound, 3) < 3) return undefined;
    const states = new Set<number>();
    sizes.forEach((size, i) => Math.abs(size) > cut && states.add(evidence.stateOf(i)));
    return { states: [...states], unexplained: rest / largest, observed };
  }
  return undefined;
}

/** The states that a residual is confined to, if it is. */
export function whereEquationFails(
  evidence: Evidence,
  residual: Float64Array,
): FaultStates | undefined {
  const { table, operator, claimed } = evidence;
  // At a discount of 1, a state that can meet no payoff satisfies its equation with any value. It is worth 0.
  const resting = operator.discount === 1 ? restingStates(table) : undefined;
  const breaks = resting
    ? residual.map((r, i) => (resting[evidence.stateOf(i)] ? claimed[i] : r))
    : residual;
  return standingOut(evidence, breaks, "Bellman's equation fails only in");
}

/** Where the residual is and where the error is, for each that is confined. The smaller set comes first. */
export function faultStates(evidence: Evidence): FaultStates[] {
  const { claimed, optimum, residual, error, radius } = evidence;
  const errors = claimed.map((x, i) => x - optimum[i]);
  const found = [
    whereEquationFails(evidence, residual),
    radius < MOST_UNEXPLAINED * error &&
      standingOut(evidence, errors, "The values are wrong only in"),
  ];
  return found.flatMap((each) => each || []).sort((a, b) => a.states.length - b.states.length);
}

/** Whether nothing is left to decide in a state: no action leads out of it, and all pay the same. */
export function endsThere(table: Table, state: number): boolean {
  const { cost, firstPair } = table;
  return (
    absorbs(table, state) &&
    !somePair(table, state, (pair) => cost[pair] !== cost[firstPair[state]])
  );
}

/** "state 3", or "the states 3, 5", for a message. */
export function namesOf({ states }: Model, found: FaultStates): string {
  const names = quoteSome(found.states.map((state) => states[state]));
  return `${found.states.length === 1 ? "state" : "the states"} ${names}`;
}
