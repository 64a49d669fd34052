/**
 * A matrix as numeric lifting needs it, to keep the residual exactly in doubles. Each row is split
 * into limbs, which are digits of `width` bits, where terms · 2^width · 2^(digitBits + 1) ≤ 2^52.
 */
import { toFloat } from "../../exact/float.js";
import { bitLength } from "../../exact/integer.js";
import type { Divisor } from "../kernels/long-division.js";
import { toFloatMatrix, type Matrix, type MatrixRow } from "./matrix.js";

/** The bits in a row's largest entry. */
function entryBits({ diagonal, weights }: MatrixRow): number {
  let largest = diagonal;
  for (let k = 0; k < weights.length; k++) if (weights[k] > largest) largest = weights[k];
  return bitLength(largest);
}

/** Narrower limbs would be so many that p-adic lifting is the quicker. */
const LEAST_LIMB_BITS = 8;

/** The most bits that a limb of this row may have, if its sums of limb × digit are to stay exact. */
function limbWidth(row: MatrixRow, digitBits: number): number {
  return 51 - digitBits - (32 - Math.clz32(row.columns.length));
}

/** The limbs of a row whose entries have `length` bits, or Infinity if such digits leave no room for limbs. */
export function limbCount(row: MatrixRow, length: number, digitBits: number): number {
  const width = limbWidth(row, digitBits);
  return width < LEAST_LIMB_BITS ? Infinity : Math.ceil(length / width);
}

/** Writes the limbs of x ≥ 0 at `at`, `at + stride` and so on. Each piece that is cut off fits a double. */
function writeLimbs(
  x: bigint,
  width: number,
  limbs: Float64Array,
  at: number,
  stride: number,
): void {
  const perPiece = Math.floor(53 / width);
  const base = 2 ** width;
  for (let rest = x, place = at; rest !== 0n; place += perPiece * stride) {
    let piece = Number(BigInt.asUintN(perPiece * width, rest));
    rest >>= BigInt(perPiece * width);
    for (let k = place; piece !== 0; k += stride) {
      const above = Math.floor(piece / base);
      limbs[k] = piece - above * base;
      piece = above;
    }
  }
}

/** The matrix, split into limbs for digits of so many bits. */
export function divisorOf(matrix: Matrix, digitBits: number): Divisor {
  const { diagonal, start, columns } = toFloatMatrix(matrix, Number);
  const firstLimb = new Int32Array(matrix.length + 1);
  const [limbBase, lowWorth, topWorth] = [0, 1, 2].map(() => new Float64Array(matrix.length));
  let size = 0;
  matrix.forEach((row, i) => {
    const count = Math.ceil(entryBits(row) / limbWidth(row, digitBits));
    firstLimb[i + 1] = firstLimb[i] + count;
    size += count * (row.weights.length + 1);
  });
  const coefficients = new Float64Array(size);
  let at = 0;
  matrix.forEach((row, i) => {
    const width = limbWidth(row, digitBits);
    const count = firstLimb[i + 1] - firstLimb[i];
    const terms = row.weights.length + 1;
    writeLimbs(row.diagonal, width, coefficients, at, terms);
    for (let k = 1; k < terms; k++)
      writeLimbs(row.weights[k - 1], width, coefficients, at + k, terms);
    at += count * terms;
    limbBase[i] = 2 ** width;
    lowWorth[i] = 1 / diagonal[i];
    topWorth[i] = toFloat({ num: 1n << BigInt(width * (count - 1)), den: row.diagonal });
  });
  return {
    digitBase: 2 ** digitBits,
    start,
    columns,
    firstLimb,
    coefficients,
    limbBase,
    lowWorth,
    topWorth,
    topLimit: 2 ** (51 - digitBits),
  };
}
