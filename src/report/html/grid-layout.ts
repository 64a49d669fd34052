/**
 * Where each state lies in a grid, and which way each action points. Nothing here is guessed.
 * Every command loads this to check --grid, so it must not import words.ts, which loads all the criteria.
 */
import { range } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { counted, quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";
import type { Label } from "../../model/labels.js";
import { indexOf, type Model } from "../../model/model.js";
import { NO_ACTION } from "../../model/table.js";
import { tupleKey } from "../../model/tuples.js";

/** What the caller knows of a model's shape. */
export interface Drawing {
  /** The states fill this grid row by row. */
  readonly grid?: { readonly rows: number; readonly columns: number };
}

/** A move of one cell on the page. */
export type Direction = readonly [down: number, right: number];

interface Cells {
  readonly rows: number;
  readonly columns: number;
  /** Each state's cell, counted row by row, or -1 if it has none. */
  readonly cellOf: Int32Array;
}

/** A model's states as the cells of a grid. */
export interface GridLayout extends Cells {
  /** Each cell's state, or -1 if it has none. */
  readonly stateAt: Int32Array;
  /** The direction of each of the model's actions, where that is known. */
  readonly directions: readonly (Direction | undefined)[];
  /** What a caption must say about the places of the states, and about the arrows. */
  readonly onCells: string;
  readonly onArrows?: string;
}

const DIRECTIONS: readonly Direction[] = [
  [-1, 0],
  [0, 1],
  [1, 0],
  [0, -1],
];
/** Each of these lists names the directions in the order above. */
const ARROWS = "↑ → ↓ ←";
const WORDS = ["up right down left", "north east south west", ARROWS];
/** A letter alone could mean anything, so these count only where all four are actions. */
const LETTERS = ["u r d l", "n e s w", "^ > v <"];

function namedDirections(names: readonly Label[]): (Direction | undefined)[] {
  const lower = names.map((name) => String(name).toLowerCase());
  const complete = LETTERS.filter((list) => list.split(" ").every((each) => lower.includes(each)));
  const known = [...WORDS, ...complete].flatMap((list) => list.split(" "));
  return lower.map((name) => DIRECTIONS[known.indexOf(name) % DIRECTIONS.length]);
}

/** Probabilities that were written as doubles, such as thirds, differ by less than this. */
const ROUNDING = 1e-9;

/** For each action and direction, the greatest probability that it moves to the next cell that way. */
function chancesOfMoves({ table, actions }: Model, { columns, cellOf }: Cells): number[][] {
  // A cell that nothing enters, such as a cliff, need not move as the others do.
  const entered = new Uint8Array(table.stateCount);
  for (const state of table.next) entered[state] = 1;
  const chances = actions.map(() => DIRECTIONS.map(() => 0));
  for (let pair = 0; pair < table.pairCount; pair++) {
    const from = cellOf[table.state[pair]];
    if (from < 0 || !entered[table.state[pair]] || table.action[pair] === NO_ACTION) continue;
    const own = chances[table.action[pair]];
    for (let k = table.firstEntry[pair]; k < table.firstEntry[pair + 1]; k++) {
      const to = cellOf[table.next[k]];
      const down = Math.floor(to / columns) - Math.floor(from / columns);
      const right = (to % columns) - (from % columns);
      if (to < 0 || Math.abs(down) + Math.abs(right) !== 1) continue;
      const way = down === 0 ? 2 - right : 1 + down;
      own[way] = Math.max(own[way], table.probability[k]);
    }
  }
  return chances;
}

/**
 * The transitions give an action a direction if it moves alike from every cell, but for the moves that
 * are blocked, and its slips to the two sides cancel. Two actions with one direction leave all in doubt.
 */
function movedDirections(model: Model, cells: Cells): (Direction | undefined)[] {
  const found = chancesOfMoves(model, cells).map(([up, right, down, left]) => {
    // If the greatest chances sum to more than 1, they belong to cells that move differently.
    if (up + right + down + left > 1 + ROUNDING) return undefined;
    const leads = [up - down, right - left, down - up, left - right];
    const ways = DIRECTIONS.filter((_, way) => leads[way] > ROUNDING);
    return ways.length === 1 ? ways[0] : undefined;
  });
  const known = found.filter(Boolean);
  return new Set(known).size === known.length ? found : found.map(() => undefined);
}

/** One way to place the states, with the sentence that says which. */
interface Placement {
  readonly cells: Cells;
  readonly remark?: string;
}

/** Refuses a grid that is not the model's. One last state may be left over, which often stands for the end. */
export function requireGridFits({ states }: Model, { grid }: Drawing): void {
  if (!grid) return;
  const cells = grid.rows * grid.columns;
  if (cells === states.length || cells === states.length - 1) return;
  throw new InputError(
    say`${option("grid", `${grid.rows}x${grid.columns}`)} has ${counted(cells, "cell")}, and the model has ${counted(states.length, "state")}. Give rows and columns whose product is the number of states.`,
  );
}

/** So many states with other names, such as "end", may stand beside the pairs. */
const MOST_OUTSIDE = 2;
/** Pairs that fill less of their rectangle than this are not drawn as a grid. */
const LEAST_FILLED = 1 / 4;

function pairsIn(states: readonly Label[]): (number[] | undefined)[] | undefined {
  const pairs = [];
  let outside = 0;
  for (const label of states) {
    const pair = /^\((-?\d{1,9}), (-?\d{1,9})\)$/.exec(tupleKey(String(label)));
    if (!pair && ++outside > MOST_OUTSIDE) return undefined;
    pairs.push(pair?.slice(1).map(Number));
  }
  return states.length > 2 * outside ? pairs : undefined;
}

/** A pair may be (row, column) or (x, y), and may count from either side. The usual ways come first. */
function* placementsOfPairs(states: readonly Label[]): Generator<Placement> {
  const pairs = pairsIn(states);
  if (!pairs) return;
  const extremes = (pick: (a: number, b: number) => number): number[] =>
    [0, 1].map((k) => pairs.flatMap((pair) => pair?.[k] ?? []).reduce((a, b) => pick(a, b)));
  const low = extremes(Math.min);
  const high = extremes(Math.max);
  const sides = [0, 1].map((k) => high[k] - low[k] + 1);
  if (states.length < LEAST_FILLED * sides[0] * sides[1]) return;
  for (const way of range(8)) {
    const ofRow = way & 1;
    const ofColumn = 1 - ofRow;
    const place = (pair: number[], k: number, reversed: number): number =>
      reversed ? high[k] - pair[k] : pair[k] - low[k];
    const columns = sides[ofColumn];
    const cellOf = Int32Array.from(pairs, (pair) =>
      pair ? place(pair, ofRow, way & 2) * columns + place(pair, ofColumn, way & 4) : -1,
    );
    const row = `row ${"ab"[ofRow]}${way & 2 ? " from the bottom" : ""}`;
    const column = `column ${"ab"[ofColumn]}${way & 4 ? " from the right" : ""}`;
    const remark = `State (a, b) is in ${row} and ${column}.`;
    yield { cells: { rows: sides[ofRow], columns, cellOf }, remark };
  }
}

function placementsOf(model: Model, { grid }: Drawing): Iterable<Placement> {
  if (!grid) return placementsOfPairs(model.states);
  requireGridFits(model, { grid });
  const cellOf = Int32Array.from(model.states, (_, i) => (i < grid.rows * grid.columns ? i : -1));
  return [{ cells: { ...grid, cellOf } }];
}

function layoutOf(
  { cells, remark }: Placement,
  directions: GridLayout["directions"],
  onArrows?: string,
): GridLayout {
  const stateAt = new Int32Array(cells.rows * cells.columns).fill(-1);
  let outside = 0;
  cells.cellOf.forEach((cell, state) => {
    if (cell < 0) outside++;
    else stateAt[cell] = state;
  });
  const leftOut = outside > 0 ? ` The grid leaves out ${counted(outside, "state")}.` : "";
  const onCells = `${remark ?? ""}${leftOut}`.trim();
  return { ...cells, stateAt, directions, onCells, onArrows };
}

/** "action 0 is ←, 1 is ↓", since the rest of a report has only the actions' own names. */
function meaningsOf({ actions }: Model, directions: GridLayout["directions"]): string {
  const each = directions.flatMap((way, k) =>
    way ? `${quote(actions[k])} is ${ARROWS.split(" ")[DIRECTIONS.indexOf(way)]}` : [],
  );
  return `action ${each.join(", ")}`;
}

/** The grid of a model, if the caller gives one or the states are named as pairs of whole numbers. */
export function gridLayout(model: Model, drawing: Drawing): GridLayout | undefined {
  const named = namedDirections(model.actions);
  let first: Placement | undefined;
  for (const placement of placementsOf(model, drawing)) {
    first ??= placement;
    const moved = movedDirections(model, placement.cells);
    if (moved.some((way, k) => way && named[k] && way !== named[k])) continue;
    if (named.some(Boolean)) return layoutOf(placement, named);
    const remark = `By the model's transitions, ${meaningsOf(model, moved)}.`;
    return layoutOf(placement, moved, moved.some(Boolean) ? remark : undefined);
  }
  const conflict = "There are no arrows, since the actions do not move as their names say.";
  return first && layoutOf(first, [], conflict);
}

/** The same grid for a model that has only some of the states: those that can be reached from a start. */
export function layoutOfPart(layout: GridLayout, whole: Model, part: Model): GridLayout {
  if (part.states.length === whole.states.length) return layout;
  const states = indexOf(whole, "state");
  const cellOf = Int32Array.from(part.states, (label) => layout.cellOf[states.id(label)]);
  const remark = `${layout.onCells} The start does not lead to the blank cells.`.trim();
  const { stateAt } = layoutOf({ cells: { ...layout, cellOf } }, []);
  return { ...layout, cellOf, stateAt, onCells: remark };
}
