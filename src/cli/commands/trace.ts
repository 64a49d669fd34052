import type Fraction from "fraction.js";
import { readTerminalCosts } from "../../claim/numbers.js";
import { inFile } from "../../common/errors.js";
import { fractions } from "../../exact/fraction.js";
import { Mdp, modelOf } from "../../model/mdp.js";
import { signed } from "../../model/model.js";
import { nameOf } from "../../node/input.js";
import type { PrimalDualOptions } from "../../paper-api/primal-dual.js";
import { traceJson } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { ARITHMETIC, GRID, LONG_WORK, MODEL, READING, type Definition } from "../flags.js";
import { withProgress } from "../progress.js";
import { claimIn, loadModel, type Flags } from "./load.js";

type TraceFlags = Flags & Pick<PrimalDualOptions, "arithmetic"> & { readonly start?: string };

/** A file with a number for each state, in any form that a claim's values may have. */
function readStart(mdp: Mdp, path: string, flags: Flags): Fraction[] {
  const model = modelOf(mdp);
  const { values } = claimIn(path, flags, "values");
  const costs = inFile(nameOf(path), () => readTerminalCosts(model, values));
  // That reader negates rewards, but a start is in costs already.
  return fractions(costs.map((cost) => signed(model, cost)));
}

async function runTrace(path: string, flags: TraceFlags): Promise<Answer> {
  const { start: named = "auto" } = flags;
  const isFile = named !== "auto" && named !== "zero";
  const mdp = loadModel(path, flags, isFile ? named : undefined);
  const start = isFile ? readStart(mdp, named, flags) : named;
  const { traceOf } = await import("../../paper-api/trace.js");
  const trace = withProgress(
    { ...flags, start } as const,
    ["start", "arithmetic", "maxIterations"],
    (options) => traceOf(mdp, options, flags.json ? "all" : "summary"),
  );
  return {
    json: () => traceJson(mdp, trace),
    text: async () => (await import("../../report/text/trace.js")).traceText(mdp, trace),
    page: async () => (await import("../../report/html/trace.js")).tracePage(mdp, trace, flags),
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
      ...GRID,
      "--start <start>":
        "the first v: auto, zero (the paper's, for costs of 0 or more), or a file with any feasible v, in costs",
      ...ARITHMETIC,
    },
  },
  run: runTrace,
};
