/** What a search of 100,000 states adds to the user's own functions, in Python and in TypeScript. */
import { join } from "node:path";
import type { Part, Row } from "./part.js";
import { exactMdp, pythonWith, runOnce, script, shown, timesText, type Job } from "./process.js";

const CALLER = join(import.meta.dirname, "explore_calls.py");

/** `commandFor` gives the command for a mode of the script, and a side of the grid. */
function row(name: string, commandFor: (python: string, ...words: string[]) => string[]): Row {
  return {
    name,
    prepare(quick) {
      const python = pythonWith("scipy");
      if (!python) return undefined;
      const side = quick ? "100" : "317";
      runOnce([python, "-B", CALLER, "save", side]);
      const job = (mode: string): Job => ({
        command: commandFor(python, mode, side),
        seconds: Number,
      });
      return {
        ...job("explore"),
        yardsticks: [job("functions"), { command: exactMdp("verify", "model.npz", "claim.npz") }],
        cells(ours, functions, fromFile) {
          const added = { seconds: ours.seconds - functions.seconds };
          const allowed = { seconds: 2 * functions.seconds + fromFile.seconds };
          return [shown(ours), shown(functions), shown(fromFile), timesText(added, allowed)];
        },
      };
    },
  };
}

export const EXPLORING: Part = {
  headings: [
    "a grid of 100,489 states, as functions",
    "explore and verify",
    "the functions alone",
    "verify from .npz",
    "time added ÷ (2 × functions + .npz)",
  ],
  rows: [
    row("explore, in Python", (python, ...words) => [python, "-B", CALLER, ...words]),
    row("exploreMdp", (_, ...words) => script("explore-in-library.ts", ...words)),
  ],
};
