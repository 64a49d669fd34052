/** Other shapes of model, so that the tuning is not for one family. */
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { forest, garnet, slipperyGrid, type Mdp } from "exact-mdp";
import { doubles, save } from "./models.js";
import type { Part, Row } from "./part.js";
import {
  exactMdp,
  FailedRun,
  printHeadings,
  printRow,
  pythonWith,
  ROOT,
  runOnce,
  shown,
  sideBySide,
} from "./process.js";

const NEAR_ONE = "0.999999999999";

/** A command on one model, with nothing to measure it against. */
function alone(name: string, words: readonly string[], make: (quick: boolean) => Mdp): Row {
  return {
    name,
    prepare: (quick) => ({
      command: exactMdp(...words, save("model.json", JSON.stringify(make(quick)))),
      cells: (ours) => [shown(ours)],
    }),
  };
}

function solving(name: string, make: (quick: boolean) => Mdp): Row {
  return alone(`solve, ${name}`, ["solve", "--method", "accelerated", "--json"], make);
}

export const SHAPES: Part = {
  headings: ["work", "exact-mdp"],
  rows: [
    solving("dense, 300 states with 300 successors", () =>
      garnet({ states: 300, successors: 300 }),
    ),
    solving("doubles 500", () => doubles(500)),
    solving("forest 100,000", (quick) => forest({ states: quick ? 20_000 : 100_000 })),
    solving("Garnet 1,000 at 0.999", () => garnet({ states: 1000, discount: "0.999" })),
    solving("Garnet 1,000 at 1 − 1e-12", (quick) =>
      garnet({ states: quick ? 400 : 1000, discount: NEAR_ONE }),
    ),
    solving("grid 60×60", (quick) => slipperyGrid({ width: quick ? 40 : 60 })),
    solving("grid 30×30 at 0.999", () => slipperyGrid({ width: 30, discount: "0.999" })),
    solving("grid 30×30 at 1 − 1e-12", (quick) =>
      slipperyGrid({ width: quick ? 20 : 30, discount: NEAR_ONE }),
    ),
  ],
};

/** Every discount at once, and the audit of a solver that takes next to no time. */
export const COMMANDS: Part = {
  headings: ["work", "exact-mdp"],
  rows: [
    alone("discounts, grid 8×8", ["discounts"], (quick) => slipperyGrid({ width: quick ? 6 : 8 })),
    alone("discounts, Garnet 60", ["discounts"], (quick) => garnet({ states: quick ? 45 : 60 })),
    {
      name: "audit, NumPy's policy iteration",
      prepare() {
        const python = pythonWith("numpy");
        if (!python) return undefined;
        const adapter = join(ROOT, "examples/audit/with_numpy.py");
        return {
          command: exactMdp("audit", "--", python, adapter),
          cells: (ours) => [shown(ours)],
        };
      },
    },
  ],
};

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
        if (!(error instanceof FailedRun && error.status === 3)) throw error;
        printRow(name(size), "refused, with exit code 3");
        break;
      } finally {
        rmSync(file);
      }
    }
  }
}
