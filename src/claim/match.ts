import type { Note } from "../common/notes.js";
import { labelKey } from "../model/labels.js";
import type { Model } from "../model/model.js";

/** What is known while one claim is matched to one model, and the notes made so far. */
export class Matching {
  readonly notes: Note[] = [];
  /** Whether a policy may leave states out, as it may when judged from a start. */
  allowsGaps: boolean = false;
  /** Whether Infinity is a number like any other. */
  mayBeInfinite: boolean = false;
  /** From a start: 1 for each state that some policy reaches, unless that is all. No other is read. */
  reachable?: Uint8Array;

  constructor(
    readonly model: Model,
    /** Where positions count from, if the caller or the claim's own format has said. */
    public indexBase?: 0 | 1,
  ) {}

  note(note: Note): void {
    if (!this.notes.some(({ message }) => message === note.message)) this.notes.push(note);
  }
}

/** Whether the labels of the actions are only their positions from 0. */
export function actionsAreNumbered({ actions }: Model): boolean {
  return actions.every((label, action) => labelKey(label) === action);
}
