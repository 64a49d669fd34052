/** Timing whole processes. */
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const folder = mkdtempSync(join(tmpdir(), "exact-mdp-bench-"));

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

let runCount = 0;

export function runOnce(command: readonly string[], status: number = 0): Measurement {
  const [output, memory] = [join(folder, `output-${runCount++}`), join(folder, "memory")];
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
    throw new Error(
      `${command.join(" ")} gave exit code ${run.status}: ${run.error ?? run.stderr}`,
    );
  return {
    seconds,
    megabytes: hasGnuTime
      ? Number(readFileSync(memory, "utf8").trim().split("\n").at(-1)) / 1024
      : undefined,
    output,
  };
}

const MOST_RUNS = 9;
const LEAST_RUNS = 3;
const ENOUGH_SECONDS = 5;

/**
 * Runs the commands in turn, several times over, and gives the median run of each. `status` is the
 * exit code that all must give, or one for each.
 */
export function sideBySide(
  commands: readonly (readonly string[])[],
  status: number | readonly number[] = 0,
): Measurement[] {
  const runs = commands.map((): Measurement[] => []);
  for (let round = 0; round < MOST_RUNS; round++) {
    commands.forEach((command, k) => {
      const spent = runs[k].reduce((total, { seconds }) => total + seconds, 0);
      const own = typeof status === "number" ? status : status[k];
      if (round < LEAST_RUNS || spent < ENOUGH_SECONDS) runs[k].push(runOnce(command, own));
    });
  }
  return runs.map((own) => own.toSorted((a, b) => a.seconds - b.seconds)[own.length >> 1]);
}

export function exactMdp(...words: readonly string[]): string[] {
  return [process.execPath, join(import.meta.dirname, "../dist/exact-mdp.cjs"), ...words];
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
