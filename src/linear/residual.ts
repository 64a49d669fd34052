/**
 * The residual of numeric lifting, kept exactly in doubles. Row i is split into limbs of `width`
 * bits, where terms · 2^width · 2^(digitBits + 1) ≤ 2^52, so no sum of limb × digit is rounded.
 * The residual of a row has as many limbs as the row: the last takes whatever carries up.
 */
import { toFloat } from "../exact/float.js";
import { bitLength } from "../exact/integer.js";
import type { FloatMatrix, Matrix, MatrixRow } from "./matrix.js";

/** The bits in a row's largest entry. */
function entryBits({ diagonal, weights }: MatrixRow): number {
  return bitLength(weights.reduce((most, weight) => (weight > most ? weight : most), diagonal));
}

export function limbWidth(row: MatrixRow, digitBits: number): number {
  return 51 - digitBits - (32 - Math.clz32(row.columns.length));
}

export class Residual {
  /** Row i has the limbs from firstLimb[i] up to firstLimb[i + 1], lowest first. */
  private readonly firstLimb: Int32Array;
  private readonly limbs: Float64Array;
  /** For each limb of each row in turn: that limb of the diagonal, then of each weight. */
  private readonly coefficients: Float64Array;
  private readonly limbBase: Float64Array;
  /** The worth of a row's last limb, divided by its diagonal. */
  private readonly topWorth: Float64Array;
  private readonly digitBase: number;

  constructor(
    matrix: Matrix,
    private readonly pattern: FloatMatrix,
    digitBits: number,
  ) {
    this.digitBase = 2 ** digitBits;
    this.firstLimb = new Int32Array(matrix.length + 1);
    this.limbBase = new Float64Array(matrix.length);
    this.topWorth = new Float64Array(matrix.length);
    const coefficients: number[] = [];
    matrix.forEach((row, i) => {
      const width = limbWidth(row, digitBits);
      const count = Math.ceil(entryBits(row) / width);
      for (let limb = 0; limb < count; limb++) {
        const shift = BigInt(limb * width);
        coefficients.push(Number(BigInt.asUintN(width, row.diagonal >> shift)));
        for (const w of row.weights) coefficients.push(Number(BigInt.asUintN(width, w >> shift)));
      }
      this.firstLimb[i + 1] = this.firstLimb[i] + count;
      this.limbBase[i] = 2 ** width;
      this.topWorth[i] = toFloat({ num: 1n << BigInt(width * (count - 1)), den: row.diagonal });
    });
    this.coefficients = Float64Array.from(coefficients);
    this.limbs = new Float64Array(this.firstLimb[matrix.length]);
  }

  /**
   * Sets r to 2^digitBits · r + incoming − matrix · digits, and `estimate` to the new r, with each
   * row divided by its diagonal. Returns false if r grew too large to stay exact.
   */
  advance(incoming: Float64Array, digits: Float64Array, estimate: Float64Array): boolean {
    const { firstLimb, limbs, coefficients, limbBase, topWorth, digitBase } = this;
    const { size, start, columns } = this.pattern;
    const topLimit = 2 ** 51 / digitBase;
    let at = 0;
    for (let i = 0; i < size; i++) {
      const base = limbBase[i];
      const last = firstLimb[i + 1] - 1;
      const end = start[i + 1];
      let carry = incoming[i];
      let leading = 0;
      for (let limb = firstLimb[i]; limb <= last; limb++) {
        let total = limbs[limb] * digitBase + carry - coefficients[at++] * digits[i];
        for (let k = start[i]; k < end; k++) total += coefficients[at++] * digits[columns[k]];
        carry = limb === last ? 0 : Math.floor(total / base + 0.5);
        limbs[limb] = total - carry * base;
        leading = leading / base + limbs[limb];
      }
      if (!(Math.abs(limbs[last]) <= topLimit)) return false;
      estimate[i] = leading * topWorth[i];
    }
    return true;
  }
}
