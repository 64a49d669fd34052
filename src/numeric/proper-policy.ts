import { absorbs, attract, restingStates } from "../model/graph.js";
import type { Table } from "../model/table.js";

/**
 * A proper policy, as Bertsekas and Tsitsiklis call one that surely ends, where the model has one. It takes
 * short paths to the states where the process can stop or stay, if there are any.
 * In a maze, a sweep passes the goal's value on by only a few states, so this is a far better start.
 */
export function properPolicy(table: Table): Int32Array | undefined {
  const { firstPair, firstEntry, next, probability, stops } = table;
  const resting = restingStates(table);
  const isEnd = resting.map((rests, state) => rests || Number(absorbs(table, state)));
  const distance = attract(table, (pair) => (isEnd[table.state[pair]] | stops[pair]) === 1).ranks;
  if (!distance.includes(0)) return undefined;

  // Of the pairs that can bring a state nearer, the one that does so most on average.
  return firstPair.slice(0, -1).map((first, state) => {
    let best = first;
    let least = Infinity;
    for (let pair = first; pair < firstPair[state + 1]; pair++) {
      let nears = stops[pair] === 1;
      let expected = 0;
      for (let k = firstEntry[pair]; k < firstEntry[pair + 1]; k++) {
        const after = distance[next[k]] < 0 ? table.stateCount : distance[next[k]];
        nears ||= after < distance[state];
        expected += probability[k] * (after + 1);
      }
      if (nears && expected < least) {
        best = pair;
        least = expected;
      }
    }
    return best;
  });
}
