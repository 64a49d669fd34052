import type { PrimalDualOptions } from "../../paper-api/primal-dual.js";
import { traceJson } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { ARITHMETIC, LONG_WORK, MODEL, READING, type Definition } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, type Flags } from "./load.js";

async function runTrace(path: string, flags: Flags & PrimalDualOptions): Promise<Answer> {
  const mdp = loadModel(path, flags);
  const { traceOf } = await import("../../paper-api/trace.js");
  const trace = withProgress(flags, ["start", "arithmetic", "maxIterations"], (options) =>
    traceOf(mdp, options, flags.json ? "all" : "summary"),
  );
  return {
    json: () => traceJson(mdp, trace),
    text: async () => (await import("../../report/text/trace.js")).traceText(mdp, trace),
    page: async () => (await import("../../report/html/trace.js")).tracePage(mdp, trace),
  };
}

/** The command `trace`. */
export const TRACE: Definition = {
  name: "trace",
  summary: "show each step of the primal-dual algorithm",
  examples: ["exact-mdp trace model.json", "exact-mdp trace model.json --html trace.html"],
  words: MODEL,
  flags: {
    ...READING,
    "Options:": {
      ...LONG_WORK,
      "--start <start>": {
        help: "the first values: zero is the paper's v = 0, which needs costs of 0 or more",
        choices: ["auto", "zero"],
      },
      ...ARITHMETIC,
    },
  },
  run: runTrace,
};
