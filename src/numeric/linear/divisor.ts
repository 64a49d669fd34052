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

/** The most bits that a limb of this row may have, if its sums of limb × digit are to stay exact. */
export function limbWidth(row: MatrixRow, digitBits: number): number {
  return 51 - digitBits - (32 - Math.clz32(row.columns.length));
}

/** The matrix, split into limbs for digits of so many bits. */
export function divisorOf(matrix: Matrix, digitBits: number): Divisor {
  const { diagonal, start, columns } = toFloatMatrix(matrix, Number);
  const firstLimb = new Int32Array(matrix.length + 1);
  const [limbBase, lowWorth, topWorth] = [0, 1, 2].map(() => new Float64Array(matrix.length));
  const limbs: number[] = [];
  matrix.forEach((row, i) => {
    const width = limbWidth(row, digitBits);
    limbBase[i] = 2 ** width;
    const count = Math.ceil(entryBits(row) / width);
    for (let limb = 0; limb < count; limb++) {
      const shift = BigInt(limb * width);
      limbs.push(Number(BigInt.asUintN(width, row.diagonal >> shift)));
      for (const weight of row.weights) limbs.push(Number(BigInt.asUintN(width, weight >> shift)));
    }
    firstLimb[i + 1] = firstLimb[i] + count;
    lowWorth[i] = 1 / diagonal[i];
    topWorth[i] = toFloat({ num: 1n << BigInt(width * (count - 1)), den: row.diagonal });
  });
  return {
    digitBase: 2 ** digitBits,
    start,
    columns,
    firstLimb,
    coefficients: new Float64Array(limbs),
    limbBase,
    lowWorth,
    topWorth,
    topLimit: 2 ** (51 - digitBits),
  };
}
