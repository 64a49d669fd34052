/** The quick tests of all that decides a result. They run on the source, with nothing built. */
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import whole from "../vitest.config.js";

/** Stands for the module that the build writes. With no shapes, every kernel runs as JavaScript. */
const NO_WEBASSEMBLY = "export const BINARY = [], SHAPES = new Proxy({}, { get: () => [[], []] });";

/** A mutant's run ends at its first failure, so the tests that load the whole library come last. */
class DirectTestsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => Number(/liars|paper/.test(moduleId));
    return files.toSorted((a, b) => rank(a) - rank(b));
  }
}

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
    setupFiles: whole.test?.setupFiles,
    testTimeout: whole.test?.testTimeout,
    // Loading the library again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: 1,
    sequence: { sequencer: DirectTestsFirst },
  },
});
