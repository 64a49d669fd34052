import { modelOf } from "../../model/mdp.js";
import { nativeStateSets } from "../../model/views.js";
import { jsonDocument, modelJson } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { COMMON, MODEL, READING, type Definition } from "../flags.js";
import { loadModel, type Flags } from "./load.js";

async function runConvert(path: string, flags: Flags & { readonly to: string }): Promise<Answer> {
  const model = modelOf(loadModel(path, flags));
  const notes = [...model.notes];
  if (flags.to === "json") {
    // The start and the labels are read only now, and that can add notes.
    nativeStateSets(model, notes);
    const pieces = modelJson({ ...model, notes });
    return { json: () => pieces, text: async () => pieces };
  }
  const { linearProgramText, floatSolverNotes } = await import("../../formats/write-lp.js");
  const pieces = linearProgramText(model, flags.to === "lp" ? "integers" : "doubles");
  if (flags.to === "lp") notes.push(...floatSolverNotes(model));
  return {
    json: () => jsonDocument({ lp: [...pieces].join(""), notes }),
    text: async () => pieces,
    notesAside: notes,
  };
}

/** The command `convert`. */
export const CONVERT: Definition = {
  name: "convert",
  summary: "print a model as exact JSON, or as the paper's linear program",
  examples: [
    "exact-mdp convert tiger.pomdp --to json > tiger.json",
    "exact-mdp convert model.json --to float-lp > model.lp",
  ],
  words: MODEL,
  flags: {
    ...READING,
    "Options:": {
      ...COMMON,
      "--to <format>": {
        help: "json is the model; lp is its exact linear program, and float-lp the same in doubles",
        choices: ["json", "lp", "float-lp"],
        mandatory: true,
      },
    },
  },
  run: runConvert,
};
