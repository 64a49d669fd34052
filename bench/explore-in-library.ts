/** The grid of explore_calls.py, in TypeScript, with its modes `functions` and `explore`. It prints the seconds. */
import { readFileSync } from "node:fs";
import { exploreMdp, verify } from "exact-mdp";

type Cell = readonly [row: number, column: number];

const SIDE = Number(process.argv[3]);
const STEPS: Record<string, Cell> = { north: [-1, 0], east: [0, 1], south: [1, 0], west: [0, -1] };
const SLIPS: Record<string, string> = {
  north: "east",
  east: "south",
  south: "west",
  west: "north",
};
const CELLS = Array.from({ length: SIDE ** 2 }, (_, k): Cell => [Math.floor(k / SIDE), k % SIDE]);

const actions = (): string[] => Object.keys(STEPS);
const inside = (index: number): number => Math.min(Math.max(index, 0), SIDE - 1);

function moved([row, column]: Cell, direction: string): Cell {
  const [down, right] = STEPS[direction];
  return [inside(row + down), inside(column + right)];
}

function outcomes(cell: Cell, action: string): [number, Cell, number][] {
  const reward = (7 * cell[0] + 13 * cell[1]) % 10;
  return [
    [0.8, moved(cell, action), reward],
    [0.1, moved(cell, SLIPS[action]), reward],
    [0.1, cell, reward],
  ];
}

const values = JSON.parse(readFileSync("claim.json", "utf8")) as number[];
const start = performance.now();
if (process.argv[2] === "functions") {
  let count = 0;
  for (const cell of CELLS) for (const action of actions()) count += outcomes(cell, action).length;
  if (count !== 12 * CELLS.length) throw new Error("the grid lacks outcomes");
} else {
  const first: Cell = [0, 0];
  const mdp = exploreMdp({
    start: [first],
    actions,
    outcomes,
    discount: 0.95,
    objective: "maximize",
  });
  const claim = { values: mdp.states.map(([row, column]) => values[row * SIDE + column]) };
  if (verify(mdp, claim).verdict !== "pass") throw new Error("the right values did not pass");
}
console.log((performance.now() - start) / 1000);
