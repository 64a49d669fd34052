/** What Lean can check in a few minutes. `npm run bench -- lean` measures a model near the limits. */
import { range } from "../common/data.js";
import { LimitError } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import { log2 } from "../exact/integer.js";
import type { Ratio } from "../exact/ratio.js";
import type { Table } from "../model/table.js";

/**
 * Lean's time goes mostly by the count of payoffs and probabilities. It also looks a state up in a
 * time that grows with their number, holds all of one state's work in memory at once, and reads a
 * number in a time that grows as the square of its length.
 */
export const LEAN_LIMITS = {
  states: 2_000,
  "payoffs and probabilities": 30_000,
  "payoffs and probabilities in one state": 2_000,
  "digits in the exact values": 25_000_000,
  "digits in one exact value": 40_000,
} as const;

/** The kernel checks about this many of the model's numbers before it frees its memory. */
const RUN_SIZE = 250;

function requireWithin(what: keyof typeof LEAN_LIMITS, size: number): void {
  if (size <= LEAN_LIMITS[what]) return;
  const [found, limit] = [size, LEAN_LIMITS[what]].map((count) => count.toLocaleString("en-US"));
  throw new LimitError(
    say`the model is too large for Lean to check: there are ${found} ${what}, and the limit is ${limit}. Drop ${option("lean")}, or prove a smaller model.`,
  );
}

function sizeOfState({ firstPair, firstEntry }: Table, state: number): number {
  const from = firstPair[state];
  const to = firstPair[state + 1];
  return to - from + firstEntry[to] - firstEntry[from];
}

/** Refuses a model that is too large, before it is solved. */
export function requireSmallModel(table: Table): void {
  requireWithin("states", table.stateCount);
  requireWithin("payoffs and probabilities", table.pairCount + table.next.length);
  const sizes = range(table.stateCount).map((state) => sizeOfState(table, state));
  requireWithin("payoffs and probabilities in one state", Math.max(...sizes));
}

/** Refuses values that are too long, before they are printed. */
export function requireShortValues(values: readonly Ratio[]): void {
  const digits = values.map(({ num, den }) => (log2(num || 1n) + log2(den)) * Math.log10(2));
  requireWithin("digits in the exact values", Math.ceil(digits.reduce((sum, x) => sum + x)));
  requireWithin("digits in one exact value", Math.ceil(Math.max(...digits)));
}

/** The number of states in each run of the kernel. */
export function runsOf(table: Table): number[] {
  const runs: number[] = [];
  let room = 0;
  for (let state = 0; state < table.stateCount; state++) {
    const size = sizeOfState(table, state);
    if (size > room) {
      runs.push(0);
      room = RUN_SIZE;
    }
    runs[runs.length - 1]++;
    room -= size;
  }
  return runs;
}
