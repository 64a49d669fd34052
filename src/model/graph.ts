/** Questions that depend only on where pairs can lead, and so need no arithmetic. */
import { components } from "../common/components.js";
import { range } from "../common/data.js";
import { runStarts } from "./column.js";
import { pairsOf, type Table } from "./table.js";

/** The pairs that can lead to state i are sources[start[i]] up to sources[start[i + 1]]. */
export type Arrivals = Readonly<Record<"start" | "sources", Int32Array>>;

/** The graph of a table, backwards. */
export function arrivals({ stateCount, pairCount, firstEntry, next }: Table): Arrivals {
  const start = runStarts(next, stateCount);
  const [place, sources] = [start.slice(), new Int32Array(next.length)];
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
  const [ranks, pairs] = [new Int32Array(stateCount).fill(-1), new Int32Array(stateCount).fill(-1)];
  const [waiting, lacking] = [new Uint8Array(pairCount), new Int32Array(stateCount)];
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
  const [reached, queue] = [new Uint8Array(stateCount), new Int32Array(stateCount)];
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

/**
 * The end components of the allowed pairs: 1 for each pair that some policy of allowed pairs takes
 * again and again for ever, with the states of each component. Under one pair for each state, these
 * are the closed classes.
 */
export function endComponents(
  table: Table,
  allows: Test,
): { lasting: Uint8Array; classes: number[][] } {
  const { firstEntry, next, stops } = table;
  const lasting = stops.map((stop, pair) => Number(!stop && allows(pair)));
  const successors = (pair: number): Int32Array =>
    next.subarray(firstEntry[pair], firstEntry[pair + 1]);
  const position = new Int32Array(table.stateCount);
  const home = new Int32Array(table.stateCount);
  const classes: number[][] = [];
  const { start, sources } = arrivals(table);
  const left = new Int32Array(table.stateCount);
  lasting.forEach((lasts, pair) => (left[table.state[pair]] += lasts));
  /** Once a state has no pair left, none that leads to it can last either. */
  const drop = (pairs: number[]): void => {
    for (let pair = pairs.pop(); pair !== undefined; pair = pairs.pop()) {
      if (!lasting[pair]) continue;
      lasting[pair] = 0;
      const state = table.state[pair];
      if (--left[state] === 0)
        for (let k = start[state]; k < start[state + 1]; k++) pairs.push(sources[k]);
    }
  };
  const all = range(table.stateCount);
  for (const state of all.filter((each) => left[each] === 0))
    drop(Array.from(sources.subarray(start[state], start[state + 1])));
  // A pair that can leave its state's component cannot last, and without it the component may split.
  for (let open = [all.filter((state) => left[state] > 0)], homes = 0; open.length > 0;) {
    const states = open.pop() as number[];
    states.forEach((state, k) => (position[state] = k));
    const graph = states.map((state) => ({
      columns: pairsOf(table, state).flatMap((pair) =>
        lasting[pair] ? Array.from(successors(pair), (j) => position[j]) : [],
      ),
    }));
    for (const component of components(graph)) {
      const members = component.map((k) => states[k]);
      homes++;
      for (const state of members) home[state] = homes;
      const pairs = members.flatMap((state) =>
        pairsOf(table, state).filter((pair) => lasting[pair]),
      );
      const leaving = pairs.filter((pair) => successors(pair).some((j) => home[j] !== homes));
      const whole = leaving.length === 0;
      drop(leaving);
      const kept = members.filter((state) => left[state] > 0);
      if (kept.length > 0) (whole && kept.length === members.length ? classes : open).push(kept);
    }
  }
  return { lasting, classes };
}
