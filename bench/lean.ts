/** What Lean takes to check a proof. Each file is checked once, on one thread, by the `lean` on the PATH. */
import { spawnSync } from "node:child_process";
import { garnet, solve, twoStateExample, type Mdp } from "exact-mdp";
import { toLean } from "exact-mdp/lean";
import { save } from "./models.js";
import { printHeadings, printRow, runOnce, shown } from "./process.js";

/** A pass costs more than a failure, which Lean checks in one state only. */
function passingClaim(mdp: Mdp): string {
  const { values, policy } = solve(mdp);
  return toLean(mdp, { values: values.map((value) => value.round(9)), policy });
}

const PROOFS: readonly (readonly [name: string, prove: () => string])[] = [
  ["solve, the paper's two states", () => toLean(twoStateExample())],
  ["solve, Garnet 200", () => toLean(garnet({ states: 200 }))],
  ["verify, Garnet 200, values and policy pass", () => passingClaim(garnet({ states: 200 }))],
  ["solve, Garnet 1,000", () => toLean(garnet({ states: 1000 }))],
  [
    "solve, 2,000 states, at the limits of size",
    () => toLean(garnet({ states: 2000, actions: 3, successors: 4, discount: "1/2" })),
  ],
];

export function checkingInLean(): void {
  if (spawnSync("lean", ["--version"]).error) {
    console.log("Lean is missing. docs/lean.md says how to install it.");
    return;
  }
  printHeadings("proof", "file", "Lean");
  for (const [name, prove] of PROOFS) {
    const text = prove();
    const run = runOnce(["lean", "--threads=1", "--memory=4000", save("proof.lean", text)]);
    printRow(name, `${(Buffer.byteLength(text) / 1e6).toPrecision(2)} MB`, shown(run));
  }
}
