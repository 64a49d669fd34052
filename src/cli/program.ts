/** The program, and its list of commands. Each loads only the modules that it needs. */
import { Command } from "commander";
import { printable } from "../common/text.js";
import { print, printError } from "../node/output.js";
import { defineAudit } from "./commands/audit.js";
import { defineCheck } from "./commands/check.js";
import { defineConvert } from "./commands/convert.js";
import { defineDiscounts } from "./commands/discounts.js";
import { defineEvaluate } from "./commands/evaluate.js";
import { definePaper } from "./commands/paper.js";
import { defineSolve } from "./commands/solve.js";
import { defineTrace } from "./commands/trace.js";
import { defineVerify } from "./commands/verify.js";
import { examples } from "./flags.js";

const HELP_WIDTH = 100;

/** The parser of the command line. It throws where it would exit. */
export function buildProgram(version: string): Command {
  const program = new Command("exact-mdp")
    .description("Solve Markov decision processes exactly, and verify other solvers' answers.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      // Commander's own would touch process.stdout and process.stderr, which makes pipes non-blocking.
      getOutHelpWidth: () => HELP_WIDTH,
      getErrHelpWidth: () => HELP_WIDTH,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
      outputError: (text, write) =>
        write(
          text
            .split("\n")
            .map(printable)
            .join("\n")
            .replace(/^error/, "exact-mdp"),
        ),
    })
    .addHelpText(
      "after",
      examples(
        "exact-mdp solve model.json",
        "exact-mdp verify model.npz answer.npz",
        "exact-mdp audit -- python my_solver.py",
        "exact-mdp solve --help",
      ),
    );
  for (const define of [
    defineSolve,
    defineVerify,
    defineEvaluate,
    defineAudit,
    defineDiscounts,
    defineTrace,
    defineCheck,
    defineConvert,
    definePaper,
  ]) {
    define(program);
  }
  return program;
}
