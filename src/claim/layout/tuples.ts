/** Keys that are tuples, which learners use for a cell of a grid, or for a state and an action. */
import { splitItems } from "../../model/tuples.js";
import type { Entry } from "../table.js";

/** The items of a tuple such as "((0, 1), 'up')" or "3,1", as they are written. Any other key has one. */
function tupleItems(key: string): string[] {
  const items = splitItems(key);
  if (items.length > 1) return items;
  const [plain] = items;
  const inside = /^[([]([^]*)[)\]]$/.exec(plain)?.[1];
  return inside !== undefined && key.length < 1000 ? tupleItems(inside) : [plain];
}

/** The state and the action of a key such as "(3, 1)", "((0, 1), 'up')" or "(0, 1, 'up')". */
export function splitPair(key: string): { state: string; action: string } | undefined {
  const items = tupleItems(key);
  if (items.length < 2) return undefined;
  const unquoted = (item: string): string => item.replace(/^'([^]*)'$/, "$1");
  const action = unquoted(items.pop() as string);
  return { state: items.length === 1 ? unquoted(items[0]) : `(${items.join(", ")})`, action };
}

/** The sides of a grid, and the position of each of some cells when it is read row by row. */
export interface Grid {
  readonly sides: readonly number[];
  readonly positions: readonly number[];
}

/** The grid of the keys, if they are coordinates from 0 and the least grid that holds them has `size` cells. */
export function gridOf(keys: readonly Entry[], size: number): Grid | undefined {
  const cells: number[][] = [];
  for (const key of keys) {
    const items = typeof key === "string" ? tupleItems(key) : [];
    const fits = items.length > 1 && items.length === (cells[0] ?? items).length;
    if (!fits || !items.every((item) => /^\d+$/.test(item))) return undefined;
    cells.push(items.map(Number));
  }
  const sides = cells[0]?.map((_, k) =>
    cells.reduce((most, cell) => Math.max(most, cell[k] + 1), 0),
  );
  if (sides?.reduce((a, b) => a * b) !== size) return undefined;
  const positions = cells.map((cell) => cell.reduce((at, index, k) => at * sides[k] + index, 0));
  return { sides, positions };
}
