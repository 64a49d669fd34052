/** The T:, O: and R: statements of a Cassandra file. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { ONE, ratio, ZERO, type Ratio } from "../../exact/ratio.js";
import type { NumberMode } from "../../exact/read.js";
import type { Labels } from "../../model/labels.js";
import { itemOf, startDistribution, type Preamble } from "./preamble.js";
import { ALL, DIAGONAL, RuleTable } from "./rules.js";
import type { Tokens } from "./tokens.js";

/** The rules that a file's T:, O: and R: statements give. */
export class Statements {
  readonly transitions: RuleTable;
  readonly observations: RuleTable;
  readonly rewards: RuleTable;
  /** The next states, or ALL, for which some reward names an observation. */
  readonly observed = new Set<number>();
  usesReset = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly preamble: Preamble,
    private readonly mode?: NumberMode,
  ) {
    const table = (): RuleTable => new RuleTable(preamble.actions.size, mode);
    this.transitions = table();
    this.observations = table();
    this.rewards = table();
  }

  /** A reward's cell. With two wildcards it is ALL. */
  rewardCell(next: number, observation: number): number {
    return (next + 1) * ((this.preamble.observations?.size ?? 0) + 1) + observation;
  }

  read(keyword: string): void {
    const { states, observations } = this.preamble;
    if (keyword === "t") return this.readDistribution(this.transitions, states);
    if (keyword === "r") return this.readReward();
    if (observations) return this.readDistribution(this.observations, observations);
    throw new InputError('"O:" needs observations. Declare them in the preamble.');
  }

  private number(): string {
    if (this.tokens.atStatement()) {
      const found =
        this.tokens.peek() === undefined ? "the file ends" : "the next statement begins";
      throw new InputError(`expected another number, but ${found}. Complete the row or matrix.`);
    }
    return this.tokens.number();
  }

  /** A colon may stand between the last field and the number. */
  private atLastNumber(): boolean {
    const word = this.tokens.peek() ?? "";
    return /^[-+.\d]/.test(word) && this.tokens.atStatement(/^[+-]$/.test(word) ? 2 : 1);
  }

  /** The fields of a statement, between its colons. One without labels can only be *. */
  private fields(kinds: readonly (Labels | undefined)[]): number[] {
    const fields: number[] = [];
    do {
      const labels = kinds[fields.length];
      if (!labels && this.atLastNumber()) break;
      if (labels?.find(this.tokens.peek()) === undefined) this.tokens.splitAtSign();
      const word = this.tokens.take("a name, a number or *");
      if (fields.length === kinds.length || (!labels && word !== "*")) {
        throw new InputError(`the field ${quote(word)} is one too many. Remove it.`);
      }
      fields.push(labels && word !== "*" ? itemOf(labels, word) : ALL);
    } while (this.tokens.skip(":"));
    return fields;
  }

  private readDistribution(table: RuleTable, targets: Labels): void {
    const { tokens, preamble } = this;
    const [action, state, cell] = this.fields([preamble.actions, preamble.states, targets]);
    const setRow = (row: number, cells: Iterable<readonly [number, string | Ratio]>): void => {
      table.set(action, row, ALL, ZERO);
      for (const [k, value] of cells)
        if (value !== "0" && value !== "0.0") table.set(action, row, k, value);
    };
    if (cell !== undefined) {
      table.set(action, state, cell, this.number());
    } else if (tokens.skip("uniform")) {
      table.set(action, state ?? ALL, ALL, ratio(1n, BigInt(targets.size)));
    } else if (targets.size === preamble.states.size && tokens.skip("identity")) {
      setRow(state ?? ALL, [[DIAGONAL, ONE]]);
    } else if (targets === preamble.states && tokens.skip("reset")) {
      this.usesReset = true;
      const { elsewhere, named } = startDistribution(preamble, this.mode);
      table.set(action, state ?? ALL, ALL, elsewhere);
      for (const [k, value] of named) table.set(action, state ?? ALL, k, value);
    } else if (state !== undefined) {
      setRow(state, this.numbers(targets.size));
    } else {
      for (let row = 0; row < preamble.states.size; row++) setRow(row, this.numbers(targets.size));
    }
  }

  private *numbers(count: number): Generator<readonly [number, string]> {
    for (let k = 0; k < count; k++) yield [k, this.number()];
  }

  private readReward(): void {
    const { actions, states, observations } = this.preamble;
    const [action, ...fields] = this.fields([actions, states, states, observations]);
    if (observations && fields.length === 0) {
      throw new InputError(
        'in a POMDP, "R:" needs an action and a state. Add ": *" for all states.',
      );
    }
    // The fields left out are filled by the numbers that follow, the last varying fastest.
    const sizes = [states.size, states.size, ...(observations ? [observations.size] : [])];
    const fill = (place: readonly number[]): void => {
      if (place.length < sizes.length) {
        for (let k = 0; k < sizes[place.length]; k++) fill([...place, k]);
        return;
      }
      const [state, next, observation = ALL] = place;
      if (observation !== ALL) this.observed.add(next);
      this.rewards.set(action, state, this.rewardCell(next, observation), this.number());
    };
    fill(fields);
  }
}
