import {
  closeSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { runInNewContext } from "node:vm";
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { codeOf, onFile, whenReady } from "./system.js";

const BUFFERED_CHARACTERS = 1 << 16;

let clearTerminal: (() => void) | undefined;

/** Has `clear` called before each write that may reach a terminal, by itself or through a pipe. */
export function beforeVisibleOutput(clear: () => void): void {
  clearTerminal = clear;
}

/** Returns false if the reader has gone, as `head` does. That is no error. */
function write(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text);
  try {
    if (clearTerminal && !fstatSync(descriptor).isFile()) clearTerminal();
    for (let at = 0; at < bytes.length;) at += whenReady(() => writeSync(descriptor, bytes, at));
    return true;
  } catch (error) {
    if (codeOf(error) === "EPIPE") return false;
    throw error;
  }
}

/** Writes to standard output, and stops quietly if its reader has gone. */
export function print(pieces: string | Iterable<string>): void {
  onFile("standard output", () => {
    let buffered = "";
    for (const piece of typeof pieces === "string" ? [pieces] : pieces) {
      buffered += piece;
      if (buffered.length < BUFFERED_CHARACTERS) continue;
      if (!write(1, buffered)) return;
      buffered = "";
    }
    write(1, buffered);
  });
}

/** If standard error cannot be written, there is nowhere to say so, and the exit code must not change. */
export function printError(text: string): void {
  try {
    write(2, text);
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
  }
}

/** Refuses an output path that is one of the inputs, before any work is done. */
export function refuseOverwrite(path: string, inputs: readonly string[]): void {
  const identity = (file: string): string | undefined => {
    const stats = onFile(file, () => statSync(file, { throwIfNoEntry: false }));
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  };
  const target = identity(path);
  if (target === undefined || !inputs.some((input) => identity(input) === target)) return;
  throw new InputError(
    `${printable(path)} is an input, and would be overwritten. Name another file.`,
  );
}

function writePieces(path: string, text: string | Iterable<string>, mode?: number): void {
  const descriptor = openSync(path, "w", mode);
  try {
    if (fstatSync(descriptor).isCharacterDevice()) clearTerminal?.();
    for (const piece of typeof text === "string" ? [text] : text) writeFileSync(descriptor, piece);
    if (fstatSync(descriptor).isFile()) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Runs `work` and then `cleanUp`, even on Ctrl-C, which then ends the process as it would have. A
 * handler of the signal could not do this, since it would wait until the work was over.
 */
function withCleanUp(work: () => void, cleanUp: () => void): void {
  let interrupted = false;
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    interrupted = codeOf(error) === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    throw error;
  } finally {
    cleanUp();
    if (interrupted) process.kill(process.pid, "SIGINT");
  }
}

/**
 * The file appears whole or not at all. This is by hand because write-file-atomic takes a short
 * write, as on a full disk, for a complete one.
 */
export function writeWhole(path: string, text: string | Iterable<string>): void {
  onFile(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must be written to, and not replaced.
    if (old && !old.isFile()) return writePieces(path, text);
    const target = old ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.part`;
    const writeAndRename = (): void => {
      writePieces(draft, text, old?.mode);
      renameSync(draft, target);
    };
    withCleanUp(writeAndRename, () => rmSync(draft, { force: true }));
  });
}
