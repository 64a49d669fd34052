/**
 * A policy's values as functions of γ. Over det(I − γP) their numerators have a degree below n, so they
 * are that determinant times the series Σ γ^k P^k c, cut short. Both are found modulo many primes.
 */
import { abs, bitLength, log2, sum } from "../../exact/integer.js";
import { combination, trimmed } from "../../exact/polynomial.js";
import { rationalFunction, type RationalFunction } from "../../exact/rational-function.js";
import { toVector } from "../../exact/vector.js";
import { invert, reduce } from "../../numeric/kernels/arithmetic.js";
import { reversedCharacteristic } from "../../numeric/linear/characteristic.js";
import { primesFor } from "../../numeric/linear/modular-expansion.js";
import { costOf, rowOf, type Row, type Table } from "../../model/table.js";

/** The determinant, and then each numerator, all times the product of the rows' totals. */
function residues(
  rows: readonly Row[],
  costs: readonly bigint[],
  prime: number,
): Float64Array[] | undefined {
  const size = rows.length;
  const residue = (x: bigint): number => reduce(Number(x % BigInt(prime)), prime);
  const scale = rows.reduce((product, { total }) => reduce(product * residue(total), prime), 1);
  if (scale === 0) return undefined;
  const chances = rows.map(({ weights, total }) => {
    const reciprocal = invert(residue(total), prime);
    return weights.map((weight) => reduce(residue(weight) * reciprocal, prime));
  });
  const matrix = rows.map(() => new Float64Array(size));
  rows.forEach(({ next }, i) => next.forEach((j, k) => (matrix[i][j] = chances[i][k])));
  const determinant = reversedCharacteristic(matrix, prime).map((c) => reduce(c * scale, prime));

  // N = det · c + γ P N, which gives each coefficient from the last.
  const c = costs.map(residue);
  const numerators = rows.map(() => new Float64Array(size));
  for (let power = 0; power < size; power++) {
    rows.forEach(({ next }, i) => {
      let total = determinant[power] * c[i];
      for (let k = 0; power > 0 && k < next.length; k++)
        total += chances[i][k] * numerators[next[k]][power - 1];
      numerators[i][power] = reduce(total, prime);
    });
  }
  return [determinant, ...numerators];
}

/** No coefficient of the determinant has more bits than this. */
export function determinantSize(rows: readonly Row[]): number {
  return rows.reduce((bits, { total }) => bits + 1 + log2(total), 0);
}

/** The cost of following a policy from each state, as a function of γ. */
export function policyFunctions(table: Table, policy: Int32Array): RationalFunction[] {
  const rows = Array.from(policy, (pair) => rowOf(table, pair));
  const costs = toVector(Array.from(policy, (pair) => costOf(table, pair)));
  const bits = determinantSize(rows) + bitLength(sum(costs.nums.map(abs))) + 2;

  const images: { prime: number; polynomials: Float64Array[] }[] = [];
  let modulus = 1n;
  for (const prime of primesFor(rows.length)) {
    const polynomials = residues(rows, costs.nums, prime);
    if (!polynomials) continue;
    images.push({ prime, polynomials });
    if (bitLength((modulus *= BigInt(prime))) > bits) break;
  }
  const units = images.map(({ prime }) => {
    const others = modulus / BigInt(prime);
    return others * BigInt(invert(Number(others % BigInt(prime)), prime));
  });
  const [determinant, ...numerators] = images[0].polynomials.map((first, i) =>
    trimmed(
      Array.from(first, (_, power) => {
        let total = 0n;
        images.forEach(
          ({ polynomials }, k) =>
            polynomials[i][power] !== 0 && (total += units[k] * BigInt(polynomials[i][power])),
        );
        const rest = total % modulus;
        return rest - ((2n * rest) / modulus) * modulus;
      }),
    ),
  );
  const denominator = combination([[costs.den, determinant]]);
  return numerators.map((numerator) => rationalFunction(numerator, denominator));
}
