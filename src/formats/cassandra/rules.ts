/** Statements with wildcards, kept as they were written. The last to cover a cell sets it. */
import { ZERO, type Ratio } from "../../exact/ratio.js";

/** The wildcard, for an action, a state or a cell. */
export const ALL = -1;
/** The cell on the diagonal of whichever row is asked for. */
export const DIAGONAL = -2;

interface Rule {
  readonly order: number;
  readonly value: Ratio;
}

/** The rules that cover one row: up to four maps from a cell to its rule. */
export type RowRules = readonly ReadonlyMap<number, Rule>[];

export class RuleTable {
  private readonly rows = new Map<number, Map<number, Rule>>();
  private count = 0;

  constructor(private readonly stateCount: number) {}

  private key(action: number, state: number): number {
    return (action + 1) * (this.stateCount + 1) + state + 1;
  }

  set(action: number, state: number, cell: number, value: Ratio): void {
    const key = this.key(action, state);
    const cells = (cell !== ALL && this.rows.get(key)) || new Map<number, Rule>();
    this.rows.set(key, cells.set(cell, { order: this.count++, value }));
  }

  rulesFor(action: number, state: number): RowRules {
    const keys = [
      this.key(action, state),
      this.key(action, ALL),
      this.key(ALL, state),
      this.key(ALL, ALL),
    ];
    return keys.map((key) => this.rows.get(key)).filter((cells) => cells !== undefined);
  }
}

/** The value from the last rule for any of these names of one cell. Unset cells are 0. */
export function lastValue(rules: RowRules, names: readonly number[]): Ratio {
  let last: Rule = { order: -1, value: ZERO };
  for (const cells of rules) {
    for (const name of names) {
      const rule = cells.get(name);
      if (rule && rule.order > last.order) last = rule;
    }
  }
  return last.value;
}

/** At least the number of cells of a row that are not 0, found without listing them. */
export function rowSize(rules: RowRules, width: number): number {
  if (lastValue(rules, [ALL]).num !== 0n) return width;
  return rules.reduce((size, cells) => size + cells.size - Number(cells.has(ALL)), 0);
}

/** The cells of row `index` that are not 0. */
export function nonZeroCells(rules: RowRules, index: number, width: number): [number, Ratio][] {
  const named = new Set<number>();
  if (lastValue(rules, [ALL]).num !== 0n) for (let cell = 0; cell < width; cell++) named.add(cell);
  for (const cells of rules)
    for (const cell of cells.keys()) named.add(cell === DIAGONAL ? index : cell);
  named.delete(ALL);
  return Array.from(named, (cell): [number, Ratio] => {
    return [cell, lastValue(rules, cell === index ? [cell, ALL, DIAGONAL] : [cell, ALL])];
  }).filter(([, value]) => value.num !== 0n);
}
