import { printable, quote } from "./text.js";
import { asOption, option, say, spell, type Wording } from "./wording.js";

/** An error that a user can act on. Its message names options as the library does. */
export class WordedError extends Error {
  readonly #wording: Wording;

  constructor(wording: Wording = "", options?: ErrorOptions) {
    super(spell(wording, asOption), options);
    this.#wording = wording;
  }

  /** The message, with each option's name as data. */
  get wording(): Wording {
    return this.#wording;
  }
}

/** A model, claim or option that cannot be used. The message gives the place, cause and mend. */
export class InputError extends WordedError {
  override readonly name = "InputError";
}

/** The work reached a limit before it reached an answer. */
export class LimitError extends WordedError {
  override readonly name = "LimitError";
}

/** An exact solve would not fit in memory. Bounds need far less, so they may still give a verdict. */
export class TooLargeToSolve extends LimitError {
  constructor(readonly reason: string) {
    super(
      say`${reason} A claim about a large model can be judged with verify ${option("method", "bounds")}.`,
    );
  }
}

/** Puts `place` in front of an InputError's message. Other errors pass through unchanged. */
export function locate(error: unknown, place: Wording): unknown {
  return error instanceof InputError ? new InputError(say`${place}: ${error.wording}`) : error;
}

/**
 * Runs `work`, and names `place` in any InputError that it throws.
 * A place that is costly to write can be a function, which is called only on an error.
 */
export function within<T>(place: Wording | (() => string), work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, typeof place === "function" ? place() : place);
  }
}

/** The same for a file's name, if there is one. */
export function inFile<T>(name: string | undefined, work: () => T): T {
  return name === undefined ? work() : within(printable(name), work);
}

/** Checks an option that has a fixed set of values. */
export function oneOf<T extends string | number | boolean>(
  name: string,
  value: T,
  allowed: readonly T[],
): T {
  if (allowed.includes(value)) return value;
  throw new InputError(`${name} is ${quote(value)}. Use one of ${allowed.join(", ")}.`);
}

/** The values of an option that is on or off. */
export const FLAG = [true, false] as const;

/** The same as `oneOf`, for each of these options that is given.  */
export function requireChoices(
  options: object,
  choices: Readonly<Record<string, readonly (string | number | boolean)[]>>,
): void {
  for (const [name, allowed] of Object.entries(choices)) {
    const value = (options as Record<string, string | undefined>)[name];
    if (value !== undefined) oneOf(name, value, allowed);
  }
}

/** Checks options that are on or off, where null means off. */
export function requireFlags<T>(options: T, names: readonly (keyof T & string)[]): void {
  for (const name of names) oneOf(name, (options[name] ?? false) as boolean, FLAG);
}

/** What `work` gives, or else the InputError that it throws. Other errors pass through. */
export function tried<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** What `work` gives, or nothing if its input is refused or it reaches a limit. */
export function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** The error for a state, a key or the like that an input gives twice. */
export function givenTwice(what: string): InputError {
  return new InputError(`${what} is given twice. Remove one.`);
}
