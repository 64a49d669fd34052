/** Puts the Lean sources into the package. */
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = "src/lean/source";

/**
 * As a module, the text reaches Node, a bundler and the tests alike, with no file to read.
 * The files themselves are copied too, for those who want to read them.
 */
export function embedLeanSources(): void {
  const sources = readdirSync(FOLDER)
    .sort()
    .map((file) => [file.replace(/\.lean$/, ""), readFileSync(`${FOLDER}/${file}`, "utf8")]);
  writeFileSync(
    "src/lean/embedded.ts",
    `/** The text of each file in source/, by its module's name. build/lean.ts writes this file. */
// prettier-ignore
export const SOURCES: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(sources))};
`,
  );
  cpSync(FOLDER, "dist/lean/source", { recursive: true });
}
