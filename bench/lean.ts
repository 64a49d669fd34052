/**
 * What Lean's kernel takes to check a proof, beside the proved checker on the same result. Each proof is
 * checked once, on one thread, by the `lean` on the PATH. Words keep the rows whose names hold one of them.
 */
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { garnet, solve, twoStateExample, type Mdp } from "exact-mdp";
import { save } from "./models.js";
import {
  exactMdp,
  folder,
  printHeadings,
  printRow,
  runOnce,
  shown,
  sideBySide,
} from "./process.js";

function solving(mdp: Mdp): string[] {
  return ["solve", save("model.json", JSON.stringify(mdp))];
}

/** A pass costs more than a failure, which Lean checks in one state only. */
function passing(mdp: Mdp): string[] {
  const { values, policy } = solve(mdp);
  const claim = { values: values.map((value) => value.round(9).toFraction()), policy };
  return [
    "verify",
    save("model.json", JSON.stringify(mdp)),
    save("claim.json", JSON.stringify(claim)),
  ];
}

const PROOFS: readonly (readonly [name: string, words: () => string[]])[] = [
  ["solve, the paper's two states", () => solving(twoStateExample())],
  ["solve, Garnet 200", () => solving(garnet({ states: 200 }))],
  ["verify, Garnet 200, values and policy pass", () => passing(garnet({ states: 200 }))],
  ["solve, Garnet 1,000", () => solving(garnet({ states: 1000 }))],
  [
    "solve, 2,000 states, at the limits of size",
    () => solving(garnet({ states: 2000, actions: 3, successors: 4, discount: "1/2" })),
  ],
];

export function checkingInLean(...wanted: readonly string[]): void {
  if (spawnSync("lean", ["--version"]).error) {
    console.log("Lean is missing. docs/lean.md says how to install it.");
    return;
  }
  printHeadings("proof", "file", "Lean", "recheck", "Lean's time ÷ recheck's");
  for (const [name, words] of PROOFS) {
    if (wanted.length > 0 && !wanted.some((text) => name.includes(text))) continue;
    runOnce(exactMdp(...words(), "--lean", "proof.lean", "--certificate", "proof.txt"));
    const kernel = runOnce(["lean", "--threads=1", "--memory=4000", "proof.lean"]);
    // The median leaves out the first run, which may build the checker.
    const [recheck] = sideBySide([{ command: exactMdp("recheck", "proof.txt") }]);
    const size = `${(statSync(join(folder, "proof.lean")).size / 1e6).toPrecision(2)} MB`;
    const ratio = `${Math.round(kernel.seconds / recheck.seconds)}×`;
    printRow(name, size, shown(kernel), shown(recheck), ratio);
  }
}
