import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/** A block that is marked "from" is part of an example, and one that is "saved as" an .mjs file has no types. */
const PROGRAM = /(?<!-->\n\n)```[jt]s\n([^]*?)```/g;

/**
 * Writes each whole program of the manual, and the examples, as TypeScript files in a folder.
 * Returns their paths, but not those of tests that the manual does not quote, which need no types.
 */
export function writeDocumentedPrograms(folder) {
  cpSync("examples", folder, { recursive: true });
  const pages = ["README.md", ...readdirSync("docs").map((name) => join("docs", name))];
  let manual = "";
  for (const page of pages.filter((name) => name.endsWith(".md"))) {
    const text = readFileSync(page, "utf8");
    manual += text;
    [...text.matchAll(PROGRAM)].forEach(([, code], k) =>
      writeFileSync(join(folder, `${basename(page, ".md")}-${k + 1}.ts`), code),
    );
  }
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .filter((name) => !name.endsWith(".test.ts") || manual.includes(`from examples/${name}`))
    .map((name) => join(folder, name));
}
