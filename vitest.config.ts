import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`src/${path}.ts`, import.meta.url));
/** The tests that need more than Node, by the name of their project. */
const apart = { browser: "browser", package: "package", lean: "lean/kernel" };

export default defineConfig({
  resolve: {
    alias: [
      { find: /^exact-mdp$/, replacement: source("index") },
      { find: /^exact-mdp\/(node|audit|lean)$/, replacement: source("$1/index") },
      { find: /^exact-mdp\/(fast-check|vitest)$/, replacement: source("testing/$1") },
    ],
  },
  test: {
    // No test is timed. This only stops one that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // By default one core is kept free, which on two cores is half of them.
    maxWorkers: "100%",
    setupFiles: ["proofs-tests/support/seed.ts"],
    projects: [
      {
        extends: true,
        test: {
          name: "proofs",
          include: ["{proofs-tests,examples}/**/*.test.ts"],
          exclude: Object.values(apart).map((folder) => `proofs-tests/${folder}/**`),
        },
      },
      ...Object.entries(apart).map(([name, folder]) => ({
        extends: true as const,
        test: { name, include: [`proofs-tests/${folder}/*.test.ts`] },
      })),
    ],
  },
});
