import type { Float, Floats, Int, Ints } from "./machine.js";

/** A model's table in doubles. */
export interface FloatTable {
  readonly discount: Float;
  readonly firstPair: Ints;
  readonly firstEntry: Ints;
  readonly next: Ints;
  readonly probability: Floats;
  readonly cost: Floats;
}

/** c(a) + γ P(a)·x. The proof of `roundingBound` counts the operations here. */
export function actionValue(model: FloatTable, pair: Int, x: Floats): Float {
  const next = model.next;
  const probability = model.probability;
  let expected: Float = 0;
  for (let k = model.firstEntry[pair], end = model.firstEntry[pair + 1]; k < end; k++) {
    expected += probability[k] * x[next[k]];
  }
  return model.cost[pair] + model.discount * expected;
}
