/** This checkout beside another commit, in alternating runs. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { garnet, slipperyGrid } from "exact-mdp";
import { save } from "./models.js";
import {
  exactMdp,
  folder,
  printHeadings,
  printRow,
  shown,
  sideBySide,
  timesText,
} from "./process.js";

const ROWS = [
  ["primal-dual", "Garnet 200", () => garnet({ states: 200 })],
  ["primal-dual", "grid 20×20", () => slipperyGrid({ width: 20 })],
  ["accelerated", "grid 60×60", () => slipperyGrid({ width: 60 })],
] as const;

function built(commit: string): string {
  const [root, copy] = [join(import.meta.dirname, ".."), join(folder, "other")];
  mkdirSync(copy);
  const input = execFileSync("git", ["archive", commit], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: copy, input });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  execFileSync("npm", ["run", "build"], { cwd: copy });
  return join(copy, "dist/exact-mdp.cjs");
}

export function againstCommit(commit: string = "HEAD"): void {
  const other = built(commit);
  printHeadings("work", "exact-mdp", `commit ${commit}`, "its time ÷ ours");
  for (const [method, name, make] of ROWS) {
    const words = [
      "solve",
      save("model.json", JSON.stringify(make())),
      "--method",
      method,
      "--json",
    ];
    const [ours, theirs] = sideBySide([exactMdp(...words), [process.execPath, other, ...words]]);
    const [a, b] = [ours, theirs].map(({ output }) =>
      String((JSON.parse(readFileSync(output, "utf8")) as { values: string[] }).values),
    );
    if (a !== b) throw new Error(`${commit} has another answer for ${name}`);
    printRow(`${method}, ${name}`, shown(ours), shown(theirs), timesText(theirs, ours));
  }
}
