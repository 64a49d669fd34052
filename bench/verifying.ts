/** What a verdict costs, beside what the user has spent on the answer or on the file. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { floatAnswer } from "./float-solver.js";
import { save, shortestPathGrid } from "./models.js";
import {
  exactMdp,
  folder,
  printHeadings,
  printRow,
  pythonWith,
  runOnce,
  script,
  shown,
  sideBySide,
  timesText,
} from "./process.js";

const YARDSTICKS = join(import.meta.dirname, "float_yardsticks.py");

const FILES = [
  [250_000, "npz", "scipy", "iterate", "SciPy's value iteration"],
  [1_000_000, "npz", "scipy", "iterate", "SciPy's value iteration"],
  [100_000, "csv", "pandas", "read", "pandas.read_csv"],
] as const;

function fromFiles(): void {
  for (const [states, kind, library, work, name] of FILES) {
    const python = pythonWith(library);
    if (!python) continue;
    runOnce([python, YARDSTICKS, "make", folder, String(states), kind]);
    const [ours, theirs] = sideBySide([
      exactMdp("verify", `model.${kind}`, "claim.npz", "--discount", "0.95", "--json"),
      [python, YARDSTICKS, work, `model.${kind}`],
    ]);
    const what = `from .${kind}, ${states.toLocaleString("en-US")} states`;
    printRow(what, shown(ours), `${name}, ${shown(theirs)}`, timesText(ours, theirs));
  }
}

function fromStart(): void {
  const python = pythonWith("scipy");
  if (!python) return;
  runOnce([python, YARDSTICKS, "make", folder, "250000", "npz"]);
  const whole = exactMdp("verify", "model.npz", "claim.npz", "--json");
  const [ours, theirs] = sideBySide([[...whole, "--from", "0"], whole]);
  const what = "from .npz, 250,000 states, from a start";
  printRow(what, shown(ours), `the whole model, ${shown(theirs)}`, timesText(ours, theirs));
}

/** The script prints the seconds of the work and of its yardstick. */
function inLibrary(command: readonly string[], what: string, name: string): void {
  const runs = [1, 2, 3].map(() => {
    const times = JSON.parse(readFileSync(runOnce(command).output, "utf8")) as number[];
    return times.map((seconds) => ({ seconds }));
  });
  const [ours, theirs] = runs.sort(
    ([a, b], [c, d]) => a.seconds / b.seconds - c.seconds / d.seconds,
  )[1];
  printRow(what, shown(ours), `${name}, ${shown(theirs)}`, timesText(ours, theirs));
}

function undiscounted(): void {
  const [large, small] = sideBySide(
    [300, 95].map((width) => {
      const mdp = shortestPathGrid(width);
      const { values, policy } = floatAnswer(mdp.toSparseArrays(), 1e-11);
      const claim = save(
        `claim-${width}.json`,
        JSON.stringify({ values: [...values], policy: [...policy] }),
      );
      return exactMdp(
        "verify",
        save(`paths-${width}.json`, JSON.stringify(mdp)),
        claim,
        "--method",
        "bounds",
        "--json",
      );
    }),
  );
  printRow(
    "from JSON, shortest paths 300×300",
    shown(large),
    `95×95, ${shown(small)}`,
    timesText(large, small),
  );
}

function diagnosing(): void {
  const row = (what: string, ...words: readonly string[]): void =>
    inLibrary(script("diagnosing.ts", ...words), `${what}, ${words[0]}`, "without diagnoses");
  for (const fault of ["stopped early", "with noise"]) row("in memory, Garnet 100,000", fault);
  const python = pythonWith("scipy");
  if (!python) return;
  runOnce([python, YARDSTICKS, "make", folder, "100000", "npz"]);
  row("from .npz, 100,000 states", "stopped early", "model.npz");
}

export function verifying(): void {
  printHeadings("verify", "exact-mdp", "yardstick", "our time ÷ the yardstick's");
  fromFiles();
  fromStart();
  undiscounted();
  inLibrary(
    script("verify-in-library.ts", "1000"),
    "in memory, grid 1,000×1,000",
    "one float sweep",
  );
  diagnosing();
}
