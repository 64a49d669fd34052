/** What it costs to read a dense matrix from CSV, beside pandas. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Part } from "./part.js";
import { folder, pythonWith, ROOT, runOnce, shown, timesText } from "./process.js";

const WRITE = `
import sys, numpy, pandas
size = int(sys.argv[2])
weights = numpy.random.default_rng(1).random((size, size))
names = [f"s{i}" for i in range(size)]
pandas.DataFrame(weights / weights.sum(axis=1, keepdims=True), names, names).to_csv(sys.argv[1])
`;

/** With its default parser, which is quicker than the one that reads every digit. */
const READ = "import sys, pandas; pandas.read_csv(sys.argv[1], index_col=0)";

function reading(path: string, size: number): string[] {
  const library = JSON.stringify(pathToFileURL(join(ROOT, "dist/node/index.js")).href);
  const program = `import { readModel } from ${library};
    const { states } = readModel(process.argv[1], { reach: "s0" });
    process.exitCode = states.length === ${size} ? 0 : 1;`;
  return [
    process.execPath,
    "--max-old-space-size=1024",
    "--input-type=module",
    "-e",
    program,
    path,
  ];
}

export const MATRIX: Part = {
  headings: ["read", "exact-mdp", "yardstick", "our time ÷ the yardstick's"],
  rows: [
    {
      name: "a 2,000 × 2,000 matrix of doubles in CSV",
      prepare(quick) {
        const python = pythonWith("pandas");
        if (!python) return undefined;
        const size = quick ? 1000 : 2000;
        const path = join(folder, "matrix.csv");
        runOnce([python, "-c", WRITE, path, String(size)]);
        return {
          command: reading(path, size),
          yardsticks: [{ command: [python, "-c", READ, path] }],
          cells: (ours, theirs) => [
            shown(ours),
            `pandas.read_csv, ${shown(theirs)}`,
            timesText(ours, theirs),
          ],
        };
      },
    },
  ],
};
