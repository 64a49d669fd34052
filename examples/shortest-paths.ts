/**
 * Section 2's method finds shortest paths in Dijkstra's order. Let λ be each town's distance to
 * the goal, and maximise their sum subject to λ(from) − λ(to) ≤ length for every road.
 */
import { solveLinearProgram } from "exact-mdp";

const towns = ["a", "b", "c", "d", "e"];
const roads = [
  ["a", "b", 2],
  ["a", "c", 7],
  ["b", "c", 3],
  ["b", "d", 9],
  ["c", "e", 2],
  ["c", "goal", 8],
  ["d", "goal", 1],
  ["e", "d", 3],
  ["e", "goal", 6],
] as const;

const result = solveLinearProgram({
  A: towns.map((town) => roads.map(([from, to]) => Number(from === town) - Number(to === town))),
  b: towns.map(() => 1),
  c: roads.map(([, , length]) => length),
});

// A town is settled when the direction stops raising it.
const lastRaised = (town: number): number =>
  result.steps.findLastIndex(({ direction }) => direction[town].n > 0n);
for (const town of [...towns.keys()].sort((i, j) => lastRaised(i) - lastRaised(j))) {
  console.log(
    `step ${lastRaised(town) + 1} settles ${towns[town]} at distance ${result.dual[town].toFraction()}`,
  );
}
