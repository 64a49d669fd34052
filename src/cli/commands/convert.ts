import type { Command } from "commander";
import { Mdp, modelOf } from "../../model/mdp.js";
import { nativeStateSets } from "../../model/views.js";
import { print, printError } from "../../node/output.js";
import { jsonDocument, modelJson } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { choice, exitingWith, subcommand, withModel } from "../flags.js";
import { loadModel, type Flags } from "./load.js";

async function runConvert(
  path: string,
  flags: Flags & { readonly to: "json" | "lp" | "float-lp" },
): Promise<number> {
  const mdp = loadModel(path, flags);
  const model = modelOf(mdp);
  if (flags.to === "json") {
    // The start and the labels are read only now, and that can add notes.
    const notes = [...mdp.notes];
    nativeStateSets(model, notes);
    print(modelJson(new Mdp({ ...model, notes })));
    return EXIT.pass;
  }
  const { linearProgramText, floatSolverNotes } = await import("../../formats/write-lp.js");
  const pieces = linearProgramText(model, flags.to === "lp" ? "integers" : "doubles");
  const notes = [...mdp.notes, ...(flags.to === "lp" ? floatSolverNotes(model) : [])];
  if (flags.json) {
    print(jsonDocument({ lp: [...pieces].join(""), notes }));
  } else {
    print(pieces);
    for (const { message } of notes) printError(`Note: ${message}\n`);
  }
  return EXIT.pass;
}

/** Adds the command convert. */
export function defineConvert(program: Command): void {
  const command = subcommand(
    program,
    "convert",
    "print a model as exact JSON, or as the paper's linear program",
    "exact-mdp convert tiger.pomdp --to json > tiger.json",
    "exact-mdp convert model.json --to float-lp > model.lp",
  );
  withModel(command)
    .addOption(
      choice(
        "--to <format>",
        "json is the model; lp is its exact linear program, and float-lp the same in doubles",
        ["json", "lp", "float-lp"],
      ).makeOptionMandatory(),
    )
    .action(exitingWith(runConvert));
}
