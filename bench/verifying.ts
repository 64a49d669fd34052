/** What a verdict costs, beside what the user has spent on the answer or on the file. */
import { join } from "node:path";
import { floatAnswer } from "./float-solver.js";
import { save, shortestPathGrid } from "./models.js";
import type { Part, Row, Trial } from "./part.js";
import {
  exactMdp,
  folder,
  printedBy,
  pythonWith,
  runOnce,
  script,
  shown,
  timesText,
  type Measurement,
} from "./process.js";

const YARDSTICKS = join(import.meta.dirname, "float_yardsticks.py");

type Time = Omit<Measurement, "output">;

function beside(yardstick: string): (ours: Time, theirs: Time) => string[] {
  return (ours, theirs) => [shown(ours), `${yardstick}, ${shown(theirs)}`, timesText(ours, theirs)];
}

/** A row whose model and claim Python writes first. */
function fromFile(
  kind: "npz" | "csv",
  states: number,
  detail: string,
  trial: (python: string) => Trial,
): Row {
  return {
    name: `from .${kind}, ${states.toLocaleString("en-US")} states${detail}`,
    prepare(quick) {
      const python = pythonWith(kind === "csv" ? "pandas" : "scipy");
      if (!python) return undefined;
      runOnce([
        python,
        YARDSTICKS,
        "make",
        folder,
        String(quick ? Math.min(states / 4, 100_000) : states),
        kind,
      ]);
      return trial(python);
    },
  };
}

function besideLibrary(kind: "npz" | "csv", states: number, work: string, name: string): Row {
  return fromFile(kind, states, "", (python) => ({
    command: exactMdp("verify", `model.${kind}`, "claim.npz", "--discount", "0.95", "--json"),
    yardsticks: [{ command: [python, YARDSTICKS, work, `model.${kind}`] }],
    cells: beside(name),
  }));
}

function fromStart(): Trial {
  const whole = exactMdp("verify", "model.npz", "claim.npz", "--json");
  return {
    command: [...whole, "--from", "0"],
    yardsticks: [{ command: whole }],
    cells: beside("the whole model"),
  };
}

/** The script prints the seconds of the work and of its yardstick. */
function inLibrary(command: readonly string[], yardstick: string): Trial {
  const times = (printed: string): number[] => JSON.parse(printed) as number[];
  return {
    command,
    seconds: (printed) => times(printed)[0],
    cells: (ours) => beside(yardstick)(ours, { seconds: times(printedBy(ours))[1] }),
  };
}

function shortestPaths(width: number): string[] {
  const mdp = shortestPathGrid(width);
  const { values, policy } = floatAnswer(mdp.toSparseArrays(), 1e-11);
  const claim = JSON.stringify({ values: [...values], policy: [...policy] });
  const files = [
    save(`paths-${width}.json`, JSON.stringify(mdp)),
    save(`claim-${width}.json`, claim),
  ];
  return exactMdp("verify", ...files, "--method", "bounds", "--json");
}

function diagnosing(...words: readonly string[]): Trial {
  return inLibrary(script("diagnosing.ts", ...words), "without diagnoses");
}

export const VERIFYING: Part = {
  headings: ["verify", "exact-mdp", "yardstick", "our time ÷ the yardstick's"],
  rows: [
    besideLibrary("npz", 250_000, "iterate", "SciPy's value iteration"),
    besideLibrary("npz", 1_000_000, "iterate", "SciPy's value iteration"),
    besideLibrary("csv", 100_000, "read", "pandas.read_csv"),
    fromFile("npz", 250_000, ", from a start", fromStart),
    {
      name: "from JSON, shortest paths 300×300",
      prepare: (quick) => ({
        command: shortestPaths(quick ? 120 : 300),
        yardsticks: () => [{ command: shortestPaths(95) }],
        cells: beside("95×95"),
      }),
    },
    {
      name: "in memory, grid 1,000×1,000",
      prepare: (quick) =>
        inLibrary(script("verify-in-library.ts", quick ? "250" : "1000"), "one float sweep"),
    },
    ...["stopped early", "with noise"].map((fault) => ({
      name: `in memory, Garnet 100,000, ${fault}`,
      // The script has one size, and takes too long for a quick pass.
      prepare: (quick: boolean) => (quick ? undefined : diagnosing(fault)),
    })),
    fromFile("npz", 100_000, ", stopped early", () => diagnosing("stopped early", "model.npz")),
  ],
};
