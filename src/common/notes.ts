/** What was assumed or changed while reading, and the strict reading that assumes nothing. */
import { InputError } from "./errors.js";

/** Something that was assumed, changed or ignored. The code is stable, and the message is for people. */
export interface Note {
  readonly code: string;
  readonly message: string;
}

const settlements = new WeakMap<Note, string>();

/** A note on something that may be untrue. `settlement` tells how to leave no doubt. */
export function assumption(code: string, message: string, settlement: string): Note {
  const note = { code, message };
  settlements.set(note, settlement);
  return note;
}

/** What `--strict` does: throws at the first note that is an assumption. */
export function refuseAssumptions(notes: readonly Note[]): void {
  const doubtful = notes.find((note) => settlements.has(note));
  if (!doubtful) return;
  throw new InputError(
    `--strict allows nothing to be assumed, and the reading has this note: ${doubtful.message} ` +
      `${settlements.get(doubtful)}`,
  );
}

/** The note on positions that were taken to count from 1. */
export function countedFromOne(what: string): Note {
  return assumption(
    "index-base-1",
    `Counted ${what} from 1, since nothing else fits.`,
    "Pass --index-base 1.",
  );
}

/** The note that some of an input was not used. */
export function ignored(message: string): Note {
  return { code: "ignored-fields", message };
}
