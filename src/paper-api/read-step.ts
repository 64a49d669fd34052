/**
 * Reading a step that any implementation wrote. A step of the wrong shape is bad input. Whether it is
 * true is left to the lemmas.
 */
import { asFields, asList, type Fields } from "../common/data.js";
import { within } from "../common/errors.js";
import { readRatio } from "../exact/read.js";
import type { Iteration } from "../paper/3.3-step.js";
import { Assertions } from "../paper/lemmas/assertion.js";
import { vectorOf, type ModelArithmetic } from "./arithmetic.js";
import { asPair, pairWith, quotePair } from "./labels.js";

/** The fields of a step, which may be an object or a Map. */
export function stepFields(step: unknown): Fields {
  return asFields(step, "v, J, H, direction, theta, minimizers, entering and leaving");
}

/** The step in the arithmetic's numbers. The witnesses that it lacks are computed. */
export function readStep<N>(
  chosen: ModelArithmetic<N>,
  fields: Fields,
  iteration: number,
): Iteration<N> {
  const { model, arithmetic, fromRatio } = chosen;
  const assert = new Assertions(arithmetic, "invariants", { iteration });
  const vector = (name: string): N[] => vectorOf(chosen, name, fields.get(name));
  const witness = (name: string, solve: () => readonly N[]): readonly N[] =>
    fields.has(name) ? vector(name) : solve();
  const readPair = (name: string, value: unknown): number => {
    const labels = asPair(name, value);
    return (
      pairWith(model, labels) ??
      assert.fail(`${name} has ${quotePair(labels)}, which the model lacks`)
    );
  };
  const pair = (name: string): number => readPair(name, fields.get(name));
  const pairs = (name: string): number[] => {
    const list = within(name, () => asList(fields.get(name), "pairs"));
    const members = Array.from(list, (item) => readPair(name, item)).sort((a, b) => a - b);
    const repeated = members.find((member, k) => member === members[k - 1]);
    if (repeated !== undefined) assert.fail(`${name} has ${arithmetic.names.pair(repeated)} twice`);
    return members;
  };

  const H = new Array<number | null>(arithmetic.stateCount).fill(null);
  for (const member of pairs("H")) {
    const state = arithmetic.stateOf(member);
    if (H[state] !== null)
      assert.fail(`H has two pairs of one state: ${arithmetic.names.state(state)}`);
    H[state] = member;
  }
  const v = vector("v");
  const J = pairs("J");
  const direction = vector("direction");
  const theta = fromRatio(within("theta", () => readRatio(fields.get("theta"))));
  const minimizers = pairs("minimizers");
  const entering = pair("entering");
  const leaving = (fields.get("leaving") ?? null) === null ? null : pair("leaving");
  const k = arithmetic.stateOf(entering);
  return {
    ...{ iteration, v, J, H, direction, theta, minimizers, entering, leaving },
    nextV: arithmetic.move(v, theta, direction),
    y: witness("y", () => arithmetic.solveMultipliers(H)),
    h: witness("h", () => arithmetic.solveVisits(H, k)),
    nextDirection: witness("nextDirection", () => arithmetic.solveDirection(H.with(k, entering))),
  };
}
