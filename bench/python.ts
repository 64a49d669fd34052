/** The Python package beside the command, on many small models and on one large one. */
import { join } from "node:path";
import { garnet } from "exact-mdp";
import { floatAnswer } from "./float-solver.js";
import { save } from "./models.js";
import type { Part, Row } from "./part.js";
import { exactMdp, folder, pythonWith, runOnce, shown, timesText } from "./process.js";

const CALLER = join(import.meta.dirname, "python_calls.py");
const YARDSTICKS = join(import.meta.dirname, "float_yardsticks.py");

const SMALL_MODELS: Row = {
  name: "200 calls, 10 states",
  prepare(quick) {
    const python = pythonWith("scipy");
    if (!python) return undefined;
    const files = Array.from({ length: quick ? 40 : 200 }, (_, seed) => {
      const mdp = garnet({ states: 10, actions: 3, successors: 4, discount: "0.95", seed });
      const { values, policy } = floatAnswer(mdp.toSparseArrays(), 1e-9);
      const claim = JSON.stringify({ values: [...values], policy: [...policy] });
      return [save(`${seed}.json`, JSON.stringify(mdp)), save(`${seed}.claim.json`, claim)];
    });
    return {
      command: [python, "-B", CALLER, "small", ...files.map(([model]) => model)],
      seconds: Number,
      cells(ours) {
        const runs = files.map((pair) => runOnce(exactMdp("verify", ...pair, "--json")));
        const theirs = { seconds: runs.reduce((total, { seconds }) => total + seconds, 0) };
        const yardstick = `${files.length} runs of the command, ${shown(theirs)}`;
        return [shown(ours), yardstick, timesText(ours, theirs)];
      },
    };
  },
};

function largeModel(yardstick: string, commandOf: (python: string) => string[]): Row {
  return {
    name: `compressed rows, 250,000 states, beside ${yardstick}`,
    prepare(quick) {
      const python = pythonWith("scipy");
      if (!python) return undefined;
      runOnce([python, YARDSTICKS, "make", folder, quick ? "60000" : "250000", "npz"]);
      return {
        command: [python, "-B", CALLER, "large"],
        seconds: Number,
        yardsticks: [{ command: commandOf(python) }],
        cells: (ours, theirs) => [shown(ours), shown(theirs), timesText(ours, theirs)],
      };
    },
  };
}

/** Our seconds are those that a run prints, which leave out Python's start and the making of its arguments. */
export const PYTHON: Part = {
  headings: ["verify from Python", "exact_mdp", "yardstick", "our time ÷ the yardstick's"],
  rows: [
    SMALL_MODELS,
    largeModel("the command from .npz", () =>
      exactMdp("verify", "model.npz", "claim.npz", "--json"),
    ),
    largeModel("SciPy's value iteration", (python) => [python, YARDSTICKS, "iterate", "model.npz"]),
  ],
};
