/** Lemmas 5 and 6 on matrices that a user gives. A false premise is refused. */
import type Fraction from "fraction.js";
import { InputError, within } from "../common/errors.js";
import { counted, quote } from "../common/text.js";
import { ratioOf } from "../exact/fraction.js";
import { toFraction, type Numeric } from "../exact/read.js";
import {
  backup,
  compareSwitch,
  compareVisits,
  type Switch,
  type Visits,
} from "../paper/6-appendix.js";
import { FRACTIONS, sumOf } from "../paper/field.js";
import { serializable } from "./present.js";
import { amountText, twoNumbers } from "./labels.js";
import { readMatrix, readVector } from "./matrices.js";

/** What `lemma5` compared, and whether the lemma holds. */
export type Lemma5Result = Visits<Fraction>;

/** What `lemma6` compared, and whether the lemma holds. */
export type Lemma6Result = Switch<Fraction>;

const { zero, one } = FRACTIONS;

function falsePremise(what: string): InputError {
  return new InputError(`a premise of the lemma is false: ${what}.`);
}

function requireLength(name: string, vector: readonly Fraction[], n: number): void {
  if (vector.length === n) return;
  const entries = counted(vector.length, "entry", "entries");
  throw new InputError(
    `${name} has ${entries}, and P has ${counted(n, "row")}. Give one for each row.`,
  );
}

function requireSubstochastic(name: string, row: readonly Fraction[], n: number): void {
  requireLength(name, row, n);
  const j = row.findIndex((entry) => entry.lt(zero));
  if (j >= 0)
    throw falsePremise(`${name}[${j}] is ${amountText(ratioOf(row[j]))}, and must be at least 0`);
  const sum = sumOf(FRACTIONS, row);
  if (sum.lte(one)) return;
  throw falsePremise(
    `${name} sums to ${twoNumbers(ratioOf(sum), ratioOf(one))[0]}, and must sum to at most 1`,
  );
}

/** The premises that the two lemmas share. */
function readChain(
  matrix: unknown,
  discount: Numeric,
  k: number,
): { P: Fraction[][]; gamma: Fraction } {
  const P = readMatrix("P", matrix);
  if (P.length === 0) throw new InputError("P has no rows. Give at least one.");
  P.forEach((row, i) => requireSubstochastic(`P[${i}]`, row, P.length));
  if (!Number.isInteger(k) || k < 0 || k >= P.length) {
    throw new InputError(`k is ${quote(k)}. Give a row of P, from 0 to ${P.length - 1}.`);
  }
  const gamma = within("the discount", () => toFraction(discount));
  if (gamma.gte(zero) && gamma.lt(one)) return { P, gamma };
  throw falsePremise(
    `the discount is ${amountText(ratioOf(gamma))}, and must be at least 0 and below 1`,
  );
}

/** Lemma 5: under a substochastic P, the discounted visits to k are greatest from k alone. k counts from 0. */
export function lemma5(
  P: ArrayLike<ArrayLike<Numeric>>,
  discount: Numeric,
  k: number,
): Lemma5Result {
  const chain = readChain(P, discount, k);
  return serializable(compareVisits(FRACTIONS, chain.P, chain.gamma, k));
}

/**
 * Lemma 6: if the state k improves on v = c + γ P v by switching to this row and cost, then under the
 * new values, switching back is strictly worse. k counts from 0.
 */
export function lemma6(
  P: ArrayLike<ArrayLike<Numeric>>,
  c: ArrayLike<Numeric>,
  discount: Numeric,
  k: number,
  row: ArrayLike<Numeric>,
  cost: Numeric,
): Lemma6Result {
  const chain = readChain(P, discount, k);
  const costs = readVector("c", c);
  requireLength("c", costs, chain.P.length);
  const action = { row: readVector("row", row), cost: within("cost", () => toFraction(cost)) };
  requireSubstochastic("row", action.row, chain.P.length);

  const result = compareSwitch(FRACTIONS, chain.P, costs, chain.gamma, k, action);
  const offered = backup(FRACTIONS, chain.gamma, action, result.v);
  if (offered.lt(result.v[k])) return serializable(result);
  const [found, current] = twoNumbers(ratioOf(offered), ratioOf(result.v[k]));
  throw falsePremise(
    `the switch is no improvement. cost + γ row·v is ${found}, and must be below v[${k}], which is ${current}`,
  );
}
