/** Other shapes of model, so that the tuning is not for one family. */
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { forest, garnet, slipperyGrid, type Mdp } from "exact-mdp";
import { doubles, save } from "./models.js";
import {
  exactMdp,
  printHeadings,
  printRow,
  pythonWith,
  runOnce,
  shown,
  sideBySide,
} from "./process.js";

const MODELS: readonly (readonly [name: string, make: () => Mdp])[] = [
  ["dense, 300 states with 300 successors", () => garnet({ states: 300, successors: 300 })],
  ["doubles 500", () => doubles(500)],
  ["forest 100,000", () => forest({ states: 100_000 })],
  ["Garnet 1,000 at 0.999", () => garnet({ states: 1000, discount: "0.999" })],
  ["Garnet 1,000 at 1 − 1e-12", () => garnet({ states: 1000, discount: "0.999999999999" })],
  ["grid 30×30 at 0.999", () => slipperyGrid({ width: 30, discount: "0.999" })],
  ["grid 30×30 at 1 − 1e-12", () => slipperyGrid({ width: 30, discount: "0.999999999999" })],
];

export function otherShapes(): void {
  printHeadings("accelerated solve", "exact-mdp");
  for (const [name, make] of MODELS) {
    const [ours] = sideBySide([
      exactMdp(
        "solve",
        save("model.json", JSON.stringify(make())),
        "--method",
        "accelerated",
        "--json",
      ),
    ]);
    printRow(name, shown(ours));
  }
}

/** Every discount at once, and the audit of a solver that takes next to no time. */
export function otherCommands(): void {
  printHeadings("command", "exact-mdp");
  const discounts = (mdp: Mdp): string[] =>
    exactMdp("discounts", save("model.json", JSON.stringify(mdp)));
  printRow("discounts, grid 8×8", shown(sideBySide([discounts(slipperyGrid({ width: 8 }))])[0]));
  printRow("discounts, Garnet 60", shown(sideBySide([discounts(garnet({ states: 60 }))])[0]));
  const python = pythonWith("numpy");
  if (!python) return;
  const adapter = resolve(import.meta.dirname, "../examples/audit/with_numpy.py");
  printRow(
    "audit, NumPy's policy iteration",
    shown(sideBySide([exactMdp("audit", "--", python, adapter)])[0]),
  );
}

/** A model of the user's own, with the flags that it needs. */
export function ownFile(path: string, flags: readonly string[]): void {
  printHeadings("model", "accelerated", "primal-dual");
  const methods = ["accelerated", "primal-dual"];
  const runs = sideBySide(
    methods.map((method) =>
      exactMdp("solve", resolve(path), ...flags, "--method", method, "--json"),
    ),
  );
  printRow(path, ...runs.map(shown));
}

const MINUTE = 60;

/** Climbs a ladder of sizes until one takes over a minute, or meets a limit. */
export function largestInAMinute(): void {
  const ladders = [
    {
      sizes: [5000, 6000, 7000, 8000, 9000, 10_000],
      name: (n: number) => `Garnet ${n}`,
      make: (states: number) => garnet({ states }),
    },
    {
      sizes: [100, 110, 120, 130, 140],
      name: (n: number) => `grid ${n}×${n}`,
      make: (width: number) => slipperyGrid({ width }),
    },
    {
      sizes: [100, 120, 140, 150],
      name: (n: number) => `discounts, Garnet ${n}`,
      make: (states: number) => garnet({ states }),
      words: ["discounts"],
    },
  ];
  printHeadings("one run, printing a summary", "exact-mdp");
  for (const { sizes, name, make, words = ["solve", "--method", "accelerated"] } of ladders) {
    for (const size of sizes) {
      const file = save("model.json", JSON.stringify(make(size)));
      try {
        const run = runOnce(exactMdp(...words, file));
        printRow(name(size), shown(run));
        if (run.seconds > MINUTE) break;
      } catch (error) {
        if (!String(error).includes("exit code 3")) throw error;
        printRow(name(size), "refused, with exit code 3");
        break;
      } finally {
        rmSync(file);
      }
    }
  }
}
