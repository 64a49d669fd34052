/**
 * Compiles the library into dist, and bundles the command into one file there, because loading a
 * hundred modules would take longer than solving most models. The Python package's worker is
 * bundled likewise, and goes into the wheel alone. This file is itself run through
 * esbuild, since tsx takes ten seconds to load AssemblyScript.
 */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build, type Plugin } from "esbuild";
import { compileKernels } from "./kernels.js";
import { embedLeanSources } from "./lean.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

rmSync("dist", { recursive: true, force: true });
await compileKernels();
embedLeanSources();
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

/** Commander loads child_process, and with it streams and sockets, for a feature unused here. */
const lazyChildProcess: Plugin = {
  name: "lazy-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: "lazy" }));
    onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...words) => require("child_process").spawn(...words);',
    }));
  },
};

const { metafile } = await build({
  entryPoints: { "exact-mdp": "src/cli/main.ts", "python/worker": "src/python/worker.ts" },
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [lazyChildProcess],
  // Only audit needs it, and every other command would pay for reading it.
  external: ["execa"],
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  banner: {
    js: "#!/usr/bin/env node\n// The licences of the bundled packages are in exact-mdp.licenses.txt.",
  },
});

const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const licences = [...new Set(bundled)].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  const name = folder.replace(/^.*node_modules\//, "");
  return `${name}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
});
writeFileSync("dist/exact-mdp.licenses.txt", licences.join(`\n${"-".repeat(80)}\n`));
