/** What was assumed or changed while reading, and the strict reading that assumes nothing. */
import { InputError } from "./errors.js";
import { option, say, type Wording } from "./wording.js";

/** Something that was assumed, changed or ignored. The code is stable, and the message is for people. */
export interface Note {
  readonly code: string;
  readonly message: string;
  /** Only on an assumption, which may be untrue: how to leave no doubt. A strict reading refuses it. */
  readonly settlement?: Wording;
}

/** A note on something that may be untrue. */
export function assumption(code: string, message: string, settlement: Wording): Note {
  return { code, message, settlement };
}

/** What the option `strict` does: throws at the first note that is an assumption. */
export function refuseAssumptions(notes: readonly Note[]): void {
  for (const { message, settlement } of notes) {
    if (settlement === undefined) continue;
    throw new InputError(
      say`${option("strict", true)} allows nothing to be assumed, and the reading has this note: ${message} ${settlement}`,
    );
  }
}

/** The note on positions that were taken to count from 1. */
export function countedFromOne(what: string): Note {
  return assumption(
    "index-base-1",
    `Counted ${what} from 1, since nothing else fits.`,
    say`Pass ${option("indexBase", 1)}.`,
  );
}

/** The note that some of an input was not used. */
export function ignored(message: string): Note {
  return { code: "ignored-fields", message };
}
