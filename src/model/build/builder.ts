/** The one way to make a model. Every reader feeds it, so all validate and repair alike. */
import type { Note } from "../../common/data.js";
import { InputError, locate } from "../../common/errors.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { add, times, ZERO, type Ratio } from "../../exact/ratio.js";
import { readRatio } from "../../exact/read.js";
import { arrange, findLookalikes, refuseLookalikes, refuseRepeatedPairs } from "./arrange.js";
import type { Labels } from "../labels.js";
import { Mdp } from "../mdp.js";
import {
  checkOptions,
  readRowTolerance,
  settle,
  type ModelOptions,
  type Stated,
} from "../options.js";
import { RowRepair } from "./repair.js";
import { TableWriter } from "./table-writer.js";
import { NO_ACTION, type Row } from "../table.js";
import { withNegatedCosts } from "../variants.js";

/** As a next state: the process ends. */
export const STOP = -1;

export interface Outcome {
  /** A state's id, or STOP. */
  readonly next: number;
  readonly probability: Ratio;
  /** Paid with this outcome, on top of the pair's own payoff. */
  readonly payoff?: Ratio;
  /** The process ends after this outcome, although it names a next state. */
  readonly terminated?: boolean;
}

/** Most models repeat a few numbers, and looking one up costs a tenth of reading it. */
const REMEMBERED_NUMBERS = 4096;

const EMPTY_ROW: Row = { next: [], weights: [], total: 1n };

export class ModelBuilder {
  /** Also for any other distribution that the payoffs depend on. */
  readonly rows: RowRepair;
  private readonly writer = new TableWriter();
  private readonly notes: Note[] = [];
  private readonly recent = new Map<unknown, Ratio>();
  private emptyRows = 0;

  constructor(
    readonly states: Labels,
    readonly actions: Labels,
    private readonly options: ModelOptions,
  ) {
    checkOptions(options);
    this.rows = new RowRepair(readRowTolerance(options));
  }

  /** Reads a number in the model's mode. */
  number(value: unknown): Ratio {
    let number = this.recent.get(value);
    if (number) return number;
    if (this.recent.size === REMEMBERED_NUMBERS) this.recent.clear();
    this.recent.set(value, (number = readRatio(value, this.options.numbers)));
    return number;
  }

  note(code: string, message: string): void {
    this.notes.push({ code, message });
  }

  /** Tells the caller how far reading has come, in any unit. */
  progress(done: number, total: number, phase: string = "reading the model"): void {
    this.options.onProgress?.({ phase, done, total });
  }

  notePomdp(): void {
    this.note("pomdp-as-mdp", "Read the POMDP as its underlying MDP, in which the state is seen.");
  }

  /** A pair as messages name it. */
  describe(state: number, action: number): string {
    return `state ${quote(this.states.label(state))}, action ${quote(this.actions.label(action))}`;
  }

  /** Adds one pair, by the ids of its state and action. Pairs may come in any order. */
  add(state: number, action: number, payoff: Ratio, outcomes: readonly Outcome[]): void {
    try {
      if (outcomes.some(({ probability }) => probability.num !== 0n)) {
        this.addRow(state, action, payoff, outcomes);
      } else {
        this.addEmptyRow(state, action, payoff);
      }
    } catch (error) {
      throw locate(error, this.describe(state, action));
    }
  }

  private addRow(state: number, action: number, payoff: Ratio, outcomes: readonly Outcome[]): void {
    const { nums, den: total } = this.rows.repair(outcomes.map((outcome) => outcome.probability));
    const row = { next: [] as number[], weights: [] as bigint[], total };
    let ending: typeof row | undefined;
    let paid = ZERO;
    for (let k = 0; k < outcomes.length; k++) {
      const outcome = outcomes[k];
      if (outcome.payoff) paid = add(paid, times(outcome.payoff, nums[k]));
      if (outcome.next === STOP || nums[k] === 0n) continue;
      const target = outcome.terminated ? (ending ??= { next: [], weights: [], total }) : row;
      target.next.push(outcome.next);
      target.weights.push(nums[k]);
    }
    const expected = add(payoff, paid.num === 0n ? ZERO : { num: paid.num, den: paid.den * total });
    this.writer.add(state, action, expected, row, ending);
  }

  private addEmptyRow(state: number, action: number, payoff: Ratio): void {
    if (this.options.emptyRows === undefined) {
      throw new InputError(
        "no outcome has a probability above 0. Pass --empty-rows unavailable if the action " +
          "cannot be taken there, or --empty-rows stop if it ends the process.",
      );
    }
    this.emptyRows++;
    if (this.options.emptyRows === "stop") this.writer.add(state, action, payoff, EMPTY_ROW);
  }

  private addTerminalStates(): void {
    const hasChoice = new Uint8Array(this.states.size);
    for (const state of this.writer.states()) hasChoice[state] = 1;
    const terminal: number[] = [];
    hasChoice.forEach((has, state) => has || terminal.push(state));
    if (terminal.length === 0) return;
    if (this.states.inferred) refuseLookalikes(this.states, hasChoice);
    for (const state of terminal) this.writer.add(state, NO_ACTION, ZERO, EMPTY_ROW);
    const names = quoteSome(terminal.map((state) => this.states.label(state)));
    const count = counted(terminal.length, "state");
    this.note("terminal-states", `Took ${count} without choices as terminal, worth 0: ${names}.`);
  }

  /** With `keepActionOrder`, each state's actions stay in the order in which they were added. */
  finish(stated: Stated, keepActionOrder: boolean = false): Mdp {
    const { options } = this;
    const { discount, objective, notes } = settle(stated, options);
    if (this.writer.states().length === 0) {
      throw new InputError("the model has no choices. Give at least one state an action.");
    }
    if (this.emptyRows > 0) {
      const meaning = options.emptyRows === "stop" ? "ending the process" : "unavailable actions";
      this.note("empty-rows", `Took ${counted(this.emptyRows, "row")} of zeros as ${meaning}.`);
    }
    this.addTerminalStates();

    const [states, actions] = [this.states.finish(), this.actions.finish()];
    for (const [kind, { inferred }, { labels }] of [
      ["state", this.states, states],
      ["action", this.actions, actions],
    ] as const) {
      const twins = inferred && findLookalikes(labels);
      if (twins)
        this.note(
          "similar-labels",
          `Took ${twins.map(quote).join(" and ")} as different ${kind}s.`,
        );
    }
    const written = this.writer.finish(states.labels.length, discount);
    const table = arrange(written, states.place, actions, keepActionOrder);
    refuseRepeatedPairs(table, states.labels, actions.labels);
    return new Mdp({
      table: objective === "minimize" ? table : withNegatedCosts(table),
      states: states.labels,
      actions: actions.labels,
      objective,
      numbers: options.numbers ?? "decimal",
      notes: [...this.notes, ...this.rows.notes("rows-repaired", "probabilities"), ...notes],
    });
  }
}
