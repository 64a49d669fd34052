/** Terminal states: those that a model lists, and those that are left without a choice. */
import { InputError } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import { identityOf, type Label, type Labels } from "../labels.js";
import type { ModelOptions } from "../options.js";
import { NO_ACTION } from "../table.js";
import { refuseLookalikes } from "./lookalikes.js";
import type { Written } from "./written.js";

/** The terminal states of a model that is being read. */
export class Terminals {
  private readonly listed = new Set<Label | undefined>();
  /** The states in which some action has an infinite payoff. */
  private readonly barred = new Set<number>();

  constructor(
    private readonly states: Labels,
    private readonly convention: ModelOptions["terminals"],
  ) {}

  /** Call before any pair is added. */
  list(labels: readonly unknown[]): void {
    for (const label of labels) this.listed.add(identityOf(label));
  }

  has(state: number): boolean {
    return this.listed.size > 0 && this.listed.has(identityOf(this.states.label(state)));
  }

  markBarred(state: number): void {
    this.barred.add(state);
  }

  /** Whether a pair of a listed state stays in the model, to pay once and stop. */
  keeps(hasPayoff: boolean): boolean {
    if (this.convention !== undefined || !hasPayoff) return this.convention === "pay";
    throw new InputError(
      say`the state is terminal, and has a payoff. Pass ${option("terminals", "pay")} if that is paid once before the process stops, or ${option("terminals", "zero")} if it is never paid.`,
    );
  }

  /** Gives each state without a choice its one pair, and returns the notes on that. */
  complete(written: Written): Note[] {
    const { states } = this;
    for (const label of this.listed) {
      if (states.find(label) !== undefined) continue;
      throw new InputError(
        `the terminal state ${quote(label)} is not in the model. Correct its name, or remove it from the list.`,
      );
    }
    const hasChoice = new Uint8Array(states.size);
    for (const state of written.state.view()) hasChoice[state] = 1;
    const bare: Label[] = [];
    const barred: Label[] = [];
    for (let state = 0; state < hasChoice.length; state++) {
      if (hasChoice[state]) continue;
      written.addPair(state, NO_ACTION, 0, 0);
      if (this.has(state)) hasChoice[state] = 1;
      else (this.barred.has(state) ? barred : bare).push(states.label(state));
    }
    if (states.inferred && bare.length > 0) refuseLookalikes(states, hasChoice);

    const took = (labels: Label[], which: string): string =>
      `Took ${counted(labels.length, "state")} ${which} as terminal, worth 0: ${quoteSome(labels)}.`;
    const notes: Note[] = [];
    if (bare.length > 0)
      notes.push({ code: "terminal-states", message: took(bare, "without choices") });
    if (barred.length > 0) {
      const settlement =
        "Give each an action with a finite payoff, or list it under the key terminals.";
      notes.push(assumption("no-finite-payoff", took(barred, "with no finite payoff"), settlement));
    }
    return notes;
  }
}
