import type { Command, Option } from "commander";
import { print, writeWhole } from "../../node/output.js";
import type { PrimalDualOptions } from "../../criteria/discounted/paper/primal-dual.js";
import { traceJson } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { choice, exitingWith, subcommand, withLongWork } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, pick, type Flags } from "./load.js";

async function runTrace(
  path: string,
  flags: Flags & Pick<PrimalDualOptions, "start" | "arithmetic">,
): Promise<number> {
  const mdp = loadModel(path, flags);
  const { traceOf } = await import("../../criteria/discounted/paper/trace.js");
  const options = pick(flags, "start", "arithmetic", "maxIterations");
  const trace = withProgress((onProgress) =>
    traceOf(mdp, { ...options, onProgress }, flags.json ? "all" : "summary"),
  );
  if (flags.html !== undefined) {
    const { tracePage } = await import("../../report/html/trace.js");
    writeWhole(flags.html, tracePage(mdp, trace));
  }
  if (flags.json) print(traceJson(mdp, trace));
  else print((await import("../../report/text/trace.js")).traceText(mdp, trace));
  return EXIT.pass;
}

/** The flag that chooses how the paper's algorithm computes. */
export function arithmeticFlag(): Option {
  const help =
    "how the paper's algorithm computes: plain is fractions and Gaussian elimination, and auto uses it on small models";
  return choice("--arithmetic <arithmetic>", help, ["auto", "plain", "fast"]);
}

/** Adds the `trace` command. */
export function defineTrace(program: Command): void {
  const command = subcommand(
    program,
    "trace",
    "show each step of the primal-dual algorithm",
    "exact-mdp trace model.json",
    "exact-mdp trace model.json --html trace.html",
  );
  withLongWork(command)
    .addOption(
      choice(
        "--start <start>",
        "the first values: zero is the paper's v = 0, which needs costs of 0 or more",
        ["auto", "zero"],
      ),
    )
    .addOption(arithmeticFlag())
    .action(exitingWith(runTrace));
}
