/**
 * Reading a step that any implementation wrote. A step of the wrong shape is bad input. Whether it is
 * true is left to the lemmas.
 */
import { stateNumbers } from "../claim/stored.js";
import { asFields, asList, isList, type Fields } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { quote } from "../common/text.js";
import { readRatio } from "../exact/read.js";
import { entries, toVector } from "../exact/vector.js";
import { findPair, indexOf, type Model } from "../model/model.js";
import { NO_ACTION } from "../model/table.js";
import { assertFor, type Assert } from "../paper/lemmas/assertion.js";
import type { Iteration } from "../paper/3.3-step.js";
import type { ModelArithmetic } from "./arithmetic.js";

function readPair(model: Model, name: string, value: unknown, assert: Assert): number {
  if (!isList(value) || value.length !== 2) {
    throw new InputError(`${name}: expected a pair [state, action], found ${quote(value)}.`);
  }
  const state = indexOf(model, "state").find(value[0]);
  const action = value[1] === null ? NO_ACTION : indexOf(model, "action").find(value[1]);
  const known = state !== undefined && action !== undefined;
  const pair = known ? findPair(model.table, state, action) : undefined;
  if (pair === undefined) {
    assert(false, `${name} has [${quote(value[0])}, ${quote(value[1])}], which the model lacks`);
  }
  return pair as number;
}

/** The fields of a step, which may be an object or a Map. */
export function stepFields(step: unknown): Fields {
  return asFields(step, "v, J, H, direction, theta, minimizers, entering and leaving");
}

/** The step in the arithmetic's numbers. The witnesses that it lacks are computed. */
export function readStep<N>(
  { model, arithmetic, fromRatio }: ModelArithmetic<N>,
  fields: Fields,
  iteration: number,
): Iteration<N> {
  const assert = assertFor("invariants", { iteration });
  const vector = (name: string): N[] =>
    entries(toVector(stateNumbers(model, name, fields.get(name)))).map(fromRatio);
  const witness = (name: string, solve: () => readonly N[]): readonly N[] =>
    fields.has(name) ? vector(name) : solve();
  const pair = (name: string): number => readPair(model, name, fields.get(name), assert);
  const pairs = (name: string): number[] => {
    const list = within(name, () => asList(fields.get(name), "pairs"));
    return Array.from(list, (item) => readPair(model, name, item, assert)).sort((a, b) => a - b);
  };

  const H = new Array<number | null>(arithmetic.stateCount).fill(null);
  for (const member of pairs("H")) {
    assert(H[arithmetic.stateOf(member)] === null, "H has two pairs of one state");
    H[arithmetic.stateOf(member)] = member;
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
