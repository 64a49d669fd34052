/** Timing whole processes. */
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const folder = mkdtempSync(join(tmpdir(), "exact-mdp-bench-"));

/** The checkout that is measured. */
export const ROOT = join(import.meta.dirname, "..");

/** A process to time. */
export interface Job {
  readonly command: readonly string[];
  /** The exit code that it must give, which is 0 by default. */
  readonly status?: number;
  /** For a script that times its own work: the seconds, from what it printed. */
  readonly seconds?: (printed: string) => number;
}

export interface Measurement {
  readonly seconds: number;
  /** The peak resident memory, if GNU time is installed. */
  readonly megabytes?: number;
  /** The file that holds what the last run printed. */
  readonly output: string;
}

const GNU_TIME = "/usr/bin/time";
export const hasGnuTime =
  existsSync(GNU_TIME) && spawnSync(GNU_TIME, ["-f", "%M", "true"]).status === 0;

// Settings such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would be timed with every start of Node.
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")),
);

/** A process gave an exit code other than the one expected. */
export class FailedRun extends Error {
  constructor(
    message: string,
    readonly status: number | null,
  ) {
    super(message);
  }
}

let runCount = 0;

export function runOnce(command: readonly string[], status: number = 0): Measurement {
  const output = join(folder, `output-${runCount++}`);
  const memory = join(folder, "memory");
  const [program, ...words] = hasGnuTime
    ? [GNU_TIME, "-f", "%M", "-o", memory, ...command]
    : command;
  const descriptor = openSync(output, "w");
  const start = performance.now();
  const run = spawnSync(program, words, {
    stdio: ["ignore", descriptor, "pipe"],
    env: environment,
    cwd: folder,
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(descriptor);
  if (run.status !== status)
    throw new FailedRun(
      `${command.join(" ")} gave exit code ${run.status}: ${run.error ?? run.stderr}`,
      run.status,
    );
  return {
    seconds,
    megabytes: hasGnuTime
      ? Number(readFileSync(memory, "utf8").trim().split("\n").at(-1)) / 1024
      : undefined,
    output,
  };
}

/** One run of a job. */
export function runJob({ command, status, seconds }: Job): Measurement {
  const run = runOnce(command, status);
  return seconds ? { seconds: seconds(printedBy(run)), output: run.output } : run;
}

export function printedBy({ output }: Measurement): string {
  return readFileSync(output, "utf8");
}

/** The run in the middle, or the quicker of the two there. */
export function median<T extends { readonly seconds: number }>(runs: readonly T[]): T {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1];
}

const MOST_RUNS = 9;
const LEAST_RUNS = 3;
const ENOUGH_SECONDS = 5;

/** Runs the jobs in turn, several times over, and gives the median run of each. A bare command must exit with 0. */
export function sideBySide(jobs: readonly (Job | readonly string[])[]): Measurement[] {
  const runs = jobs.map((): Measurement[] => []);
  const spent = jobs.map(() => 0);
  for (let round = 0; round < MOST_RUNS; round++) {
    jobs.forEach((job, k) => {
      if (round >= LEAST_RUNS && spent[k] >= ENOUGH_SECONDS * 1000) return;
      const start = performance.now();
      runs[k].push(runJob("command" in job ? job : { command: job }));
      spent[k] += performance.now() - start;
    });
  }
  return runs.map(median);
}

/** The command, in a heap of 1 GB. */
export function exactMdp(...words: readonly string[]): string[] {
  return [
    process.execPath,
    "--max-old-space-size=1024",
    join(ROOT, "dist/exact-mdp.cjs"),
    ...words,
  ];
}

export function shown({ seconds, megabytes }: Omit<Measurement, "output">): string {
  return `${seconds.toPrecision(3)} s${megabytes === undefined ? "" : `, ${Math.round(megabytes)} MB`}`;
}

export function timesText(a: { seconds: number }, b: { seconds: number }): string {
  return `${(a.seconds / b.seconds).toPrecision(2)}×`;
}

/** A command for one of the TypeScript files here. */
export function script(name: string, ...words: readonly string[]): string[] {
  const loader = fileURLToPath(import.meta.resolve("tsx"));
  return [process.execPath, "--import", loader, join(import.meta.dirname, name), ...words];
}

/** The first Python that has this module. */
export function pythonWith(name: string): string | undefined {
  const found = ["python3", "/usr/bin/python3"].find(
    (program) => spawnSync(program, ["-c", `import ${name}`]).status === 0,
  );
  if (!found) console.log(`${name} is missing. On Debian: apt-get install python3-${name}`);
  return found;
}

export function printRow(...cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeadings(...headings: readonly string[]): void {
  console.log();
  printRow(...headings);
  printRow(...headings.map(() => "---"));
}
