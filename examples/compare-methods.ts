/** The steps that each method of the paper takes, as a table: npx tsx examples/compare-methods.ts */
import {
  foldedLadder,
  garnet,
  policyIteration,
  primalDual,
  twoStateExample,
  type Mdp,
} from "exact-mdp";

const RULES = ["howard", "largest-gain", "least-index"] as const;

const random = (states: number): Mdp[] => [1, 2, 3, 4].map((seed) => garnet({ states, seed }));
const FAMILIES: [name: string, models: Mdp[]][] = [
  ["Examples 1 and 2", [twoStateExample()]],
  ["folded, 4 levels", [foldedLadder({ levels: 4 })]],
  ["folded, 8 levels", [foldedLadder({ levels: 8 })]],
  ["4 random models", random(8)],
  ["4 random models", random(16)],
];

/** Policy iteration starts from the last action, since in the paper's examples the first is optimal. */
function stepCounts(mdp: Mdp): number[] {
  const start = mdp.states.map(() => mdp.actions[mdp.actions.length - 1]);
  const runs = [primalDual(mdp), ...RULES.map((rule) => policyIteration(mdp, { rule, start }))];
  return runs.map((run) => [...run].length);
}

const print = (name: string, ...cells: unknown[]): void =>
  console.log(name.padEnd(16) + cells.map((cell) => String(cell).padStart(14)).join(""));

print("model", "states", "primal-dual", ...RULES);
for (const [name, models] of FAMILIES) {
  const counts = models.map(stepCounts);
  const means = counts[0].map(
    (_, k) => counts.reduce((sum, own) => sum + own[k], 0) / counts.length,
  );
  print(name, models[0].states.length, ...means);
}
