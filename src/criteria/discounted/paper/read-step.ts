/** Reading a step that any implementation wrote. Its shape is input; its truth is for the checks. */
import { asFields, asList, isList, type Fields } from "../../../common/data.js";
import { InputError, within } from "../../../common/errors.js";
import { quote } from "../../../common/text.js";
import { divide, ratio, type Ratio } from "../../../exact/ratio.js";
import { readRatio } from "../../../exact/read.js";
import { toVector, type Vector } from "../../../exact/vector.js";
import { findPair, indexOf } from "../../../model/model.js";
import { NO_ACTION } from "../../../model/table.js";
import type { Program } from "../../../paper/program.js";
import {
  basisRows,
  exchange,
  solveMultipliers,
  solveVisits,
} from "../../../paper/algorithm/basis.js";
import { assertFor, type Assert } from "../../../paper/lemmas/assertion.js";
import type { Move } from "../../../paper/lemmas/invariants.js";
import { pivotDirection } from "../../../paper/algorithm/move.js";
import type { ExactStep } from "../../../paper/step.js";

export function readNumbers(program: Program, name: string, value: unknown): Ratio[] {
  const list = within(name, () => asList(value, "numbers"));
  if (list.length !== program.stateCount) {
    throw new InputError(
      `${name} has ${list.length} entries, and the model has ${program.stateCount} states. ` +
        "Give one for each state.",
    );
  }
  return Array.from(list, (entry, i) => within(`${name}[${i}]`, () => readRatio(entry)));
}

function readPair({ model }: Program, name: string, value: unknown, assert: Assert): number {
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

export function stepFields(step: unknown): Fields {
  return asFields(step, "v, J, H, direction, theta, minimizers, entering and leaving");
}

export function readMove(program: Program, fields: Fields, iteration: number): Move {
  const assert = assertFor("invariants", { iteration });
  const vector = (name: string): Vector => toVector(readNumbers(program, name, fields.get(name)));
  const pair = (name: string): number => readPair(program, name, fields.get(name), assert);
  const pairs = (name: string): number[] => {
    const list = within(name, () => asList(fields.get(name), "pairs"));
    return Array.from(list, (item) => readPair(program, name, item, assert)).sort((a, b) => a - b);
  };

  const basis = new Array<number | null>(program.stateCount).fill(null);
  for (const member of pairs("H")) {
    assert(basis[program.stateOf(member)] === null, "H has two pairs of one state");
    basis[program.stateOf(member)] = member;
  }
  return {
    iteration,
    v: vector("v"),
    tight: pairs("J"),
    basis,
    direction: vector("direction"),
    theta: within("theta", () => readRatio(fields.get("theta"))),
    minimizers: pairs("minimizers"),
    entering: pair("entering"),
    leaving: (fields.get("leaving") ?? null) === null ? null : pair("leaving"),
  };
}

/** The move with the witnesses that came with it. Those that did not are computed. */
export function withWitnesses(program: Program, move: Move, fields: Fields): ExactStep {
  const { basis, direction, entering } = move;
  const given = (name: string): Ratio[] | undefined =>
    fields.has(name) ? readNumbers(program, name, fields.get(name)) : undefined;
  const [y, h, next] = ["y", "h", "nextDirection"].map(given);
  const rows = basisRows(program, basis);
  const trueVisits = (): Vector =>
    solveVisits(program, basis, direction, program.stateOf(entering));
  const visits = h ? toVector(h) : trueVisits();
  return {
    ...move,
    multipliers: y
      ? toVector(y.map((value, i) => divide(value, ratio(rows[i].scale))))
      : solveMultipliers(program, basis, direction),
    visits,
    nextDirection: next
      ? toVector(next)
      : pivotDirection(
          program,
          exchange(program, basis, entering),
          direction,
          h ? trueVisits() : visits,
          entering,
        ),
  };
}
