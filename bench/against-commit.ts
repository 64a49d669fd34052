/** Each row of the benchmark beside another commit, in alternating runs. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import type { Row } from "./part.js";
import {
  FailedRun,
  folder,
  median,
  printedBy,
  printHeadings,
  printRow,
  ROOT,
  runJob,
  shown,
  type Job,
  type Measurement,
} from "./process.js";

/** A row is flagged if our time is more than this many times the other commit's. */
const LOSS = 1.1;

/** How many pairs of runs a row gets, and the seconds after which the least number is enough. */
const EFFORT = {
  full: { least: 3, most: 15, seconds: 10 },
  quick: { least: 1, most: 7, seconds: 2.5 },
};
/** One slow run is common on a shared machine, so a row is never flagged on fewer pairs than this. */
const PAIRS_TO_FLAG = 5;

/** The folder of a built checkout: the one named, or a new one of the commit named. */
function checkoutOf(other: string): string {
  if (existsSync(join(other, "dist/exact-mdp.cjs"))) return resolve(other);
  const copy = join(folder, "other");
  mkdirSync(copy);
  const input = execFileSync("git", ["archive", other], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: copy, input });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  execFileSync("npm", ["run", "build"], { cwd: copy });
  return copy;
}

/** The same job, with the other checkout's command or script in place of ours. */
function movedTo(checkout: string, job: Job): Job {
  const moved = (word: string): string =>
    word.startsWith(ROOT + sep) ? join(checkout, word.slice(ROOT.length)) : word;
  return { ...job, command: job.command.map(moved) };
}

/** Where a job prints exact values, both commits must print the same ones. */
function exactValues({ command }: Job, run: Measurement): string | undefined {
  if (!command.includes("solve") || !command.includes("--json")) return undefined;
  return String((JSON.parse(printedBy(run)) as { values: unknown }).values);
}

interface Comparison {
  readonly ours: Measurement;
  readonly theirs: Measurement;
  /** The median of our time ÷ theirs, over the pairs of runs. */
  readonly ratio: number;
  readonly pairs: number;
}

/** Gives nothing if the other commit cannot do the job, as when it lacks a flag. */
function compare(job: Job, checkout: string, quick: boolean): Comparison | undefined {
  const { least, most, seconds } = quick ? EFFORT.quick : EFFORT.full;
  const end = performance.now() + 1000 * seconds;
  const ours: Measurement[] = [];
  const theirs: Measurement[] = [];
  for (let pairs = 1; ; pairs++) {
    ours.push(runJob(job));
    try {
      theirs.push(runJob(movedTo(checkout, job)));
    } catch (error) {
      if (error instanceof FailedRun) return undefined;
      throw error;
    }
    const ratios = ours.map((run, k) => run.seconds / theirs[k].seconds).sort((a, b) => a - b);
    const ratio = (ratios[(pairs - 1) >> 1] + ratios[pairs >> 1]) / 2;
    const enough = pairs >= (ratio > LOSS ? PAIRS_TO_FLAG : least) && performance.now() > end;
    if (enough || pairs === most)
      return { ours: median(ours), theirs: median(theirs), ratio, pairs };
  }
}

/** Prints the comparison with a commit or a built checkout. Returns whether no row has lost over a tenth. */
export function againstCommit(rows: readonly Row[], other: string, quick: boolean): boolean {
  const checkout = checkoutOf(other);
  const losses: string[] = [];
  let compared = 0;
  printHeadings("row", "exact-mdp", other, "pairs of runs", "our time ÷ its time");
  for (const { name, prepare } of rows) {
    const trial = prepare(quick);
    const found = trial && compare(trial, checkout, quick);
    if (!found) {
      printRow(name, trial ? "" : "left out", trial ? "cannot run this row" : "", "", "");
      continue;
    }
    const { ours, theirs, ratio, pairs } = found;
    if (exactValues(trial, ours) !== exactValues(trial, theirs))
      throw new Error(`${other} has another answer for ${name}`);
    compared++;
    if (ratio > LOSS) losses.push(name);
    const flag = ratio > LOSS ? " SLOWER" : "";
    printRow(name, shown(ours), shown(theirs), String(pairs), `${ratio.toFixed(2)}×${flag}`);
  }
  console.log(
    `\nRows compared: ${compared} of ${rows.length}. Slower by more than a tenth: ${losses.length}.`,
  );
  for (const name of losses) console.log(`  ${name}`);
  return losses.length === 0;
}
