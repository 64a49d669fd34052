/** Handing results to users: as Fractions, and in a form that `JSON.stringify` can write. */
import type Fraction from "fraction.js";
import { once } from "../common/data.js";
import { fractions, isFraction } from "../exact/fraction.js";
import { signed } from "../model/model.js";
import type { ModelArithmetic } from "./arithmetic.js";

function withTexts(value: unknown): unknown {
  if (isFraction(value)) return value.toFraction();
  if (Array.isArray(value)) return value.map(withTexts);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, withTexts(field)]));
}

function toJSON(this: object): unknown {
  return withTexts(this);
}

/** The same object, whose JSON has each Fraction as text, such as "3/7". Comparisons see no change. */
export function serializable<T extends object>(result: T): T {
  return Object.defineProperty(result, "toJSON", { value: toJSON });
}

/** Reducing a vector to Fractions can cost more than the step, so each waits until it is read. */
export function withVectors<N, T extends object, Name extends string>(
  { toRatio }: ModelArithmetic<N>,
  fields: T,
  vectors: Record<Name, readonly N[]>,
): T & Record<Name, Fraction[]> {
  for (const [name, vector] of Object.entries<readonly N[]>(vectors)) {
    const get = once(() => fractions(vector.map(toRatio)));
    Object.defineProperty(fields, name, { get, enumerable: true, configurable: true });
  }
  return fields as T & Record<Name, Fraction[]>;
}

/** Each step of a run as `present` gives it, and then the optimal values in the model's own sign. */
export function* presentEach<N, Inner, Outer>(
  chosen: ModelArithmetic<N>,
  run: Generator<Inner, readonly N[]>,
  present: (chosen: ModelArithmetic<N>, step: Inner) => Outer,
): Generator<Outer, Fraction[]> {
  for (;;) {
    const { done, value } = run.next();
    if (done) return fractions(value.map((cost) => signed(chosen.model, chosen.toRatio(cost))));
    yield present(chosen, value);
  }
}
