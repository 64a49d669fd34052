import { readClaim } from "../../node/index.js";
import { nameOf } from "../../node/input.js";
import { print, writeWhole } from "../../node/output.js";
import { jsonDocument } from "../../report/json.js";
import type { VerifyOptions } from "../../verify/verify.js";
import { EXIT } from "../exit.js";
import { withProgress } from "../progress.js";
import { load, type Flags } from "./load.js";

export async function verifyCommand(
  path: string,
  claimPath: string,
  flags: Flags & VerifyOptions,
): Promise<number> {
  const mdp = load(flags, path, claimPath);
  const claim = readClaim(claimPath, { encoding: flags.encoding });
  const { examine } = await import("../../verify/verify.js");
  const { tolerance, relativeTolerance, method, maxIterations } = flags;
  const options = { tolerance, relativeTolerance, method, maxIterations };
  const examination = withProgress((onProgress) =>
    examine(mdp, claim, { ...options, onProgress }, nameOf(claimPath)),
  );
  if (flags.html !== undefined) {
    const { verificationPage } = await import("../../report/html/verification.js");
    writeWhole(flags.html, verificationPage(mdp, examination));
  }
  if (flags.json) print(jsonDocument(examination.result));
  else print((await import("../../report/text/verification.js")).verificationText(examination));
  return EXIT[examination.result.verdict];
}
