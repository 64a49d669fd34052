import { asFields, isList, isRecord, type Fields } from "../../common/data.js";
import { inFile, InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { contentsOf } from "../../formats/contents.js";
import { requireKnownVersion } from "../../formats/fields.js";
import { parseJson } from "../../formats/json.js";
import { nameOf, readBytes } from "../../node/input.js";
import { toleranceOf, type ToleranceOptions } from "../../question/tolerance.js";
import { jsonDocument } from "../../report/json.js";
import type { Answer } from "../answer.js";
import { CRITERION, MODEL, PAGED, READING, type Definition } from "../flags.js";
import { withProgress } from "../progress.js";
import { loadModel, withTerminalValues, type Flags, type Input } from "./load.js";

/** A bare list of objects is the steps of a trace. */
function fieldsOf(result: unknown): Fields {
  if (isList(result) && (result.length === 0 || isRecord(result[0])))
    return new Map([["steps", result]]);
  const fields = asFields(result, "the values of a solution, or the steps of a trace");
  requireKnownVersion(fields);
  return fields;
}

function readResult(result: Input, flags: Flags): Fields {
  if (typeof result !== "string") return fieldsOf(result.data);
  const bytes = readBytes(result);
  return inFile(nameOf(result), () => {
    const contents = contentsOf(bytes, flags);
    if (contents.kind !== "text")
      throw new InputError(say`this is not JSON. Give the output of ${option("json", true)}.`);
    return fieldsOf(parseJson(contents.text));
  });
}

/** What `check` answers. The Python package calls this too. */
export async function runCheck(
  model: Input,
  result: Input,
  flags: Flags & ToleranceOptions,
): Promise<Answer> {
  // A bad tolerance is refused here, so that the error does not blame the file.
  toleranceOf(flags);
  const shared = model === "-" && result === "-";
  const fields: Fields = shared ? new Map() : readResult(result, flags);
  // A result for every discount needs none from the model.
  const mdp = loadModel(model, fields.has("pieces") ? { ...flags, average: true } : flags, result);
  const options = withTerminalValues(flags);
  const { checkResult } = await import("../../verify/check-result.js");
  const names = ["terminalValues", "tolerance", "relativeTolerance"];
  const check = inFile(typeof result === "string" ? nameOf(result) : undefined, () =>
    withProgress(options, names, (own) => checkResult(mdp, fields, own)),
  );
  return {
    verdict: check.verdict,
    json: () => jsonDocument({ ...check, history: undefined }),
    text: async () => (await import("../../report/text/check.js")).checkText(check),
    page: async () => (await import("../../report/html/check.js")).checkPage(mdp, check),
  };
}

/** The command `check`. */
export const CHECK: Definition = {
  name: "check",
  summary: "check an exact solution, or any program's run of the primal-dual algorithm",
  examples: [
    "exact-mdp check model.json solution.json",
    "exact-mdp trace model.json --json | exact-mdp check model.json -",
    "exact-mdp check model.json steps-in-doubles.json --tolerance 1e-6",
  ],
  words: {
    ...MODEL,
    "<result>": "JSON in the form that solve, trace or discounts prints, or a list of steps",
  },
  flags: {
    ...READING,
    "Options:": PAGED,
    "Judging a run in floating point:": {
      "--tolerance <number>":
        "judge its choices exactly, and allow this error in each of its numbers",
      "--relative-tolerance <number>": "also allow this share of the exact number (default: 0)",
    },
    ...CRITERION,
  },
  run: runCheck,
};
