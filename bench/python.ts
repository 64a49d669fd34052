/** The Python package beside the command, on many small models and on one large one. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { garnet } from "exact-mdp";
import { floatAnswer } from "./float-solver.js";
import { save } from "./models.js";
import {
  exactMdp,
  folder,
  printHeadings,
  printRow,
  pythonWith,
  runOnce,
  shown,
  sideBySide,
  timesText,
  type Measurement,
} from "./process.js";

const CALLS = 200;
const [CALLER, YARDSTICKS] = ["python_calls.py", "float_yardsticks.py"].map((name) =>
  join(import.meta.dirname, name),
);

/** The seconds that a run printed, which leave out Python's start and the making of its arguments. */
function ownTime({ output }: Measurement): { seconds: number } {
  return { seconds: Number(readFileSync(output, "utf8")) };
}

function smallModels(python: string): void {
  const files = Array.from({ length: CALLS }, (_, seed) => {
    const mdp = garnet({ states: 10, actions: 3, successors: 4, discount: "0.95", seed });
    const { values, policy } = floatAnswer(mdp.toSparseArrays(), 1e-9);
    const claim = JSON.stringify({ values: [...values], policy: [...policy] });
    return [save(`${seed}.json`, JSON.stringify(mdp)), save(`${seed}.claim.json`, claim)];
  });
  const ours = ownTime(
    sideBySide([[python, "-B", CALLER, "small", ...files.map(([model]) => model)]])[0],
  );
  const runs = files.map((pair) => runOnce(exactMdp("verify", ...pair, "--json")));
  const theirs = { seconds: runs.reduce((total, { seconds }) => total + seconds, 0) };
  const yardstick = `${CALLS} runs of the command, ${shown(theirs)}`;
  printRow(`${CALLS} calls, 10 states`, shown(ours), yardstick, timesText(ours, theirs));
}

function largeModel(python: string): void {
  runOnce([python, YARDSTICKS, "make", folder, "250000", "npz"]);
  const [caller, ...yardsticks] = sideBySide([
    [python, "-B", CALLER, "large"],
    exactMdp("verify", "model.npz", "claim.npz", "--json"),
    [python, YARDSTICKS, "iterate", "model.npz"],
  ]);
  const ours = ownTime(caller);
  ["the command from .npz", "SciPy's value iteration"].forEach((name, k) => {
    const [what, theirs] = ["compressed rows, 250,000 states", yardsticks[k]];
    printRow(what, shown(ours), `${name}, ${shown(theirs)}`, timesText(ours, theirs));
  });
}

/** Prints the table. */
export function fromPython(): void {
  const python = pythonWith("scipy");
  if (!python) return;
  printHeadings("verify from Python", "exact_mdp", "yardstick", "our time ÷ the yardstick's");
  smallModels(python);
  largeModel(python);
}
