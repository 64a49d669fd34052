import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { slipperyGrid } from "exact-mdp";
import { floatAnswer } from "./float-solver.js";
import { save, saveCsv } from "./models.js";
import { exactMdp, printHeadings, printRow, runOnce, shown, sideBySide } from "./process.js";

function inLibrary(): void {
  const script = join(import.meta.dirname, "verify-in-library.ts");
  const command = [
    process.execPath,
    "--import",
    fileURLToPath(import.meta.resolve("tsx")),
    script,
    "1000",
  ];
  const runs = [1, 2, 3].map(() => {
    const { output, megabytes } = runOnce(command);
    return {
      megabytes,
      ...(JSON.parse(readFileSync(output, "utf8")) as { sweep: number; verifying: number }),
    };
  });
  const { sweep, verifying, megabytes } = runs.sort(
    (a, b) => a.verifying / a.sweep - b.verifying / b.sweep,
  )[1];
  printRow(
    "verify in the library, grid 1,000×1,000",
    shown({ seconds: verifying, megabytes }),
    `one float sweep, ${shown({ seconds: sweep })}`,
    `${(verifying / sweep).toPrecision(2)}×`,
  );
}

function fromCsv(): void {
  const [large, small] = sideBySide(
    [500, 50].map((height) => {
      const arrays = slipperyGrid({ width: 500, height }).toSparseArrays();
      const { values, policy } = floatAnswer(arrays);
      const claim = save(
        `claim-${height}.json`,
        JSON.stringify({ values: [...values], policy: [...policy] }),
      );
      return exactMdp(
        "verify",
        saveCsv(`grid-${height}.csv`, arrays),
        claim,
        "--discount",
        "0.95",
        "--json",
      );
    }),
  );
  printRow(
    "verify from CSV, grid 500×500",
    shown(large),
    `grid 500×50, ${shown(small)}`,
    `${(large.seconds / small.seconds).toPrecision(2)}×`,
  );
}

export function verifying(): void {
  printHeadings("work", "exact-mdp", "yardstick", "our time ÷ the yardstick's");
  inLibrary();
  fromCsv();
}
