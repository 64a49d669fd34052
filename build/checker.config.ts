/** The quick tests of all that decides a result. They run on the source, with nothing built. */
import { defineConfig } from "vitest/config";
import whole from "../vitest.config.js";

/** Stands for the module that the build writes. With no shapes, every kernel runs as JavaScript. */
const NO_WEBASSEMBLY = "export const BINARY = [], SHAPES = new Proxy({}, { get: () => [[], []] });";

/** The liars would treble the time of each mutant that survives, so the direct tests must kill them all. */
const NOT_FOR_MUTANTS = process.env.STRYKER_MUTATOR_WORKER ? ["**/liars.test.ts"] : [];

export default defineConfig({
  resolve: whole.resolve,
  plugins: [
    {
      name: "no-webassembly",
      enforce: "pre",
      resolveId: (id) => (id === "./compiled.js" ? "\0compiled" : undefined),
      load: (id) => (id === "\0compiled" ? NO_WEBASSEMBLY : undefined),
    },
  ],
  test: {
    include: ["proofs-tests/certificate/**/*.test.ts", "proofs-tests/paper/lemmas*.test.ts"],
    exclude: NOT_FOR_MUTANTS,
    setupFiles: whole.test?.setupFiles,
    testTimeout: whole.test?.testTimeout,
    // Loading the library again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: 1,
  },
});
