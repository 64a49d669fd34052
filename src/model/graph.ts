/** Questions that depend only on where pairs can lead, and so need no arithmetic. */
import { components } from "../common/components.js";
import { range } from "../common/data.js";
import { runStarts } from "./column.js";
import { pairsOf, type Table } from "./table.js";

/** For each state, the fewest steps to a state of `seeds` by the allowed pairs, or −1 if there is no way. */
export function distancesTo(
  table: Table,
  isSeed: (state: number) => boolean,
  allows: (pair: number) => boolean = () => true,
): Int32Array {
  const { stateCount, pairCount, firstEntry, next, state: stateOf } = table;
  const start = runStarts(next, stateCount);
  const [place, sources] = [start.slice(), new Int32Array(next.length)];
  for (let pair = 0; pair < pairCount; pair++) {
    for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) sources[place[next[k]]++] = pair;
  }
  const distance = new Int32Array(stateCount).fill(-1);
  const queue = new Int32Array(stateCount);
  let end = 0;
  for (let state = 0; state < stateCount; state++)
    if (isSeed(state)) distance[(queue[end++] = state)] = 0;
  for (let at = 0; at < end; at++) {
    for (let k = start[queue[at]]; k < start[queue[at] + 1]; k++) {
      const source = stateOf[sources[k]];
      if (distance[source] < 0 && allows(sources[k]))
        distance[(queue[end++] = source)] = distance[queue[at]] + 1;
    }
  }
  return distance;
}

export function somePair(
  { firstPair }: Table,
  state: number,
  test: (pair: number) => boolean,
): boolean {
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
  const pays = (state: number): boolean =>
    somePair(table, state, (pair) => table.costSize[pair] !== 0);
  return Uint8Array.from(distancesTo(table, pays), (distance) => Number(distance < 0));
}

/**
 * The end components of the allowed pairs: 1 for each pair that some policy of allowed pairs takes
 * again and again for ever, with the states of each component. Under one pair for each state, these
 * are the closed classes.
 */
export function endComponents(
  table: Table,
  allows: (pair: number) => boolean,
): { lasting: Uint8Array; classes: number[][] } {
  const { firstEntry, next, stops } = table;
  const lasting = stops.map((stop, pair) => Number(!stop && allows(pair)));
  const successors = (pair: number): Int32Array =>
    next.subarray(firstEntry[pair], firstEntry[pair + 1]);
  const position = new Int32Array(table.stateCount);
  const home = new Int32Array(table.stateCount);
  const classes: number[][] = [];
  // A pair that can leave its state's component cannot last, and without it the component may split.
  for (let open = [range(table.stateCount)], homes = 0; open.length > 0;) {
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
      for (const pair of leaving) lasting[pair] = 0;
      if (leaving.length < pairs.length) (leaving.length > 0 ? open : classes).push(members);
    }
  }
  return { lasting, classes };
}
