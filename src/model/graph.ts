/** Questions that depend only on where pairs can lead, and so need no arithmetic. */
import { components } from "../common/components.js";
import { range } from "../common/data.js";
import { runStarts } from "./column.js";
import type { Table } from "./table.js";

/** The pairs that can lead to state i are sources[start[i]] up to sources[start[i + 1]]. */
export type Arrivals = Readonly<Record<"start" | "sources", Int32Array>>;

/** The graph of a table, backwards. */
export function arrivals({ stateCount, pairCount, firstEntry, next }: Table): Arrivals {
  const start = runStarts(next, stateCount);
  const place = start.slice();
  const sources = new Int32Array(next.length);
  for (let pair = 0; pair < pairCount; pair++) {
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) sources[place[next[k]]++] = pair;
  }
  return { start, sources };
}

/** A property of pairs. */
export type Test = (pair: number) => boolean;

/** For each state that is drawn in: the round in which it was, and the pair that did it. Elsewhere both are −1. */
export interface Attractor {
  readonly ranks: Int32Array;
  readonly pairs: Int32Array;
}

/** The states where some allowed pair, or `every` one, is a seed or can lead to a state already drawn in. */
export function attract(
  table: Table,
  isSeed: Test,
  every: boolean = false,
  allows: Test = () => true,
  { start, sources }: Arrivals = arrivals(table),
): Attractor {
  const { stateCount, pairCount, state: stateOf } = table;
  const ranks = new Int32Array(stateCount).fill(-1);
  const pairs = new Int32Array(stateCount).fill(-1);
  const waiting = new Uint8Array(pairCount);
  const lacking = new Int32Array(stateCount);
  for (let pair = 0; pair < pairCount; pair++) {
    if (!allows(pair)) continue;
    waiting[pair] = 1;
    lacking[stateOf[pair]] = every ? lacking[stateOf[pair]] + 1 : 1;
  }
  const queue = new Int32Array(stateCount);
  let end = 0;
  const hit = (pair: number, rank: number): void => {
    const state = stateOf[pair];
    waiting[pair] = 0;
    if (--lacking[state] !== 0) return;
    ranks[state] = rank;
    pairs[state] = pair;
    queue[end++] = state;
  };
  for (let pair = 0; pair < pairCount; pair++) if (waiting[pair] && isSeed(pair)) hit(pair, 0);
  for (let at = 0; at < end; at++) {
    for (let k = start[queue[at]]; k < start[queue[at] + 1]; k++)
      if (waiting[sources[k]]) hit(sources[k], ranks[queue[at]] + 1);
  }
  return { ranks, pairs };
}

/** 1 for each state that the allowed pairs can lead to from these, which count too. */
export function reachedFrom(
  { stateCount, firstPair, firstEntry, next }: Table,
  seeds: Iterable<number>,
  allows?: Test,
): Uint8Array {
  const reached = new Uint8Array(stateCount);
  const queue = new Int32Array(stateCount);
  let end = 0;
  const follow = (from: number, to: number): void => {
    for (let k = firstEntry[from], last = firstEntry[to]; k < last; k++)
      if (!reached[next[k]]) reached[(queue[end++] = next[k])] = 1;
  };
  for (const state of seeds) if (!reached[state]) reached[(queue[end++] = state)] = 1;
  for (let at = 0, sorted = 0; at < end && end < stateCount; at++) {
    // States that are taken in order have their rows side by side in memory.
    if (at >= sorted && end - at > 256) queue.subarray(at, (sorted = end)).sort();
    const first = firstPair[queue[at]];
    const last = firstPair[queue[at] + 1];
    if (!allows) follow(first, last);
    else for (let pair = first; pair < last; pair++) if (allows(pair)) follow(pair, pair + 1);
  }
  return reached;
}

/** Whether `test` holds of any pair of a state. */
export function somePair({ firstPair }: Table, state: number, test: Test): boolean {
  for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++)
    if (test(pair)) return true;
  return false;
}

/** Whether no action leads out of a state. */
export function absorbs(table: Table, state: number): boolean {
  const { firstPair, firstEntry, next } = table;
  for (let k = firstEntry[firstPair[state]]; k < firstEntry[firstPair[state + 1]]; k++)
    if (next[k] !== state) return false;
  return true;
}

/** 1 for each state from which no payoff can ever be met. It is worth 0 under any criterion. */
export function restingStates(table: Table): Uint8Array {
  const { ranks } = attract(table, (pair) => table.costSize[pair] !== 0);
  return Uint8Array.from(ranks, (rank) => Number(rank < 0));
}

/** A search for a closed set first looks at this many pairs and entries, and each later one at 4 times as many. */
export const FIRST_SEARCH = 16;

/** The pairs that may still be in an end component, and for each state the set of states that it is known to stay in. */
class Candidates {
  readonly lasting: Uint8Array;
  private readonly home: Int32Array;
  private homes = 0;
  private readonly arrivals: Arrivals;
  /** Each state's place in the list that is being split or searched. It is stale for any other state. */
  private readonly position: Int32Array;

