/** Exact solutions of linear systems: the choice of method, and the split into components. */
import { components } from "../../common/components.js";
import { requireRoomForBits } from "../../common/limits.js";
import { watchMemory } from "../../common/memory.js";
import type { WorkOptions } from "../../common/work.js";
import { gcd } from "../../exact/euclid.js";
import { log2 } from "../../exact/integer.js";
import { add, sumOf, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { toVector, type Vector } from "../../exact/vector.js";
import { solveFractionFree } from "./fraction-free.js";
import { lift } from "./lifting.js";
import type { Matrix, MatrixRow } from "./matrix.js";
import { modularExpansion } from "./modular-expansion.js";
import { numericExpansion } from "./numeric-expansion.js";

const SHORT = 1n << 128n;
/** Up to this many rows, elimination on integers takes less time than preparing to lift. */
export const FRACTION_FREE_SIZE = 12;

/** The exact x with matrix · x = rhs, by the quickest method for its size. */
export function solveSystem(
  matrix: Matrix,
  rhs: readonly bigint[],
  options: WorkOptions = {},
): Vector {
  if (rhs.every((b) => b === 0n)) return { nums: rhs, den: 1n };
  if (matrix.length <= FRACTION_FREE_SIZE && matrix.every(({ diagonal }) => diagonal < SHORT)) {
    return solveFractionFree(matrix, rhs);
  }
  const numeric = numericExpansion(matrix, rhs);
  const solution =
    (numeric && lift(matrix, rhs, numeric, options)) ??
    lift(matrix, rhs, modularExpansion(matrix, rhs), options);
  if (!solution) throw new Error("p-adic lifting passed its bound without finding the solution");
  return solution;
}

/** x / divisor, cancelling what it can without a long gcd. */
function quotient(x: Ratio, divisor: bigint): Ratio {
  if (x.num === 0n) return ZERO;
  if (divisor === 1n) return x;
  const common = gcd(x.num, divisor);
  if (common === 1n) return { num: x.num, den: x.den * divisor };
  return { num: x.num / common, den: x.den * (divisor / common) };
}

/** The right side of a row, with the terms of the unknowns that are solved. The others are still 0. */
function knownPart({ columns, weights }: MatrixRow, rhs: Ratio, solution: readonly Ratio[]): Ratio {
  let { num } = rhs;
  let others: Ratio[] | undefined;
  for (let k = 0; k < columns.length; k++) {
    const x = solution[columns[k]];
    if (x.num === 0n) continue;
    if (x.den === rhs.den) num += x.num * weights[k];
    else (others ??= []).push(times(x, weights[k]));
  }
  const alike = { num, den: rhs.den };
  return others ? add(alike, sumOf(others)) : alike;
}

/** The rows of these unknowns, cut down to their own columns. `position` is −1 elsewhere, and is left so. */
function blockOf(matrix: Matrix, members: readonly number[], position: Int32Array): Matrix {
  members.forEach((member, i) => (position[member] = i));
  const block = members.map((member): MatrixRow => {
    const { diagonal, columns, weights } = matrix[member];
    const inside = { diagonal, columns: [] as number[], weights: [] as bigint[] };
    for (let k = 0; k < columns.length; k++) {
      if (position[columns[k]] < 0) continue;
      inside.columns.push(position[columns[k]]);
      inside.weights.push(weights[k]);
    }
    return inside;
  });
  for (const member of members) position[member] = -1;
  return block;
}

/**
 * Solves one strongly connected component at a time. Each unknown then carries only the
 * denominators of the components that it depends on.
 */
export function solveByComponents(
  matrix: Matrix,
  rhs: readonly Ratio[],
  options: WorkOptions = {},
): Ratio[] {
  const solution = new Array<Ratio>(matrix.length).fill(ZERO);
  const position = new Int32Array(matrix.length).fill(-1);
  const known = (i: number): Ratio => knownPart(matrix[i], rhs[i], solution);
  let bits = 0;

  for (const members of components(matrix)) {
    if (members.length === 1) {
      solution[members[0]] = quotient(known(members[0]), matrix[members[0]].diagonal);
    } else {
      const scaled = toVector(members.map(known));
      const x = solveSystem(blockOf(matrix, members, position), scaled.nums, options);
      const den = x.den * scaled.den;
      members.forEach((member, i) => (solution[member] = { num: x.nums[i], den }));
    }
    const { den } = solution[members[0]];
    const added = den === 1n ? 0 : members.length * log2(den);
    requireRoomForBits((bits += added));
    watchMemory(200 * members.length + added / 4);
  }
  return solution;
}
