/** Statements with wildcards, kept as they were written. The last to cover a cell sets it. */
import { remembering } from "../../common/data.js";
import { requireWithinLimit } from "../../common/limits.js";
import { ZERO, type Ratio } from "../../exact/ratio.js";
import type { NumberMode } from "../../exact/read.js";
import { NumberColumn } from "../../model/build/number-column.js";
import { IndexColumn, runStarts, sortedBy, withRoom } from "../../model/column.js";

/** The wildcard, for an action, a state or a cell. */
export const ALL = -1;
/** The cell on the diagonal of whichever row is asked for. */
export const DIAGONAL = -2;
/** In place of a rule: none covers the cell, so it is 0. */
export const UNSET = -1;

/** The rules that cover one row: up to four maps from a cell to the last rule for it. */
export type RowRules = readonly ReadonlyMap<number, number>[];

/** Rules are numbered in the order of the file, and held in columns. */
export class RuleTable {
  readonly values: NumberColumn;
  private readonly rows = new IndexColumn();
  private cells: Float64Array = new Float64Array(16);
  /** The rules in order of row, and where those of each row start. */
  private index?: { readonly rules: Int32Array; readonly starts: Int32Array };
  /** The maps of rows with a wildcard state, which are asked for again and again. */
  private readonly sharedCells = remembering(
    (action: number) => this.cellsOf(action, ALL),
    Infinity,
  );
  /** The same for the last state asked about. */
  private ofState: { state: number; cells?: ReadonlyMap<number, number> } = { state: ALL };

  constructor(
    private readonly actionCount: number,
    mode?: NumberMode,
  ) {
    this.values = new NumberColumn(mode);
  }

  private key(action: number, state: number): number {
    return (state + 1) * (this.actionCount + 1) + action + 1;
  }

  set(action: number, state: number, cell: number, value: string | Ratio): void {
    const count = this.rows.length;
    requireWithinLimit("transitions", count + 1);
    this.values.pushEither(value);
    if (count === this.cells.length) this.cells = withRoom(this.cells, 2 * count);
    this.cells[count] = cell;
    this.rows.push(this.key(action, state));
  }

  private cellsOf(action: number, state: number): ReadonlyMap<number, number> | undefined {
    if (!this.index) {
      const rows = this.rows.view();
      const count = rows.reduce((most, row) => Math.max(most, row + 1), 0);
      this.index = { rules: sortedBy(rows, count), starts: runStarts(rows, count) };
    }
    const { rules, starts } = this.index;
    const key = this.key(action, state);
    if (key + 1 >= starts.length || starts[key] === starts[key + 1]) return undefined;
    const cells = new Map<number, number>();
    for (let k = starts[key]; k < starts[key + 1]; k++) {
      if (this.cells[rules[k]] === ALL) cells.clear();
      cells.set(this.cells[rules[k]], rules[k]);
    }
    return cells;
  }

  /** Call only once every rule is set. */
  rulesFor(action: number, state: number): RowRules {
    if (this.ofState.state !== state) this.ofState = { state, cells: this.cellsOf(ALL, state) };
    const all = [
      this.cellsOf(action, state),
      this.sharedCells(action),
      this.ofState.cells,
      this.sharedCells(ALL),
    ];
    return all.filter((cells) => cells !== undefined);
  }

  isZero(rule: number): boolean {
    return rule === UNSET || this.values.floats[rule] === 0;
  }

  exact(rule: number): Ratio {
    return rule === UNSET ? ZERO : this.values.exact(rule);
  }

  /** At least the number of cells of a row that are not 0, found without listing them. */
  rowSize(rules: RowRules, width: number): number {
    if (!this.isZero(lastRule(rules, [ALL]))) return width;
    return rules.reduce((size, cells) => size + cells.size - Number(cells.has(ALL)), 0);
  }

  /** Visits each cell of row `index` that is not 0, with the rule that sets it. */
  forEachCell(
    rules: RowRules,
    index: number,
    width: number,
    visit: (cell: number, rule: number) => void,
  ): void {
    const offer = (cell: number): void => {
      const rule = lastRule(rules, cell === index ? [cell, ALL, DIAGONAL] : [cell, ALL]);
      if (!this.isZero(rule)) visit(cell, rule);
    };
    if (!this.isZero(lastRule(rules, [ALL]))) {
      for (let cell = 0; cell < width; cell++) offer(cell);
      return;
    }
    let hasDiagonal = false;
    rules.forEach((cells, k) => {
      for (const name of cells.keys()) {
        if (name === DIAGONAL || name === index) {
          if (!hasDiagonal) offer(index);
          hasDiagonal = true;
        } else if (name !== ALL && rules.findIndex((earlier) => earlier.has(name)) === k) {
          offer(name);
        }
      }
    });
  }
}

/** The last rule for any of these names of one cell. */
export function lastRule(rules: RowRules, names: readonly number[]): number {
  let last = UNSET;
  for (const cells of rules)
    for (const name of names) last = Math.max(last, cells.get(name) ?? UNSET);
  return last;
}
