/**
 * npm run bench                        all but `largest` and `lean`: about half an hour
 * npm run bench -- peers|verify|python|awkward|commands|shapes|largest|lean
 * npm run bench -- commit [HASH]       beside another commit, or the last one
 * npm run bench -- checkers PRISM QCOMP EXPORTS   beside the model checker PRISM; see checkers.ts
 * npm run bench -- file MODEL [FLAGS]  both methods on a model of your own
 */
import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { againstCommit } from "./against-commit.js";
import { awkwardShapes } from "./awkward.js";
import { againstPeers } from "./against-peers.js";
import { againstPrism } from "./checkers.js";
import { checkingInLean } from "./lean.js";
import { folder, hasGnuTime } from "./process.js";
import { fromPython } from "./python.js";
import { largestInAMinute, otherCommands, otherShapes, ownFile } from "./range.js";
import { verifying } from "./verifying.js";

const [wanted, path, ...flags] = process.argv.slice(2);
const PARTS = new Map([
  ["peers", againstPeers],
  ["verify", verifying],
  ["python", fromPython],
  ["commit", () => againstCommit(path)],
  ["awkward", awkwardShapes],
  ["commands", otherCommands],
  ["shapes", otherShapes],
  ["largest", largestInAMinute],
  ["checkers", () => againstPrism(path, ...flags)],
  ["lean", checkingInLean],
  ["file", () => ownFile(path, flags)],
]);

try {
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  if (!hasGnuTime)
    console.log("GNU time is missing, so memory is not shown. On Debian: apt-get install time");
  for (const name of wanted
    ? [wanted]
    : ["peers", "verify", "python", "awkward", "commands", "shapes"]) {
    const part = PARTS.get(name);
    if (!part)
      throw new Error(`there is no part "${name}". Use one of ${[...PARTS.keys()].join(", ")}.`);
    part();
  }
} finally {
  rmSync(folder, { recursive: true });
}
