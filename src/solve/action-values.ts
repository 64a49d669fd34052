/** The exact Q table that `solve` adds on request, with its least gap. */
import { optimalActionValues } from "../certificate/solved-judge.js";
import { range } from "../common/data.js";
import { InputError, requireFlags } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import type { Optimum } from "../criteria/criterion.js";
import { fraction } from "../exact/fraction.js";
import { min, subtract, type Ratio } from "../exact/ratio.js";
import type { Label } from "../model/labels.js";
import { NO_ACTION } from "../model/table.js";
import type { Problem } from "../question/problem.js";
import { valuesOf, type Reduce, type Value } from "./value.js";

/** The fields that the option `q` adds to a solution. */
export interface QTable<V> {
  /** The order of the columns of `q`. */
  readonly actions: readonly Label[];
  /** Each action's value by state, or null where a state lacks it. Under a horizon these are the first stage's. */
  readonly q: (V | null)[][];
  /** The least amount by which a worse action trails the best in its state, or null if no action is worse. */
  readonly leastGap: V | null;
}

/** Whether the table is asked for. A criterion that has none is refused here, before any work is done. */
export function wantsQTable({ form }: Problem, options: { readonly q?: boolean }): boolean {
  requireFlags(options, ["q"]);
  if (!options.q || !form.parts.includes("gain")) return options.q === true;
  throw new InputError(
    say`the average has no Q table, since its values are only relative. Drop ${option("q", true)}, or ask for a total: with a discount, a horizon or a target.`,
  );
}

/** The action values of a proved optimum. */
export function qTableOf(problem: Problem, optimum: Optimum, reduce: Reduce): QTable<Value> {
  const { model, table } = problem;
  const { at, infinite } = optimalActionValues(table, {
    ...optimum,
    values: optimum.next ?? optimum.values,
  });
  const costs = range(table.pairCount).map((pair) => at(pair)[0]);
  const entries = valuesOf(model, { values: costs, infinite }, reduce);
  const q = model.states.map(() => model.actions.map((): Value | null => null));
  let least: Ratio | undefined;
  let isAnyWorse = false;
  table.state.forEach((state, pair) => {
    if (table.action[pair] !== NO_ACTION) q[state][table.action[pair]] = entries[pair];
    if (optimum.signs[pair] === 0) return;
    isAnyWorse = true;
    if (infinite?.[pair] || optimum.infinite?.[state]) return;
    const gap = subtract(costs[pair], costs[optimum.signs.indexOf(0, table.firstPair[state])]);
    least = least ? min(least, gap) : gap;
  });
  const leastGap = least ? fraction(least) : isAnyWorse ? "Infinity" : null;
  return { actions: model.actions, q, leastGap };
}
