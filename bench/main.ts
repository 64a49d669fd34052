/** The benchmark's command. docs/performance.md describes its parts and its flags. */
import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { againstCommit } from "./against-commit.js";
import { PEERS } from "./against-peers.js";
import { AWKWARD } from "./awkward.js";
import { CAR_RENTAL } from "./car-rental.js";
import { CHAINS } from "./chains.js";
import { againstPrism } from "./checkers.js";
import { EXPLORING } from "./explore.js";
import { FAILING } from "./failing.js";
import { checkingInLean } from "./lean.js";
import { MATRIX } from "./matrix.js";
import { FLOAT_RUNS } from "./paper.js";
import { measure, type Part } from "./part.js";
import { folder, hasGnuTime } from "./process.js";
import { PROVED } from "./proved.js";
import { PYTHON } from "./python.js";
import { COMMANDS, largestInAMinute, ownFile, SHAPES } from "./range.js";
import { REACHING } from "./reaching.js";
import { VERIFYING } from "./verifying.js";

/** The parts that run when none is named. */
const PARTS = new Map<string, Part>([
  ["peers", PEERS],
  ["car-rental", CAR_RENTAL],
  ["verify", VERIFYING],
  ["matrix", MATRIX],
  ["failing", FAILING],
  ["reaching", REACHING],
  ["chains", CHAINS],
  ["proved", PROVED],
  ["python", PYTHON],
  ["explore", EXPLORING],
  ["float-runs", FLOAT_RUNS],
  ["awkward", AWKWARD],
  ["shapes", SHAPES],
  ["commands", COMMANDS],
]);

/** These run only when they are named, and get the words that follow the name. */
const EXTRAS = new Map<string, (...words: string[]) => void>([
  ["largest", largestInAMinute],
  ["checkers", againstPrism],
  ["lean", checkingInLean],
  ["file", (path, ...flags) => ownFile(path, flags)],
]);

/** The parts with these names, cut down to the rows whose names hold one of the texts. */
function chosen(names: readonly string[], texts: readonly string[]): Part[] {
  const parts = (names.length > 0 ? names : [...PARTS.keys()]).map((name) => {
    const part = PARTS.get(name);
    if (part) return part;
    const known = [...PARTS.keys(), ...EXTRAS.keys()].join(", ");
    throw new Error(`there is no part "${name}". Use one of ${known}.`);
  });
  const everyRow = parts.flatMap(({ rows }) => rows);
  const unknown = texts.find((text) => !everyRow.some(({ name }) => name.includes(text)));
  if (unknown !== undefined) throw new Error(`no row's name holds "${unknown}". See --list.`);
  const wanted = (name: string): boolean =>
    texts.length === 0 || texts.some((text) => name.includes(text));
  return parts
    .map((part) => ({ ...part, rows: part.rows.filter(({ name }) => wanted(name)) }))
    .filter(({ rows }) => rows.length > 0);
}

function runParts(args: string[]): void {
  const { positionals, values } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      row: { type: "string", multiple: true },
      beside: { type: "string" },
      quick: { type: "boolean" },
      list: { type: "boolean" },
    },
  });
  const { row = [], beside, quick = false, list } = values;
  const parts = chosen(positionals, row);
  const rows = parts.flatMap((part) => part.rows);
  if (list) for (const { name } of rows) console.log(name);
  else if (beside === undefined) for (const part of parts) measure(part, quick);
  else if (!againstCommit(rows, beside, quick)) process.exitCode = 1;
}

try {
  const words = process.argv.slice(2);
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
  );
  if (!hasGnuTime)
    console.log("GNU time is missing, so memory is not shown. On Debian: apt-get install time");
  if (words.includes("--quick")) console.log("Slow rows use smaller models than their names say.");
  const extra = EXTRAS.get(words[0]);
  if (extra) extra(...words.slice(1));
  else runParts(words);
} finally {
  rmSync(folder, { recursive: true });
}
