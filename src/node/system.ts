/** Calls to the operating system, with its errors put in words. */
import { InputError } from "../common/errors.js";
import { printable } from "../common/text.js";

const EXPLANATIONS = new Map([
  ["ENOENT", "there is no such file or folder. Check the path"],
  ["ENOTDIR", "part of the path is not a folder. Check the path"],
  ["EISDIR", "this is a folder. Name a file"],
  ["EACCES", "permission is denied. Check who may use it"],
  ["ENOSPC", "the disk is full. Make room"],
]);

/** The system's code for a failure, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs `work`, and turns a failure of the system into a message about the file. */
export function onFile<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) throw error;
    const explanation = EXPLANATIONS.get(code) ?? `the system reports ${code}. Check the path`;
    throw new InputError(`${printable(name)}: ${explanation}.`);
  }
}

/** Repeats a read or write of a pipe that is not ready, which Node reports and does not wait for. */
export function whenReady(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
