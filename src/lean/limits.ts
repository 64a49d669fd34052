/** What Lean can check in reasonable time and memory. `npm run bench -- lean` measures it at each limit. */
import { range } from "../common/data.js";
import { LimitError } from "../common/errors.js";
import { log2 } from "../exact/integer.js";
import type { Ratio } from "../exact/ratio.js";
import type { Table } from "../model/table.js";

/** A model's size is the count of its numbers: a payoff for each action, and its probabilities. */
export const LEAN_LIMITS = {
  "payoffs and probabilities": 50_000,
  "payoffs and probabilities in one state": 2_000,
  "digits in the exact values": 30_000_000,
} as const;

/** The kernel checks about this many of the model's numbers before it frees its memory. */
const RUN_SIZE = 250;

function requireWithin(what: keyof typeof LEAN_LIMITS, size: number): void {
  if (size <= LEAN_LIMITS[what]) return;
  const [found, limit] = [size, LEAN_LIMITS[what]].map((count) => count.toLocaleString("en-US"));
  throw new LimitError(
    `the model is too large for Lean to check: there are ${found} ${what}, and the limit is ${limit}. ` +
      "Drop --lean, or prove a smaller model.",
  );
}

function sizeOfState({ firstPair, firstEntry }: Table, state: number): number {
  const [from, to] = [firstPair[state], firstPair[state + 1]];
  return to - from + firstEntry[to] - firstEntry[from];
}

/** Refuses a model that is too large, before it is solved. */
export function requireSmallModel(table: Table): void {
  requireWithin("payoffs and probabilities", table.pairCount + table.next.length);
  const sizes = range(table.stateCount).map((state) => sizeOfState(table, state));
  requireWithin("payoffs and probabilities in one state", Math.max(...sizes));
}

/** Refuses values that are too long, before they are printed. */
export function requireShortValues(values: readonly Ratio[]): void {
  const bits = values.reduce((sum, { num, den }) => sum + log2(num || 1n) + log2(den), 0);
  requireWithin("digits in the exact values", Math.ceil(bits * Math.log10(2)));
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
