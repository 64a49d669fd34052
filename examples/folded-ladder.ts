/**
 * Runs the primal-dual algorithm, with every lemma checked, on a ladder that takes it past the bound
 * that Section 4 asks about, and on ordinary models of the same size:
 * npx tsx examples/folded-ladder.ts [LEVELS]
 */
import { foldedLadder, forest, garnet, iterationBounds, solve, type Mdp } from "exact-mdp";

const levels = Number(process.argv[2] ?? 17);
const states = 2 * levels + 2;
const discount = "1/2";
const seeds = Array.from({ length: 10 }, (_, k) => k + 1);

const FAMILIES: [name: string, models: Mdp[]][] = [
  ["Garnet", seeds.map((seed) => garnet({ states, actions: 2, successors: 2, discount, seed }))],
  ["forest", seeds.map((seed) => forest({ states, waitReward: 4 * seed, discount }))],
  ["folded ladder", [foldedLadder({ levels, discount })]],
];

const print = (name: string, ...cells: unknown[]): void =>
  console.log(name.padEnd(13) + cells.map((cell) => String(cell).padStart(19)).join(""));

console.log(`${states} states, 2 actions, discount ${discount}`);
print("family", "longest run", "bound in question");
for (const [name, models] of FAMILIES) {
  const runs = models.map((mdp) => solve(mdp, { method: "primal-dual" }).iterations);
  print(name, Math.max(...runs), Math.round(iterationBounds(models[0]).conjectured));
}
