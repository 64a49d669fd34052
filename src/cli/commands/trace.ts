import { print, writeWhole } from "../../node/output.js";
import type { PrimalDualOptions } from "../../paper/algorithm/primal-dual.js";
import { traceJson } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { withProgress } from "../progress.js";
import { load, type Flags } from "./load.js";

export async function traceCommand(
  path: string,
  flags: Flags & PrimalDualOptions,
): Promise<number> {
  const mdp = load(flags, path);
  const { wholeTrace } = await import("../../paper/algorithm/primal-dual.js");
  const { start, maxIterations } = flags;
  const trace = withProgress((onProgress) => wholeTrace(mdp, { start, maxIterations, onProgress }));
  if (flags.html !== undefined) {
    const { tracePage } = await import("../../report/html/trace.js");
    writeWhole(flags.html, tracePage(mdp, trace));
  }
  if (flags.json) print(traceJson(mdp, trace));
  else print((await import("../../report/text/trace.js")).traceText(mdp, trace));
  return EXIT.pass;
}
