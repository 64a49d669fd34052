import { asFields, type Fields } from "../../common/data.js";
import { inFile, InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { contentsOf } from "../../formats/contents.js";
import { requireKnownVersion } from "../../formats/fields.js";
import { parseJson } from "../../formats/json.js";
import { nameOf, readBytes } from "../../node/input.js";
import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { COMMON, CRITERION, MODEL, READING, type Definition } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, withTerminalValues, type Flags } from "./load.js";

function readResult(path: string, flags: Flags): Fields {
  const bytes = readBytes(path);
  return inFile(nameOf(path), () => {
    const contents = contentsOf(bytes, flags);
    if (contents.kind !== "text")
      throw new InputError(say`this is not JSON. Give the output of ${option("json", true)}.`);
    const fields = asFields(
      parseJson(contents.text),
      "the values of a solution, or the steps of a trace",
    );
    requireKnownVersion(fields);
    return fields;
  });
}

async function runCheck(path: string, resultPath: string, flags: Flags): Promise<Answer> {
  const shared = path === "-" && resultPath === "-";
  const fields: Fields = shared ? new Map() : readResult(resultPath, flags);
  // A result for every discount needs none from the model.
  const mdp = loadModel(
    path,
    fields.has("pieces") ? { ...flags, average: true } : flags,
    resultPath,
  );
  const options = withTerminalValues(flags);
  const { checkResult } = await import("../../verify/check-result.js");
  const check = inFile(nameOf(resultPath), () =>
    withProgress(options, ["terminalValues"], (own) => checkResult(mdp, fields, own)),
  );
  return {
    verdict: check.verdict,
    json: () => jsonDocument(check),
    text: async () => (await import("../../report/text/check.js")).checkText(check),
  };
}

/** The command `check`. */
export const CHECK: Definition = {
  name: "check",
  summary: "check an exact solution or trace from any implementation",
  examples: [
    "exact-mdp check model.json solution.json",
    "exact-mdp trace model.json --json | exact-mdp check model.json -",
  ],
  words: { ...MODEL, "<result>": "JSON in the form that solve, trace or discounts prints" },
  flags: { ...READING, "Options:": COMMON, ...CRITERION },
  run: runCheck,
};
