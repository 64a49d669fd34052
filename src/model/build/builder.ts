/** The one way to make a model. Every reader feeds it, so all validate and repair alike. */
import { InputError, locate, within } from "../../common/errors.js";
import { assumption, type Note } from "../../common/notes.js";
import { counted, quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import type { Ratio } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import { gather } from "../column.js";
import type { Label, Labels } from "../labels.js";
import { Mdp } from "../mdp.js";
import {
  checkOptions,
  goalOf,
  ignoresPayoffs,
  readRowTolerance,
  settle,
  type ModelOptions,
  type Stated,
} from "../options.js";
import { NO_ACTION } from "../table.js";
import { renameActions } from "./action-names.js";
import { pairOrder, refuseRepeatedPairs } from "./arrange.js";
import { findLookalikes } from "./lookalikes.js";
import { asDoubleIfShort, isPlainNumeral, type NumberColumn } from "./number-column.js";
import { RowSums } from "./normalize.js";
import { ownPayoffs, payFrom, type SeparatePayoffs } from "./payoff-table.js";
import { RowRepair } from "./repair.js";
import { tabulate } from "./tabulate.js";
import { Terminals } from "./terminals.js";
import { STOP, Written, type Outcome } from "./written.js";

/** A finite double, a plain numeral, or an exact number. */
export type Payoff = number | string | Ratio;

/** The caller's options, with any payoffs that are kept apart from the transitions. */
export interface BuildOptions extends ModelOptions {
  readonly separatePayoffs?: SeparatePayoffs;
}

/** Gathers the pairs of one model as its file is read, with the notes on what was assumed. */
export class ModelBuilder {
  /** Also for any other distribution that the payoffs depend on. */
  readonly rows: RowRepair;
  /** A reader appends outcomes here, and then closes their pair. */
  readonly written: Written;
  readonly terminals: Terminals;
  /** What decides whether a row of transitions can be used. */
  private readonly transitions: RowRepair | RowSums;
  private readonly notes: Note[] = [];
  /** The outcomes before this belong to pairs that are closed. */
  private closed = 0;
  private emptyRows = 0;

  constructor(
    readonly states: Labels,
    readonly actions: Labels,
    readonly options: BuildOptions,
  ) {
    checkOptions(options);
    this.rows = new RowRepair(readRowTolerance(options));
    this.transitions = options.normalize ? new RowSums() : this.rows;
    this.written = new Written(options.numbers, options.normalize);
    const unasked = ignoresPayoffs(options) ? "zero" : undefined;
    this.terminals = new Terminals(states, options.terminals ?? unasked);
  }

  note(...notes: readonly Note[]): void {
    this.notes.push(...notes);
  }

  /** Tells the caller how far reading has come, in any unit. */
  progress(done: number, total: number, phase: string = "reading the model"): void {
    this.options.onProgress?.({ phase, done, total });
  }

  notePomdp(): void {
    const message = "Read the POMDP as its underlying MDP, in which the state is seen.";
    this.note({ code: "pomdp-as-mdp", message });
  }

  /** A pair as messages name it. */
  describe(state: number, action: number): string {
    return `state ${quote(this.states.label(state))}, action ${quote(this.actions.label(action))}`;
  }

  /** Adds an outcome to the open pair. The probability is anything that `readRatio` reads. */
  outcome(next: number, probability: unknown): void {
    this.written.probability.push(probability);
    this.written.next.push(next);
  }

  /** The column to which the payoff of the last outcome is to be pushed. */
  outcomePayoff(): NumberColumn {
    this.written.outcomePayoff.padTo(this.written.next.length - 1);
    return this.written.outcomePayoff;
  }

  /**
   * Makes a pair of the outcomes since the last, up to `to`. Pairs may come in any order.
   */
  close(
    state: number,
    action: number,
    payoff: Payoff = 0,
    to: number = this.written.next.length,
  ): void {
    const { written, closed: from } = this;
    this.closed = to;
    try {
      if (this.terminals.has(state)) {
        if (!this.terminals.keeps(this.pays(payoff, from, to))) return;
        this.transitions.accept(written.probability, from, to);
        written.next.values.fill(STOP, from, to);
      } else if (!this.transitions.accept(written.probability, from, to) && !this.keepsEmptyRow()) {
        return;
      }
      written.payoff.pushEither(payoff);
      written.addPair(state, action, from, to);
    } catch (error) {
      throw locate(error, this.describe(state, action));
    }
  }

  /** A pair's payoff as `close` takes it. Anything that is no number is refused here. */
  payoff(value: unknown): Payoff {
    if (typeof value === "number" && Number.isFinite(value)) return value;
    return isPlainNumeral(value) ? asDoubleIfShort(value) : readRatio(value, this.options.numbers);
  }

  /** Adds a whole pair in exact numbers. */
  add(state: number, action: number, payoff: Ratio, outcomes: readonly Outcome[]): void {
    this.written.addOutcomes(outcomes);
    this.close(state, action, payoff);
  }

  private pays(payoff: Payoff, from: number, to: number): boolean {
    const { outcomePayoff, probability } = this.written;
    for (let k = from; k < Math.min(to, outcomePayoff.length); k++) {
      if (outcomePayoff.floats[k] !== 0 && probability.floats[k] !== 0) return true;
    }
    return typeof payoff === "object" ? payoff.num !== 0n : Number(payoff) !== 0;
  }

  private keepsEmptyRow(): boolean {
    if (this.options.emptyRows === undefined) {
      throw new InputError(
        say`no outcome has a probability above 0. Pass ${option("emptyRows", "unavailable")} if the action cannot be taken there, or ${option("emptyRows", "stop")} if it ends the process.`,
      );
    }
    this.emptyRows++;
    return this.options.emptyRows === "stop";
  }

  private noteLookalikes(kind: "state" | "action", labels: readonly Label[]): void {
    const similar = this[`${kind}s`].inferred && findLookalikes(labels);
    if (!similar) return;
    const message = `Took ${similar.map(quote).join(" and ")} as different ${kind}s.`;
    this.note(
      assumption("similar-labels", message, "Spell them alike, or name them further apart."),
    );
  }

  /** Pays the pairs from the separate payoffs, if there are any, and gives what is then stated. */
  private paySeparately(stated: Stated): Stated {
    const { separatePayoffs } = this.options;
    if (!separatePayoffs) return stated;
    if (stated.missingPayoffs === undefined) throw ownPayoffs();
    return within(separatePayoffs.name, () => {
      const table = separatePayoffs.read(this.states.size, this.actions.size);
      this.note(...payFrom(table, this));
      // With nothing to choose, costs and rewards have the same values.
      const impliedObjective =
        table.objective ?? (this.actions.size === 1 ? "maximize" : undefined);
      return { ...stated, impliedObjective, missingPayoffs: undefined };
    });
  }

  /** With `keepActionOrder`, each state's actions stay in the order in which they were added. */
  finish(own: Stated, keepActionOrder: boolean = false): Mdp {
    const { options, written } = this;
    if (written.state.length === 0) {
      throw new InputError("the model has no choices. Give at least one state an action.");
    }
    if (this.emptyRows > 0) {
      const meaning = options.emptyRows === "stop" ? "ending the process" : "unavailable actions";
      const message = `Took ${counted(this.emptyRows, "row")} of zeros as ${meaning}.`;
      this.note({ code: "empty-rows", message });
    }
    const stated = this.paySeparately(own);
    this.note(...this.terminals.complete(written));
    const isChain = written.state.length === this.states.size;
    const { discount, objective, horizon, notes } = settle(stated, options, isChain);

    const states = this.states.finish();
    const actions = this.actions.finish();
    this.noteLookalikes("state", states.labels);
    this.noteLookalikes("action", actions.labels);
    const { place } = states;
    const stateCount = states.labels.length;
    const state = place ? gather(place, written.state.view()) : written.state.view();
    const action = actions.place
      ? written.action.view().map((id) => actions.place?.[id] ?? NO_ACTION)
      : written.action.view();
    const order = pairOrder(
      state,
      stateCount,
      keepActionOrder ? undefined : action,
      actions.labels.length,
    );
    const negated = objective === "maximize";
    const table = tabulate(written, { stateCount, discount, order, place, state, action, negated });
    refuseRepeatedPairs(table, states.labels, actions.labels);
    const { actionNames } = options;
    if (this.transitions instanceof RowSums) this.note(this.transitions.note());
    return new Mdp({
      // No solver was given the counts as its probabilities.
      table: options.normalize ? { ...table, asWritten: undefined } : table,
      states: states.labels,
      actions:
        actionNames === undefined
          ? actions.labels
          : renameActions(actions.labels, actionNames, notes),
      objective,
      statedObjective: stated.objective && objective,
      numbers: options.numbers ?? "decimal",
      horizon,
      average: options.average,
      goal: goalOf(options),
      lacksPayoffs: ignoresPayoffs(options) || stated.missingPayoffs !== undefined,
      notes: [...this.notes, ...this.rows.notes("rows-repaired", "probabilities"), ...notes],
    });
  }
}
