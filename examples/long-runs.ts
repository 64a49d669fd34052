/**
 * Searches model families for long runs of the primal-dual algorithm. This is evidence on the open
 * questions of Section 4, and not proof: npx tsx examples/long-runs.ts [SEEDS]
 */
import { forest, garnet, iterationBounds, slipperyGrid, solve, type Mdp } from "exact-mdp";

const seeds = Array.from({ length: Number(process.argv[2] ?? 10) }, (_, k) => k + 1);
const DISCOUNTS = ["0.5", "0.9", "0.999999"];

const FAMILIES: [name: string, make: (discount: string, seed: number) => Mdp][] = [
  ["Garnet", (discount, seed) => garnet({ states: 8, actions: 2, successors: 2, discount, seed })],
  ["Garnet", (discount, seed) => garnet({ states: 8, actions: 8, successors: 2, discount, seed })],
  ["Garnet", (discount, seed) => garnet({ states: 24, actions: 8, successors: 2, discount, seed })],
  ["grid", (discount, seed) => slipperyGrid({ width: 5, discount, seed })],
  ["forest", (discount, seed) => forest({ states: 24, waitReward: 4 * seed, discount })],
];

const WIDTHS = [6, 6, 7, 8, 11, 17];
const print = (...cells: unknown[]): void =>
  console.log(cells.map((cell, k) => String(cell).padStart(WIDTHS[k])).join("  "));

print("family", "states", "actions", "discount", "longest run", "conjectured bound");
for (const [name, make] of FAMILIES) {
  for (const discount of DISCOUNTS) {
    const models = seeds.map((seed) => make(discount, seed));
    const longest = Math.max(
      ...models.map((mdp) => solve(mdp, { method: "primal-dual" }).iterations),
    );
    const { states, actions } = models[0];
    print(
      name,
      states.length,
      actions.length,
      discount,
      longest,
      iterationBounds(models[0]).conjectured.toExponential(1),
    );
  }
}
