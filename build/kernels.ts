/** Compiles src/numeric/kernels to WebAssembly, and writes it with its arguments' shapes to compiled.ts. */
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import asc from "assemblyscript/asc";
import ts from "typescript";
import type { Shape } from "../src/numeric/kernels/layout.js";

const FOLDER = "src/numeric/kernels";

/** AssemblyScript has no type-only imports, and its records are classes. */
function asAssemblyScript(source: string): string {
  return source
    .replace(/^import [^;]*;/gm, (line) => line.replace(/\btype /g, ""))
    .replace(/^export interface /gm, "@unmanaged export class ");
}

/** The fields of each interface, and the parameters of each function. */
function partsByName(sources: readonly string[]): Map<string, [name: string, type: string][]> {
  const parts = new Map<string, [string, string][]>();
  for (const source of sources) {
    const file = ts.createSourceFile("kernel.ts", source, ts.ScriptTarget.Latest, true);
    for (const node of file.statements) {
      if (!ts.isInterfaceDeclaration(node) && !ts.isFunctionDeclaration(node)) continue;
      const list =
        "members" in node ? node.members.filter(ts.isPropertySignature) : node.parameters;
      parts.set(
        `${node.name?.text}`,
        list.map(({ name, type }) => [name.getText(), `${type?.getText()}`]),
      );
    }
  }
  return parts;
}

export async function compileKernels(): Promise<void> {
  const sources: string[] = [];
  let binary: Uint8Array = new Uint8Array();
  const flags =
    "-O3 --enable simd --runtime stub --noAssert --initialMemory 1 --outFile kernels.wasm";
  const { error, stderr } = await asc.main(["entries.ts", ...flags.split(" ")], {
    readFile(path) {
      if (!path.endsWith(".ts")) return null;
      const name = basename(path).replace(".js", "").replace("machine", "machine.as");
      sources.push(readFileSync(`${FOLDER}/${name}`, "utf8"));
      return asAssemblyScript(sources[sources.length - 1]);
    },
    writeFile: (_, contents) => void (binary = contents as Uint8Array),
  });
  if (error) throw new Error(`the kernels do not compile:\n${stderr.toString()}`);

  const parts = partsByName(sources);
  const shapeOf = (type: string): Shape =>
    parts.get(type)?.map(([name, field]) => [name, shapeOf(field)] as const) ?? type;
  const shapes = WebAssembly.Module.exports(new WebAssembly.Module(new Uint8Array(binary)))
    .filter(({ kind }) => kind === "function")
    .map(({ name }) => [name, parts.get(name)?.map(([, type]) => shapeOf(type))]);
  writeFileSync(
    `${FOLDER}/compiled.ts`,
    `// Written by build/kernels.ts.
import type { Shape } from "./layout.js";
export const SHAPES: Record<string, readonly Shape[]> = ${JSON.stringify(Object.fromEntries(shapes))};
export const BINARY: readonly number[] = [${binary.join()}];
`,
  );
}
