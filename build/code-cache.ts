/** Saves the bytecode of the command's bundle, for src/cli/launch.ts. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** V8 compiles a function when it is first called, so each of these runs adds the functions that it uses. */
const RUNS = [
  ["solve", "garnet.json", "--method", "accelerated", "--json"],
  ["solve", "grid.json", "--method", "accelerated"],
  ["solve", resolve("examples/forest/model.json")],
  ["verify", "garnet.json", "claim.json", "--method", "bounds"],
  ["verify", "grid.json", "grid-claim.json", "--json"],
];

/** Runs the command once, and adds what was compiled to what was saved before. */
const TRAINER = `
const { compile, run } = require(${JSON.stringify(resolve("dist/exact-mdp.cjs"))});
const { script, cache } = compile();
process.on("exit", () => cache && require("node:fs").writeFileSync(cache, script.createCachedData()));
run(script);
`;

export async function saveCodeCache(): Promise<void> {
  const { garnet, slipperyGrid, solve, toNumber } = (await import(
    pathToFileURL("dist/index.js").href
  )) as typeof import("../src/index.js");
  const folder = mkdtempSync(join(tmpdir(), "exact-mdp-build-"));
  const save = (name: string, value: unknown): void =>
    writeFileSync(join(folder, name), JSON.stringify(value));
  try {
    writeFileSync(join(folder, "trainer.cjs"), TRAINER);
    for (const [mdp, model, claim] of [
      [garnet({ states: 100 }), "garnet.json", "claim.json"],
      [slipperyGrid({ width: 6 }), "grid.json", "grid-claim.json"],
    ] as const) {
      const { values, policy } = solve(mdp, { method: "accelerated" });
      save(model, mdp);
      save(claim, { values: values.map(toNumber), policy });
    }
    for (const words of RUNS) {
      execFileSync(process.execPath, ["trainer.cjs", ...words], {
        cwd: folder,
        env: { ...process.env, NODE_OPTIONS: "" },
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
