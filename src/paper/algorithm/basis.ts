/**
 * The set H, which holds at most one pair for each state, and its matrix B = I − γ P_H. A state
 * outside G, the states of H, has the row of the identity. Rows are scaled to integers.
 */
import { ratio, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { toVector, type Vector } from "../../exact/vector.js";
import { IDENTITY_ROW, transpose, type Matrix } from "../../numeric/linear/matrix.js";
import { solveByComponents } from "../../numeric/linear/solve-system.js";
import type { Constraint } from "../../model/constraint.js";
import type { Program } from "../program.js";

/** For each state, its pair in H, or null if the state is outside G. */
export type Basis = readonly (number | null)[];

export type BasisRow = Omit<Constraint, "state" | "bound">;

const OUTSIDE_ROW: BasisRow = { ...IDENTITY_ROW, scale: 1n };

export function basisRows(program: Program, basis: Basis): BasisRow[] {
  return basis.map((pair) => (pair === null ? OUTSIDE_ROW : program.constraints[pair]));
}

export function pairsIn(basis: Basis): number[] {
  return basis.filter((pair) => pair !== null);
}

/** Step 5: the entering pair takes its state's place. */
export function exchange(program: Program, basis: Basis, entering: number): Basis {
  return basis.with(program.stateOf(entering), entering);
}

/** A solve is quickest when its answer is whole, so `likelyDen` is multiplied in beforehand. */
function solve(matrix: Matrix, rhs: readonly bigint[], likelyDen: bigint): Vector {
  const unit = ratio(likelyDen);
  const scaled = rhs.map((b): Ratio => (b === 0n ? ZERO : b === 1n ? unit : times(unit, b)));
  const { nums, den } = toVector(solveByComponents(matrix, scaled));
  return { nums, den: den * likelyDen };
}

/** Lemma 4's y with Bᵀy = 1, each entry divided by the scale of its row. */
export function solveMultipliers(program: Program, basis: Basis, direction: Vector): Vector {
  const ones = basis.map(() => 1n);
  return solve(transpose(basisRows(program, basis)), ones, direction.den);
}

/** Lemma 5's h with B h = e_k: the discounted visits to state k, from each state. */
export function solveVisits(program: Program, basis: Basis, direction: Vector, k: number): Vector {
  const rows = basisRows(program, basis);
  const unit = rows.map((row, i) => (i === k ? row.scale : 0n));
  return solve(rows, unit, direction.den);
}
