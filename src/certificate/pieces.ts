/**
 * The certificate of a solution for every discount. If a policy's pairs satisfy Bellman's equation as
 * an identity, the functions are that policy's values. In lowest terms their denominators then divide
 * det(I − γP), which has no root in [0, 1), so each keeps the sign of its constant term. Every slack
 * then has the sign of a polynomial, and it is enough to find where that changes. Nothing is solved.
 */
import { range } from "../common/data.js";
import type { WorkOptions } from "../common/work.js";
import {
  combination,
  samePolynomial,
  signAt,
  squareFree,
  type Polynomial,
} from "../exact/polynomial.js";
import { compare, ONE, subtract, ZERO, type Ratio } from "../exact/ratio.js";
import {
  overOneDenominator,
  rationalFunction,
  sameFunction,
  type RationalFunction,
} from "../exact/rational-function.js";
import {
  asRational,
  compareRoots,
  countRoots,
  pointsBetween,
  rationalRoot,
  signChanges,
  type Root,
} from "../exact/roots.js";
import type { Label } from "../model/labels.js";
import type { Model } from "../model/model.js";
import type { Table } from "../model/table.js";
import type { ClaimedActions } from "../question/policy.js";
import { leastIsZero } from "./bellman.js";
import { firstFault } from "./check-solution.js";
import { refusal, requireUnchanged, sealRatio } from "./gate.js";

/** A range of discounts, with a formula for each value there. */
export interface ClaimedPiece extends ClaimedActions {
  readonly from: Root;
  readonly to: Root;
  /** As costs. */
  readonly values: readonly RationalFunction[];
}

/** The bounds of an irrational end are at most this far apart. */
export const END_WIDTH: Ratio = { num: 1n, den: 10n ** 30n };

/** For each pair, a polynomial with the sign of its slack, and the denominator that they share. */
export function slackPolynomials(
  table: Table,
  values: readonly RationalFunction[],
): { slacks: Polynomial[]; denominator: Polynomial } {
  const { numerators, denominator } = overOneDenominator(values);
  const slacks = range(table.pairCount).map((pair) => {
    const { cost, row } = table.exact(pair);
    return combination([
      [cost.num * row.total, denominator],
      [-cost.den * row.total, numerators[table.state[pair]]],
      ...row.next.map((state, k) => [cost.den * row.weights[k], numerators[state], 1] as const),
    ]);
  });
  return { slacks, denominator };
}

function endFault(end: Root): string | undefined {
  const { lower, upper, polynomial } = end;
  [lower, upper].forEach(sealRatio);
  Object.freeze(polynomial);
  if (!polynomial)
    return compare(lower, upper) === 0 ? undefined : "an end has unequal bounds, and no polynomial";
  if (
    lower.num < 0n ||
    compare(lower, upper) >= 0 ||
    compare(subtract(upper, lower), END_WIDTH) > 0
  ) {
    return "the bounds of an end are not in order, and at most 1e-30 apart";
  }
  if (polynomial.length < 2 || !samePolynomial(squareFree(polynomial), polynomial)) {
    return "the polynomial of an end is not square-free and primitive, with a positive leading term";
  }
  if (
    signAt(polynomial, lower) * signAt(polynomial, upper) >= 0 ||
    countRoots(polynomial, lower, upper) !== 1
  ) {
    return "the polynomial of an end does not have one root between its bounds";
  }
  return asRational(end) && "an end is rational, and has unequal bounds";
}

/** 0 if the polynomial is, 1 if it is never negative within the piece, and otherwise −1. */
function signWithin(p: Polynomial, { from, to }: ClaimedPiece): number {
  if (p.length === 0) return 0;
  const isWithin = (root: Root): boolean =>
    compareRoots(from, root) < 0 && compareRoots(root, to) < 0;
  if (signChanges(p, from.lower, to.upper).some(isWithin)) return -1;
  for (const points = pointsBetween(from, to); ;) {
    const sign = signAt(p, points.next().value);
    if (sign !== 0) return sign;
  }
}

function valuesFault(model: Model, piece: ClaimedPiece): Omit<PiecesFault, "piece"> | undefined {
  const { table } = model;
  for (const f of piece.values) [f, f.numerator, f.denominator].forEach(Object.freeze);
  Object.freeze(piece.values);
  const isReduced = (f: RationalFunction): boolean =>
    f.denominator[0] > 0n && sameFunction(f, rationalFunction(f.numerator, f.denominator));
  if (!piece.values.every(isReduced))
    return { message: "a value is not in lowest terms, with a positive constant term below." };
  const signs = Int8Array.from(slackPolynomials(table, piece.values).slacks, (p) =>
    signWithin(p, piece),
  );
  const check = firstFault(model, piece, signs, (state) =>
    leastIsZero(table, state, signs)
      ? undefined
      : "Bellman's equation fails at some discount in the piece",
  );
  return check.valid ? undefined : { state: check.state, message: check.message };
}

/** Where a solution for every discount is false, and why. */
export interface PiecesFault {
  /** Counted from 1. */
  readonly piece: number;
  readonly state?: Label;
  readonly message: string;
}

function placeFault(pieces: readonly ClaimedPiece[], k: number): string | undefined {
  const { from, to, values } = pieces[k];
  const before = pieces[k - 1];
  const fault = (from === before?.to ? undefined : endFault(from)) ?? endFault(to);
  if (fault) return fault;
  if (compareRoots(from, before?.to ?? rationalRoot(ZERO)) !== 0)
    return k === 0 ? "it does not start at 0" : "it does not start where the last ends";
  if (compareRoots(from, to) >= 0) return "it is empty";
  if (compareRoots(to, rationalRoot(ONE)) !== (k === pieces.length - 1 ? 0 : -1))
    return "the last piece, and no other, must end at 1";
  return before?.values.every((f, i) => sameFunction(f, values[i]))
    ? "it has the same values as the last"
    : undefined;
}

/** The first thing that is false, if anything is. */
export function checkPieces(
  model: Model,
  pieces: readonly ClaimedPiece[],
  { onProgress }: WorkOptions,
): PiecesFault | undefined {
  requireUnchanged(model.table);
  if (pieces.length === 0 || pieces.some(({ values }) => values.length !== model.states.length))
    throw refusal("it lacks a piece, or one value for each state");
  for (const [k, piece] of pieces.entries()) {
    onProgress?.({ phase: "checking the pieces", done: k, total: pieces.length });
    const misplaced = placeFault(pieces, k);
    const fault = misplaced ? { message: `${misplaced}.` } : valuesFault(model, piece);
    if (fault) return { ...fault, piece: k + 1, message: `piece ${k + 1}: ${fault.message}` };
  }
  return undefined;
}
