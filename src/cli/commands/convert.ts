import { modelOf } from "../../model/mdp.js";
import { print, printError } from "../../node/output.js";
import { jsonDocument, modelJson } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { load, type Flags } from "./load.js";

export async function convertCommand(
  path: string,
  flags: Flags & { readonly to: "json" | "lp" },
): Promise<number> {
  const mdp = load(flags, path);
  if (flags.to === "json") {
    print(modelJson(mdp));
    return EXIT.pass;
  }
  const { linearProgramText } = await import("../../formats/write-lp.js");
  const pieces = linearProgramText(modelOf(mdp));
  if (flags.json) {
    print(jsonDocument({ lp: [...pieces].join(""), notes: mdp.notes }));
  } else {
    print(pieces);
    for (const { message } of mdp.notes) printError(`Note: ${message}\n`);
  }
  return EXIT.pass;
}
