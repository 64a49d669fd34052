/** From a model to the paper's program, in the arithmetic that is asked for. */
import type Fraction from "fraction.js";
import { stateNumbers } from "../claim/stored.js";
import { range } from "../common/data.js";
import { oneOf } from "../common/errors.js";
import { requireRoom } from "../common/memory.js";
import { option, say } from "../common/wording.js";
import { fraction, ratioOf } from "../exact/fraction.js";
import { ratio, type Ratio } from "../exact/ratio.js";
import { entries, toVector } from "../exact/vector.js";
import { signed, type Model } from "../model/model.js";
import { costOf, rowOf, type Table } from "../model/table.js";
import { plainArithmeticIsQuick } from "../numeric/effort.js";
import { FastArithmetic } from "../numeric/primal-dual/arithmetic.js";
import { plainArithmetic } from "../paper/3.0-plain-arithmetic.js";
import type { Arithmetic } from "../paper/3.0-program.js";
import { FRACTIONS } from "../paper/field.js";
import { requireDiscounted } from "../question/problem.js";
import { namesInModel } from "./labels.js";

/** The values of the option `arithmetic`. */
export const ARITHMETICS = ["auto", "plain", "fast"] as const;

/** The option that chooses an arithmetic. */
export interface ArithmeticOptions {
  /**
   * How the paper's algorithm computes. "plain" is fraction.js and Gaussian elimination, with no
   * float anywhere. "fast" gives the same steps sooner. "auto", the default, is plain on small models.
   */
  readonly arithmetic?: (typeof ARITHMETICS)[number];
}

/** A model's arithmetic, and the ways between its numbers and Ratios. */
export interface ModelArithmetic<N = unknown> {
  readonly model: Model;
  readonly arithmetic: Arithmetic<N>;
  fromRatio(x: Ratio): N;
  toRatio(x: N): Ratio;
}

/** A pair's probabilities, by next state. */
export function rowOfFractions(table: Table, pair: number): Map<number, Fraction> {
  const { next, weights, total } = rowOf(table, pair);
  return new Map(next.map((j, k) => [j, fraction(ratio(weights[k], total))]));
}

function plainArithmeticOf(model: Model): ModelArithmetic<Fraction> {
  const { stateCount, pairCount, state, discount } = model.table;
  requireRoom(
    150 * stateCount * pairCount,
    "the plain arithmetic",
    say`Use ${option("arithmetic", "fast")}.`,
  );
  const pairs = range(pairCount).map((pair) => {
    const row = new Array<Fraction>(stateCount).fill(FRACTIONS.zero);
    for (const [j, probability] of rowOfFractions(model.table, pair)) row[j] = probability;
    return { state: state[pair], cost: fraction(costOf(model.table, pair)), row };
  });
  const arithmetic = plainArithmetic(
    FRACTIONS,
    fraction(discount),
    pairs,
    namesInModel(model, ratioOf),
  );
  return { model, arithmetic, fromRatio: fraction, toRatio: ratioOf };
}

/** A caller of `checkLemmas` asks for the same model's program at every step. */
const known = new WeakMap<Model, ModelArithmetic<Ratio>>();

/** The fast arithmetic of a model, whose numbers are Ratios already. */
export function fastArithmeticOf(model: Model): ModelArithmetic<Ratio> {
  requireDiscounted(model);
  if (!known.has(model)) {
    const arithmetic = new FastArithmetic(
      model.table,
      namesInModel(model, (x: Ratio) => x),
    );
    known.set(model, { model, arithmetic, fromRatio: (x) => x, toRatio: (x) => x });
  }
  return known.get(model) as ModelArithmetic<Ratio>;
}

/** The arithmetic that the options name. The model must be discounted. */
export function arithmeticOf(
  model: Model,
  { arithmetic = "auto" }: ArithmeticOptions = {},
): ModelArithmetic {
  requireDiscounted(model);
  const isAuto = oneOf("arithmetic", arithmetic, ARITHMETICS) === "auto";
  const isPlain = isAuto ? plainArithmeticIsQuick(model.table) : arithmetic === "plain";
  return isPlain ? plainArithmeticOf(model) : fastArithmeticOf(model);
}

/** Values in the model's own sign, as costs in the arithmetic's numbers. */
export function costsOf<N>(
  { model, fromRatio }: ModelArithmetic<N>,
  values: readonly Ratio[],
): N[] {
  return values.map((value) => fromRatio(signed(model, value)));
}

/** A user's list with a number for each state. `name` says what it is. */
export function vectorOf<N>(
  { model, fromRatio }: ModelArithmetic<N>,
  name: string,
  list: unknown,
): N[] {
  // Over one denominator, sums of the entries are quick.
  return entries(toVector(stateNumbers(model, name, list))).map(fromRatio);
}
