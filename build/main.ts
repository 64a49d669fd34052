/**
 * Compiles the library into dist, and bundles the command into one file there, because loading a
 * hundred modules would take longer than solving most models. The Python package's worker is
 * bundled likewise, and goes into the wheel alone. This file is itself run through
 * esbuild, since tsx takes ten seconds to load AssemblyScript.
 */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { saveCodeCache } from "./code-cache.js";
import { compileKernels } from "./kernels.js";
import { embedLeanSources } from "./lean.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

rmSync("dist", { recursive: true, force: true });
await compileKernels();
embedLeanSources();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

/** Few runs call these functions, and every run would pay for loading their modules' streams and tables. */
const LAZY_FUNCTIONS: Record<string, readonly string[]> = {
  "node:child_process": ["spawn"],
  "node:worker_threads": ["Worker"],
  fflate: ["Gunzip", "unzipSync"],
};

const lazyModules: Plugin = {
  name: "lazy-modules",
  setup({ onResolve, onLoad }) {
    const filter = new RegExp(`^(${Object.keys(LAZY_FUNCTIONS).join("|")})$`);
    onResolve({ filter, namespace: "file" }, ({ path }) => ({ path, namespace: "lazy" }));
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => {
      const standIn = (name: string): string => `
        export function ${name}(...words) {
          const real = require("${path}").${name};
          return new.target ? new real(...words) : real(...words);
        }`;
      return { contents: LAZY_FUNCTIONS[path].map(standIn).join(""), resolveDir: "." };
    });
  },
};

const BUNDLING = {
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [lazyModules],
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  define: { PACKAGE_VERSION: JSON.stringify(version) },
} satisfies BuildOptions;
const LICENCES = "// The licences of the bundled packages are in exact-mdp.licenses.txt.";

const bundles = await Promise.all([
  build({
    ...BUNDLING,
    entryPoints: { "exact-mdp": "src/cli/launch.ts" },
    banner: { js: "#!/usr/bin/env node" },
  }),
  build({
    ...BUNDLING,
    entryPoints: { command: "src/cli/main.ts" },
    banner: { js: `${LICENCES}\n(function (require) {` },
    footer: { js: "})" },
  }),
  build({
    ...BUNDLING,
    entryPoints: { "python/worker": "src/python/worker.ts" },
    banner: { js: LICENCES },
  }),
]);
// esbuild leaves patterns and tagged templates as they are. One character past ASCII would have V8
// decode the whole bundle into two bytes a character, on every run.
const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const command = readFileSync("dist/command.cjs", "utf8");
writeFileSync("dist/command.cjs", command.replace(/[\u0080-\uffff]/g, escaped));
await saveCodeCache();

const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const licences = [...new Set(bundled)].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  const name = folder.replace(/^.*node_modules\//, "");
  return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
});
writeFileSync("dist/exact-mdp.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
