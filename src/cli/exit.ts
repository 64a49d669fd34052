/** Exit codes, and the message for each way of failing. */
import { InputError, LimitError } from "../common/errors.js";
import { printable } from "../common/text.js";
import { asFlag, spell, type Spelling } from "../common/wording.js";

/** The exit code of each outcome. */
export const EXIT = { pass: 0, fail: 1, badInput: 2, undecided: 3, bug: 70 } as const;

/** How V8 reports a number, list or text that is too large for it. */
const TOO_LARGE =
  /allocation failed|Maximum BigInt|maximum size exceeded|Invalid (\w+ )*(string|array) length/i;

/** The exit code and message for an error. One that is not expected is reported as our bug. */
export function explainFailure(
  error: unknown,
  commandLine: readonly string[],
  spelling: Spelling = asFlag,
): { code: number; text: string } {
  if (error instanceof InputError)
    return { code: EXIT.badInput, text: spell(error.wording, spelling) };
  if (error instanceof LimitError)
    return { code: EXIT.undecided, text: spell(error.wording, spelling) };
  if (error instanceof RangeError && TOO_LARGE.test(error.message)) {
    return {
      code: EXIT.undecided,
      text: `the work is too large for memory (${error.message}). Use a smaller model, or shorter numbers.`,
    };
  }
  const command = commandLine.map((word) =>
    /^[\w./=-]+$/.test(word) ? word : JSON.stringify(word),
  );
  const text =
    "a self-check failed. This is a bug in exact-mdp, and no answer was given.\n" +
    "Please report it with the input files and this command, which reproduces it:\n" +
    `  exact-mdp ${printable(command.join(" "))}\n${error instanceof Error ? error.stack : String(error)}`;
  return { code: EXIT.bug, text };
}
