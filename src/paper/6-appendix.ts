/**
 * The appendix: Lemmas 5 and 6, on bare matrices. Each function works out what its lemma compares,
 * and assumes none of the premises. lemmas/ asserts the same two on the steps of a run.
 */
import { dot, unitVector, type Field } from "./field.js";
import { solveByElimination } from "./gaussian.js";

type Matrix<N> = readonly (readonly N[])[];

/** The v with v = c + γ P v. */
function valuesOf<N>(field: Field<N>, P: Matrix<N>, c: readonly N[], gamma: N): N[] {
  const { subtract, multiply } = field;
  const B = P.map((row, i) =>
    unitVector(field, P.length, i).map((unit, j) => subtract(unit, multiply(gamma, row[j]))),
  );
  return solveByElimination(field, B, c);
}

/** What Lemma 5 compares. */
export interface Visits<N> {
  /** The discounted visits to k from each state, which solve equation (8): h = e_k + γ P h. */
  readonly h: readonly N[];
  /** h_k. */
  readonly atK: N;
  /** The greatest of the other entries, or null if there is only one state. */
  readonly elsewhere: N | null;
  /** Whether elsewhere < atK. */
  readonly holds: boolean;
}

/** Lemma 5: πᵀh is greatest at π = e_k alone, which is to say that h is greatest at k alone. */
export function compareVisits<N>(field: Field<N>, P: Matrix<N>, gamma: N, k: number): Visits<N> {
  const h = valuesOf(field, P, unitVector(field, P.length, k), gamma);
  const others = h.filter((_, i) => i !== k).sort(field.compare);
  const elsewhere = others.at(-1) ?? null;
  return {
    h,
    atK: h[k],
    elsewhere,
    holds: elsewhere === null || field.compare(elsewhere, h[k]) < 0,
  };
}

/** An action of the state k. In the paper its row is π, and its cost is z. */
export interface Action<N> {
  readonly row: readonly N[];
  readonly cost: N;
}

/** z + γ πᵀv. */
export function backup<N>(field: Field<N>, gamma: N, { row, cost }: Action<N>, v: readonly N[]): N {
  return field.add(cost, field.multiply(gamma, dot(field, row, v)));
}

/** What Lemma 6 compares. */
export interface Switch<N> {
  /** The values before the switch: v = c + γ P v. */
  readonly v: readonly N[];
  /** The values after it, which the paper calls v̂. */
  readonly nextV: readonly N[];
  /** v̂_k. */
  readonly switched: N;
  /** c_k + γ P_k v̂, the cost of taking the old action once more. */
  readonly switchedBack: N;
  /** Whether switched < switchedBack. */
  readonly holds: boolean;
}

/** Lemma 6: once the state k has switched to a better action, switching back is strictly worse. */
export function compareSwitch<N>(
  field: Field<N>,
  P: Matrix<N>,
  c: readonly N[],
  gamma: N,
  k: number,
  { row, cost }: Action<N>,
): Switch<N> {
  const v = valuesOf(field, P, c, gamma);
  const nextV = valuesOf(field, P.with(k, row), c.with(k, cost), gamma);
  const switched = nextV[k];
  const switchedBack = backup(field, gamma, { row: P[k], cost: c[k] }, nextV);
  return { v, nextV, switched, switchedBack, holds: field.compare(switched, switchedBack) < 0 };
}
