/** Rules on a model's size that say which method is affordable. They never read a clock. */
import { range } from "../common/data.js";
import { requireRoom } from "../common/memory.js";
import { lcm } from "../exact/euclid.js";
import { log2 } from "../exact/integer.js";
import type { ExactPair, Table } from "../model/table.js";

/** The pairs that are made exact to estimate the length of the rest. */
const SAMPLED_PAIRS = 256;

function sample(table: Table): ExactPair[] {
  const count = Math.min(table.pairCount, SAMPLED_PAIRS);
  return range(count).map((k) => table.exact(Math.floor((k * table.pairCount) / count)));
}

/** About the bits in the denominator of a policy's exact values, at worst. */
function solutionBits(table: Table): number {
  const pairs = sample(table);
  const rowBits = pairs.reduce((bits, { row }) => bits + log2(row.total), 0) / pairs.length;
  const costBits = pairs.reduce((most, { cost }) => Math.max(most, log2(cost.den)), 0);
  return table.stateCount * (log2(table.discount.den) + rowBits) + costBits;
}

/** The numbers that one pass over the model touches. */
export function passSize({ next, pairCount }: Table): number {
  return next.length + pairCount;
}

/** A Garnet model of 180 states is at this limit, and takes a second or two. */
const PRIMAL_DUAL_WORK = 3e9;

/** The primal-dual algorithm usually takes about n iterations, each a few passes over long numbers. */
export function primalDualIsQuick(table: Table): boolean {
  const work = table.stateCount * passSize(table);
  return work < PRIMAL_DUAL_WORK / 1000 && work * (1000 + solutionBits(table)) <= PRIMAL_DUAL_WORK;
}

/** The plain arithmetic is used up to this many states, pairs and bits in a value's denominator. */
export const PLAIN_LIMITS = { states: 4, pairs: 12, bits: 128 };

/** Whether the plain arithmetic takes only a few milliseconds. Its time grows as n⁴ or faster. */
export function plainArithmeticIsQuick(table: Table): boolean {
  const { states, pairs, bits } = PLAIN_LIMITS;
  return table.stateCount <= states && table.pairCount <= pairs && solutionBits(table) <= bits;
}

/** Ordinary models stay far below this. The folded ladders take exponentially many. */
export function primalDualBudget({ stateCount }: Table): number {
  return 8 * stateCount + 200;
}

/** A Garnet model of 1,300 states is at the first limit, and takes about two seconds. */
const EXACT_BITS = 2.5e7;
const EXACT_PASS_BITS = 2e9;
const EXACT_PASS_SIZE = 500_000;

/** An exact solve writes n numbers of `solutionBits` each, and checks every pair against them. */
export function exactSolveIsQuick(table: Table): boolean {
  if (table.stateCount > 50_000 || passSize(table) > EXACT_PASS_SIZE) return false;
  const bits = solutionBits(table);
  return table.stateCount * bits <= EXACT_BITS && passSize(table) * bits <= EXACT_PASS_BITS;
}

/** About the bits that each stage of a horizon adds to the denominator of the values. */
export function bitsPerStage(table: Table): number {
  const common = sample(table).reduce((den, { row }) => lcm(den, row.total), 1n);
  return Math.min(log2(common), solutionBits(table)) + log2(table.discount.den);
}

/** Whether exact backward induction over so many stages takes no more than a few seconds. */
export function exactStagesAreQuick(table: Table, stages: number): boolean {
  const steps = stages * passSize(table);
  return steps <= 2 * EXACT_PASS_SIZE && steps * stages * bitsPerStage(table) <= EXACT_PASS_BITS;
}

/** An exact solve keeps a row, a value and its actions for each state, however short the numbers. */
export function requireRoomToSolve({ stateCount }: Table): void {
  requireRoom(500 * stateCount, "an exact solve");
}
