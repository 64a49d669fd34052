/** Rules on a model's size that say which method is affordable. They never read a clock. */
import type { Table } from "../model/table.js";

/** About the bits in the denominator of a policy's exact values, at worst. */
function solutionBits(table: Table): number {
  const total = table.total.nearest();
  const costDen = table.costDen.nearest();
  const discountBits = Math.min(Math.log2(Number(table.discount.den)), 1e4);
  let bits = 0;
  let costBits = 0;
  for (let state = 0; state < table.stateCount; state++) {
    let largest = 1;
    for (let pair = table.firstPair[state]; pair < table.firstPair[state + 1]; pair++) {
      largest = Math.max(largest, total[pair]);
      costBits = Math.max(costBits, costDen[pair]);
    }
    bits += discountBits + Math.min(Math.log2(largest), 1e4);
  }
  return bits + Math.min(Math.log2(costBits), 1e4);
}

/** A Garnet model of 180 states is at this limit, and takes about two seconds. */
const PRIMAL_DUAL_WORK = 3e9;

/** The primal-dual algorithm takes about n iterations, each a few passes over long numbers. */
export function primalDualIsQuick(table: Table): boolean {
  const { stateCount, pairCount, next } = table;
  const work = stateCount * (next.length + pairCount);
  return work < PRIMAL_DUAL_WORK / 1000 && work * (1000 + solutionBits(table)) <= PRIMAL_DUAL_WORK;
}

/** A Garnet model of 1,300 states is at this limit, and takes about two seconds. */
const EXACT_BITS = 2.5e7;

/** An exact solve writes n numbers of `solutionBits` each. */
export function exactSolveIsQuick(table: Table): boolean {
  return table.stateCount <= 50_000 && table.stateCount * solutionBits(table) <= EXACT_BITS;
}
