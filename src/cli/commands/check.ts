import { asFields } from "../../common/data.js";
import { inFile, InputError } from "../../common/errors.js";
import { contentsOf } from "../../formats/contents.js";
import { requireKnownVersion } from "../../formats/fields.js";
import { parseJson } from "../../formats/json.js";
import { nameOf, readBytes } from "../../node/input.js";
import { print } from "../../node/output.js";
import { jsonDocument } from "../../report/json.js";
import { EXIT } from "../exit.js";
import { withProgress } from "../progress.js";
import { load, type Flags } from "./load.js";

export async function checkCommand(
  path: string,
  resultPath: string,
  flags: Flags,
): Promise<number> {
  const mdp = load(flags, path, resultPath);
  const bytes = readBytes(resultPath);
  const { checkResult } = await import("../../verify/check-result.js");
  const check = inFile(nameOf(resultPath), () => {
    const contents = contentsOf(bytes, flags);
    if (contents.kind !== "text")
      throw new InputError("this is not JSON. Give the output of --json.");
    const fields = asFields(
      parseJson(contents.text),
      "the values of a solution, or the steps of a trace",
    );
    requireKnownVersion(fields);
    return withProgress((onProgress) => checkResult(mdp, fields, { onProgress }));
  });
  if (flags.json) print(jsonDocument({ ...check, notes: mdp.notes }));
  else print((await import("../../report/text/check.js")).checkText(mdp, check));
  return EXIT[check.verdict];
}
