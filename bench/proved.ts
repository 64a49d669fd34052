/** What a proved verdict costs. The checker is built before anything is timed. */
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Part, Row, Trial } from "./part.js";
import { exactMdp, folder, pythonWith, runOnce, shown, timesText } from "./process.js";

const YARDSTICKS = join(import.meta.dirname, "float_yardsticks.py");
const SAMPLE = join(import.meta.dirname, "../proofs-tests/formats/certificate-1/reach.txt");
const VERIFY = exactMdp("verify", "model.npz", "claim.npz", "--json");

function row(name: string, trial: (quick: boolean) => Trial | undefined): Row {
  return {
    name,
    prepare(quick) {
      const [node, ...words] = exactMdp("recheck", SAMPLE);
      return spawnSync(node, words, { stdio: ["ignore", "ignore", "inherit"] }).status === 0
        ? trial(quick)
        : undefined;
    },
  };
}

function sizeOf(file: string): string {
  return `${(statSync(join(folder, file)).size / 1e6).toPrecision(3)} MB`;
}

function besideSciPy(quick: boolean): Trial | undefined {
  const python = pythonWith("scipy");
  if (!python) return undefined;
  runOnce([python, YARDSTICKS, "make", folder, quick ? "25000" : "250000", "npz"]);
  return {
    command: [...VERIFY, "--proved"],
    yardsticks: [{ command: [python, YARDSTICKS, "iterate", "model.npz"] }],
    cells: (ours, theirs) => [
      shown(ours),
      `SciPy's value iteration, ${shown(theirs)}`,
      timesText(ours, theirs),
    ],
  };
}

function besideATenth(quick: boolean): Trial | undefined {
  const python = pythonWith("scipy");
  if (!python) return undefined;
  const [large, small] = (quick ? [25_000, 2_500] : [250_000, 25_000]).map((states) => {
    runOnce([python, YARDSTICKS, "make", folder, String(states), "npz"]);
    runOnce([...VERIFY, "--certificate", `${states}.txt`]);
    return `${states}.txt`;
  });
  return {
    command: exactMdp("recheck", large),
    yardsticks: [{ command: exactMdp("recheck", small) }],
    cells: (ours, theirs) => [
      `${shown(ours)}, on ${sizeOf(large)}`,
      `a tenth of the states, ${shown(theirs)}, on ${sizeOf(small)}`,
      timesText(ours, theirs),
    ],
  };
}

/** The part `proved`. */
export const PROVED: Part = {
  headings: ["work", "exact-mdp", "yardstick", "our time ÷ the yardstick's"],
  rows: [
    row("verify --proved, from .npz, 250,000 states", besideSciPy),
    row("recheck, 250,000 states", besideATenth),
  ],
};
