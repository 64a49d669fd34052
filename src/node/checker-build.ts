/** Builds the proved checker from its Lean sources, once, into the user's cache. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import { remembering } from "../common/data.js";
import { LimitError } from "../common/errors.js";
import type { Progress } from "../common/work.js";
import { SOURCES } from "../lean/embedded.js";
import { onFile } from "./system.js";

/** The version that the proofs are tested with. .ci/lean installs it in the same place. */
export const LEAN_VERSION = "4.33.0";

const PROGRAM = process.platform === "win32" ? "checker.exe" : "checker";

function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "exact-mdp");
}

function ownLean(): string {
  return join(cacheFolder(), `lean-${LEAN_VERSION}`);
}

function howToInstall(): string {
  const folder = /^[\w./-]+$/.test(ownLean()) ? ownLean() : `"${ownLean()}"`;
  return `This installs the version that it is tested with, where it will be found:\n  micromamba create -y -p ${folder} -c conda-forge lean4=${LEAN_VERSION}`;
}

/** The Lean in the cache comes before any on the PATH. Its folder also has the C compiler that it calls. */
function environment(): NodeJS.ProcessEnv {
  return { ...process.env, PATH: join(ownLean(), "bin") + delimiter + (process.env.PATH ?? "") };
}

/** What one of Lean's programs prints. If it fails, that is the error's message. */
async function run(command: string, words: readonly string[], folder?: string): Promise<string> {
  const child = spawn(command, words, {
    cwd: folder,
    env: { ...environment(), LEAN_PATH: folder },
  });
  const [[code], said, complaint] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  if (code !== 0)
    throw new Error((said + complaint).trim() || `${command} failed, and printed nothing`);
  return said;
}

/** Where Lean is. A checker needs the libraries there, so each installation gets its own. */
async function leanFolder(): Promise<string> {
  try {
    return (await run("lean", ["--print-prefix"])).trim();
  } catch {
    throw new LimitError(`the proved checker needs Lean 4, which was not found. ${howToInstall()}`);
  }
}

function importsOf(module: string): string[] {
  return SOURCES[module].match(/(?<=^import )\w+/gm) ?? [];
}

/** A module, after all that it imports. */
export function withImports(module: string): string[] {
  return [...new Set([...importsOf(module).flatMap(withImports), module])];
}

/** Has Lean check the theorem, and compiles the program. Each step starts once those that it needs are done. */
async function compile(folder: string, onProgress: (progress: Progress) => void): Promise<void> {
  const program = withImports("Main");
  const modules = [...new Set([...withImports("Theorem"), ...program])];
  for (const module of modules) writeFileSync(join(folder, `${module}.lean`), SOURCES[module]);
  const total = modules.length + program.length + 1;
  let done = 0;
  const step = async (command: string, ...words: readonly string[]): Promise<void> => {
    await run(command, words, folder);
    onProgress({ phase: "building the proved checker", done: ++done, total });
  };
  const checked: (module: string) => Promise<void> = remembering(async (module: string) => {
    await Promise.all(importsOf(module).map(checked));
    await step("lean", `${module}.lean`, "-o", `${module}.olean`, "-c", `${module}.c`);
  });
  const compiled = async (module: string): Promise<string> => {
    await checked(module);
    await step("leanc", "-O2", "-DNDEBUG", "-c", `${module}.c`, "-o", `${module}.o`);
    return `${module}.o`;
  };
  const objects = program.map(compiled);
  const linked = Promise.all(objects).then((files) => step("leanc", "-o", PROGRAM, ...files));
  // No step may still be writing when a failure has the folder removed.
  const results = await Promise.allSettled([...modules.map(checked), ...objects, linked]);
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

const DAY_MILLISECONDS = 86_400_000;

/** A build that was killed leaves its draft. One that is a day old cannot still be running. */
function removeOldDrafts(): void {
  for (const name of readdirSync(cacheFolder())) {
    const path = join(cacheFolder(), name);
    const stats = /^checker-\w+-draft-/.test(name) && statSync(path, { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > DAY_MILLISECONDS)
      rmSync(path, { recursive: true, force: true });
  }
}

/** What is told of a build, which happens only on first use. */
export interface BuildListener {
  onStart(folder: string): void;
  onProgress(progress: Progress): void;
}

/**
 * The path of the checker. It is built in a folder of its own, which gets its final name only when it is
 * complete, so that a build that is interrupted or runs beside another cannot leave a broken one.
 */
export async function builtChecker(listener: BuildListener): Promise<string> {
  const lean = await leanFolder();
  const key = createHash("sha256")
    .update(JSON.stringify([lean, SOURCES]))
    .digest("hex");
  const folder = join(cacheFolder(), `checker-${key.slice(0, 16)}`);
  const program = join(folder, PROGRAM);
  if (existsSync(program)) return program;
  const draft = onFile(cacheFolder(), () => {
    mkdirSync(cacheFolder(), { recursive: true });
    removeOldDrafts();
    // A folder without the program is what a cleaner of caches has left.
    if (existsSync(folder) && !existsSync(program))
      rmSync(folder, { recursive: true, force: true });
    return mkdtempSync(`${folder}-draft-`);
  });
  try {
    listener.onStart(folder);
    await compile(draft, listener.onProgress);
    renameSync(draft, folder);
  } catch (error) {
    if (existsSync(program)) return program;
    const said = (error as Error).message.split("\n").slice(0, 3).join("\n  ");
    throw new LimitError(
      `the Lean in ${lean} could not build the proved checker:\n  ${said}\n${howToInstall()}`,
    );
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return program;
}