  constructor(
    private readonly table: Table,
    allows: Test,
  ) {
    this.lasting = table.stops.map((stop, pair) => Number(!stop && allows(pair)));
    this.home = new Int32Array(table.stateCount);
    this.position = new Int32Array(table.stateCount);
    this.arrivals = arrivals(table);
  }

  hasPair(state: number): boolean {
    return somePair(this.table, state, (pair) => this.lasting[pair] === 1);
  }

  private moveToNewHome(states: readonly number[]): number {
    this.homes++;
    for (const state of states) this.home[state] = this.homes;
    return this.homes;
  }

  /** The strongly connected components of these states, which no candidate leaves. */
  split(states: readonly number[]): number[][] {
    const { firstPair, firstEntry, next } = this.table;
    states.forEach((state, k) => (this.position[state] = k));
    const graph = states.map((state) => {
      const columns: number[] = [];
      for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
        if (!this.lasting[pair]) continue;
        for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++)
          columns.push(this.position[next[k]]);
      }
      return { columns };
    });
    return components(graph).map((component) => component.map((k) => states[k]));
  }

  /** Drops each pair that can lead out of a strongly connected component. Returns whether there was none. */
  confine(members: readonly number[]): boolean {
    const { firstPair, firstEntry, next } = this.table;
    const home = this.moveToNewHome(members);
    const changed: number[] = [];
    for (const state of members) {
      for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
        for (let k = firstEntry[pair]; this.lasting[pair] && k < firstEntry[pair + 1]; k++) {
          if (this.home[next[k]] === home) continue;
          this.lasting[pair] = 0;
          changed.push(state);
        }
      }
    }
    const isWhole = changed.length === 0;
    if (!isWhole && members.length > 1) this.peel(members, changed);
    return isWhole;
  }

  /** The states that candidates can lead to from this one, unless finding them takes over `budget` steps. */
  private closure(from: number, budget: number): number[] | undefined {
    const { firstPair, firstEntry, next } = this.table;
    const found = [from];
    this.position[from] = 0;
    let steps = 0;
    for (const state of found) {
      for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
        steps += 1 + this.lasting[pair] * (firstEntry[pair + 1] - firstEntry[pair]);
        if (steps > budget) return undefined;
        for (let k = firstEntry[pair]; this.lasting[pair] && k < firstEntry[pair + 1]; k++) {
          if (found[this.position[next[k]]] !== next[k])
            this.position[next[k]] = found.push(next[k]) - 1;
        }
      }
    }
    return found;
  }

  /**
   * A state that has lost a pair may now be shut in a small set. No pair that enters that set can last, and
   * dropping those may shut in the next. Searching only near each such state undoes a chain of small loops
   * in one pass, where splitting the whole again would take a pass for each loop. The cheapest search goes
   * first, and longer ones end once they have cost as much as a split.
   */
  private peel(members: readonly number[], changed: number[]): void {
    const { firstPair, firstEntry, state: stateOf } = this.table;
    const { start, sources } = this.arrivals;
    const home = this.home[members[0]];
    let allowance = 0;
    for (const state of members)
      allowance += firstEntry[firstPair[state + 1]] - firstEntry[firstPair[state]];
    const waiting = [changed];
    for (let level = 0; level < waiting.length && (level === 0 || allowance > 0);) {
      const from = waiting[level].pop();
      if (from === undefined) level++;
      if (from === undefined || this.home[from] !== home) continue;
      const budget = FIRST_SEARCH * 4 ** level;
      const closed = this.closure(from, budget);
      if (!closed) {
        allowance -= budget;
        (waiting[level + 1] ??= []).push(from);
        continue;
      }
      this.moveToNewHome(closed);
      for (const state of closed) {
        for (let k = start[state]; k < start[state + 1]; k++) {
          const pair = sources[k];
          if (!this.lasting[pair] || this.home[stateOf[pair]] !== home) continue;
          this.lasting[pair] = 0;
          changed.push(stateOf[pair]);
        }
      }
      level = 0;
    }
  }
}

/**
 * The end components of the allowed pairs: 1 for each pair that some policy of allowed pairs takes
 * again and again for ever, with the states of each component. Under one pair for each state, these
 * are the closed classes.
 */
export function endComponents(
  table: Table,
  allows: Test,
): { lasting: Uint8Array; classes: number[][] } {
  const candidates = new Candidates(table, allows);
  const classes: number[][] = [];
  const hasPair = (state: number): boolean => candidates.hasPair(state);
  // A pair that can leave its state's component cannot last, and without it the component may split.
  for (const open = [range(table.stateCount)]; open.length > 0;) {
    for (const members of candidates.split(open.pop() as number[])) {
      const isWhole = candidates.confine(members);
      if (members.some(hasPair)) (isWhole ? classes : open).push(members);
    }
  }
  return { lasting: candidates.lasting, classes };
}
