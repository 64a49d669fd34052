/** The rows of numbers in a .tra, .srew or .trew file, and the line of counts above them. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import type { Lines } from "../explicit/lines.js";

/** The numbers on the first line that is not a comment, if it holds nothing else. */
export function readCounts(lines: Lines): number[] | undefined {
  const words = lines.advance() ? lines.rest().trim().split(/\s+/) : [""];
  return words.every((word) => /^\d+$/.test(word)) ? words.map(Number) : undefined;
}

/** Refuses a file that does not hold as many of something as its first line says. */
export function requireCount(what: string, declared: number | undefined, found: number): void {
  if (declared === undefined || declared === found) return;
  throw new InputError(
    `the first line gives ${declared} as the number of ${what}, and the file has ${found}. ` +
      "It may be cut short: export it again.",
  );
}

/** The error for a line that does not have this form. */
export function notARow(lines: Lines, form: string): InputError {
  return new InputError(`expected "${form}", found ${quote(lines.line().trim())}.`);
}

/** Takes the number of a state or a choice from a line of this form. */
export function index(lines: Lines, form: string): number {
  const word = lines.word();
  if (typeof word === "number") return word;
  throw notARow(lines, form);
}
