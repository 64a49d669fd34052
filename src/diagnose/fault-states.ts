/** Finding the few states in which a claim goes wrong, for the causes that name them. */
import { quoteSome } from "../common/text.js";
import { largestMagnitude } from "../exact/float.js";
import { absorbs, restingStates, somePair } from "../model/graph.js";
import type { Model } from "../model/model.js";
import type { Table } from "../model/table.js";
import { MOST_UNEXPLAINED } from "./case.js";
import { distinctCount, type Evidence } from "./evidence.js";

export interface FaultStates {
  readonly states: readonly number[];
  readonly unexplained: number;
  /** What was observed there, to be followed by the states. */
  readonly observed: string;
}

/** The indexes whose size stands far above all others, if those others are varied enough to tell. */
function standingOut(
  evidence: Evidence,
  sizes: Float64Array,
  observed: string,
): FaultStates | undefined {
  const largest = largestMagnitude(sizes);
  for (const cut of [1e-2, 1e-4].map((share) => share * largest)) {
    let [least, rest] = [Infinity, 2 ** -50 * evidence.size];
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

const known = new WeakMap<Evidence, FaultStates[]>();

/** Where the residual is, and where the error is, for each that is confined. The fewer states come first. */
export function faultStates(evidence: Evidence): FaultStates[] {
  if (!known.has(evidence)) {
    const { table, operator, claimed, optimum, residual, error, doubt } = evidence;
    // At a discount of 1, any value satisfies the equation of a state that rests.
    const resting = operator.discount === 1 ? restingStates(table) : undefined;
    const breaks = resting
      ? residual.map((r, i) => (resting[evidence.stateOf(i)] ? claimed[i] : r))
      : residual;
    const found = [
      standingOut(evidence, breaks, "Bellman's equation fails only in"),
      doubt < MOST_UNEXPLAINED * error &&
        standingOut(
          evidence,
          claimed.map((x, i) => x - optimum[i]),
          "The values are wrong only in",
        ),
    ];
    known.set(
      evidence,
      found.flatMap((each) => each || []).sort((a, b) => a.states.length - b.states.length),
    );
  }
  return known.get(evidence) as FaultStates[];
}

/** Whether a state is terminal, absorbs, or has an action that can stop. */
export function endsThere(table: Table, state: number): boolean {
  return absorbs(table, state) || somePair(table, state, (pair) => table.stops[pair] === 1);
}

export function namesOf({ states }: Model, found: FaultStates): string {
  const names = quoteSome(found.states.map((state) => states[state]));
  return `${found.states.length === 1 ? "state" : "the states"} ${names}`;
}
