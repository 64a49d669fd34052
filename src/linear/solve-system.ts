/** Exact solutions of linear systems: the choice of method, and the split into components. */
import { components } from "../common/components.js";
import { requireRoomForBits } from "../common/limits.js";
import { watchMemory } from "../common/memory.js";
import type { WorkOptions } from "../common/work.js";
import { gcd } from "../exact/euclid.js";
import { abs, log2 } from "../exact/integer.js";
import { sumOf, times, ZERO, type Ratio } from "../exact/ratio.js";
import { toVector, type Vector } from "../exact/vector.js";
import { solveFractionFree } from "./fraction-free.js";
import { solveByElimination } from "./gaussian.js";
import { lift } from "./lifting.js";
import type { Matrix, MatrixRow } from "./matrix.js";
import { modularExpansion } from "./modular-expansion.js";
import { numericExpansion } from "./numeric-expansion.js";

/** Up to this many rows of short numbers, elimination on Fractions is as quick as lifting. */
export const ELIMINATION_SIZE = 3;
const SHORT = 1n << 128n;
/** Up to this many rows, elimination on integers takes less time than preparing to lift. */
export const FRACTION_FREE_SIZE = 12;

export function solveSystem(
  matrix: Matrix,
  rhs: readonly bigint[],
  options: WorkOptions = {},
): Vector {
  if (rhs.every((b) => b === 0n)) return { nums: rhs, den: 1n };
  const short = (row: MatrixRow, i: number): boolean => row.diagonal < SHORT && abs(rhs[i]) < SHORT;
  if (matrix.length <= ELIMINATION_SIZE && matrix.every(short)) {
    return solveByElimination(matrix, rhs);
  }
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
  const solved = new Uint8Array(matrix.length);
  const position = new Int32Array(matrix.length);
  let bits = 0;

  for (const members of components(matrix)) {
    for (let i = 0; i < members.length; i++) position[members[i]] = i;
    const known: Ratio[] = [];
    const block = members.map((member): MatrixRow => {
      const { diagonal, columns, weights } = matrix[member];
      const inside = { diagonal, columns: [] as number[], weights: [] as bigint[] };
      const outside = [rhs[member]];
      for (let k = 0; k < columns.length; k++) {
        if (!solved[columns[k]]) {
          inside.columns.push(position[columns[k]]);
          inside.weights.push(weights[k]);
        } else if (solution[columns[k]].num !== 0n) {
          outside.push(times(solution[columns[k]], weights[k]));
        }
      }
      known.push(sumOf(outside));
      return inside;
    });

    if (members.length === 1) {
      solution[members[0]] = quotient(known[0], block[0].diagonal);
    } else {
      const scaled = toVector(known);
      const x = solveSystem(block, scaled.nums, options);
      const den = x.den * scaled.den;
      members.forEach((member, i) => (solution[member] = { num: x.nums[i], den }));
    }
    for (const member of members) solved[member] = 1;
    const { den } = solution[members[0]];
    const added = den === 1n ? 0 : members.length * log2(den);
    requireRoomForBits((bits += added));
    watchMemory(200 * members.length + added / 4);
  }
  return solution;
}
