/** Which index of an array of transitions is the action, which the state, and which the next state. */
import { range, type List } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { option, say } from "../../common/wording.js";
import { LAYOUTS, type Layout } from "../../model/model.js";
import type { ModelOptions } from "../../model/options.js";
import type { Tensor } from "./tensor.js";

const ORDERS: Record<Layout, string> = {
  "action-first": "[action][state][next]",
  "state-first": "[state][action][next]",
  "action-last": "[state][next][action]",
};

/** The order of the indices, as messages give it. */
export function orderOf(transitions: Tensor, layout: Layout): string {
  return transitions.shape.length === 2 ? "[state][next]" : ORDERS[layout];
}

/** The numbers of states and of actions, if the shape fits the layout. */
export function sizesUnder(
  layout: Layout,
  shape: readonly number[],
): [n: number, m: number] | undefined {
  if (shape.length !== 3) return undefined;
  const axis = LAYOUTS.indexOf(layout);
  const [n, next] = shape.toSpliced(axis, 1);
  return n === next ? [n, shape[axis]] : undefined;
}

/** The place of one entry of a pair's row. A matrix has the one action. */
export function indexUnder(
  tensor: Tensor,
  layout: Layout,
  state: number,
  action: number,
  next: number,
): number[] {
  return tensor.shape.length === 2
    ? [state, next]
    : [state, next].toSpliced(LAYOUTS.indexOf(layout), 0, action);
}

/** A pair's entries, one for each next state. */
export function rowUnder(tensor: Tensor, layout: Layout, state: number, action: number): List {
  const index = (next: number): number[] => indexUnder(tensor, layout, state, action, next);
  if (layout !== "action-last" || tensor.shape.length === 2)
    return tensor.row(index(0).slice(0, -1));
  return range(tensor.shape[1]).map((next) => tensor.at(index(next)));
}

/** For a guess only. What is no number counts as 0, and is refused when the row is read. */
export function roughly(item: unknown): number {
  if (typeof item === "number") return item;
  const [num, den = "1"] = String(item).split("/");
  return (typeof item === "string" ? Number(num) / Number(den) : Number(item)) || 0;
}

/** The sum in doubles, which serves only to guess a layout. */
export function roughSum(row: List): number {
  let total = 0;
  for (let k = 0; k < row.length; k++) total += roughly(row[k]);
  return total;
}

/** The layouts that the shape allows, the usual one for the key first. */
export function fittingLayouts(transitions: Tensor, { layout }: ModelOptions): Layout[] {
  const { name, shape } = transitions;
  if (shape.length === 2 && shape[0] === shape[1]) return ["action-first"];
  const usual: Layout[] = name === "Q" ? ["state-first"] : [];
  const tried = layout ? [layout] : [...new Set([...usual, ...LAYOUTS])];
  const fitting = tried.filter((each) => sizesUnder(each, shape));
  if (fitting.length > 0) return fitting;
  throw new InputError(
    layout && shape.length === 3
      ? say`${String(transitions)}, which is not ${layout}. Change or drop ${option("layout")}.`
      : `${transitions}, which fits no order of transitions. Give ${Object.values(ORDERS).join(" or ")}, or one row for each pair with s_indices and a_indices.`,
  );
}

/** Whether `test` holds of each action's matrix. */
function everyMatrix(
  transitions: Tensor,
  layout: Layout,
  test: (rows: readonly List[]) => boolean,
): boolean {
  const [n, m] = sizesUnder(layout, transitions.shape) ?? [transitions.shape[0], 1];
  return range(m).every((action) =>
    test(range(n).map((state) => rowUnder(transitions, layout, state, action))),
  );
}

/** Whether the array sums to 1 along the index that the layout takes for the state. */
export function isTransposed(transitions: Tensor, layout: Layout): boolean {
  const sumsToOne = (column: List): boolean => Math.abs(roughSum(column) - 1) < 1e-3;
  // One column settles it for nearly every model, and gathering the rows of a large one is slow.
  const first = range(transitions.shape[layout === "action-first" ? 1 : 0]).map((state) =>
    transitions.at(indexUnder(transitions, layout, state, 0, 0)),
  );
  return (
    sumsToOne(first) &&
    everyMatrix(transitions, layout, (rows) =>
      rows.every((_, next) => sumsToOne(rows.map((row) => row[next]))),
    )
  );
}

/** Whether exchanging the state and the next state would change nothing. */
export function isSymmetric(transitions: Tensor, layout: Layout): boolean {
  return everyMatrix(transitions, layout, (rows) =>
    rows.every((row, i) => rows.every((other, j) => roughly(row[j]) === roughly(other[i]))),
  );
}
