/** The entry point of the command's bundle, which launch.ts runs. */
import { CommanderError } from "commander";
import { printError } from "../node/output.js";
import { EXIT, explainFailure } from "./exit.js";
import { buildProgram } from "./program.js";
import { hideProgress, showStart } from "./progress.js";

/** The build puts the package's version here. */
declare const PACKAGE_VERSION: string;

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.pass : EXIT.badInput;
    return;
  }
  const { code, text } = explainFailure(error, process.argv.slice(2));
  printError(`exact-mdp: ${text}\n`);
  process.exitCode = code;
}

/** All output is written by now. Left to itself, Node would wait for V8 to compile code that will never run. */
function end(): void {
  hideProgress();
  process.exit();
}

void buildProgram(PACKAGE_VERSION)
  .hook("preAction", () => showStart(process.argv))
  .parseAsync()
  .catch(fail)
  .finally(end);
