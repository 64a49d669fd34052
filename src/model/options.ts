/** What a caller may say about a model, beside the model itself. */
import { InputError, oneOf, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import type { Note } from "../common/notes.js";
import type { WorkOptions } from "../common/work.js";
import { briefText } from "../exact/print.js";
import { compare, lowestTerms, ONE, type Ratio } from "../exact/ratio.js";
import { nonFinite, readRatio, type NumberMode, type Numeric } from "../exact/read.js";
import { DEFAULT_ROW_TOLERANCE } from "./build/repair.js";

export type Objective = "minimize" | "maximize";

export const LAYOUTS = ["action-first", "state-first", "action-last"] as const;

export type Layout = (typeof LAYOUTS)[number];

export interface ModelOptions extends Pick<WorkOptions, "onProgress"> {
  /** Supplies or overrides the discount, which has no default. */
  readonly discount?: Numeric;
  /** Supplies or overrides the objective. The payoffs keep their signs. */
  readonly objective?: Objective;
  /** The order of the indices of an array of transitions. */
  readonly layout?: Layout;
  /** What a row of zeros means. It is refused by default. */
  readonly emptyRows?: "unavailable" | "stop";
  /** Whether 0.1 is one tenth (the default), or the double nearest to it. */
  readonly numbers?: NumberMode;
  /** How far from 1 a row may sum and still be repaired. The default is 1e-5. */
  readonly rowTolerance?: Numeric;
  /** Whether the payoff of a state that is listed as terminal is paid once, or not at all. */
  readonly terminals?: "pay" | "zero";
  /** Where the positions in a file are counted from. */
  readonly indexBase?: 0 | 1;
  /** Refuses whatever would be assumed, or ignored although it could be part of the model. */
  readonly strict?: boolean;
  /** Supplies or overrides the number of stages. */
  readonly horizon?: number;
  /** The model is meant for the average criterion, and so needs no discount. */
  readonly average?: boolean;
}

export const MODEL_OPTIONS = [
  "discount",
  "objective",
  "layout",
  "emptyRows",
  "numbers",
  "rowTolerance",
  "terminals",
  "indexBase",
  "strict",
  "horizon",
  "average",
  "onProgress",
];

export function checkOptions(options: ModelOptions): void {
  const { objective, layout, emptyRows, numbers, terminals, indexBase, strict, average } = options;
  if (terminals !== undefined) oneOf("terminals", terminals, ["pay", "zero"]);
  if (indexBase !== undefined) oneOf("indexBase", indexBase, [0, 1]);
  if (strict !== undefined) oneOf("strict", strict, [true, false]);
  if (average !== undefined) oneOf("average", average, [true, false]);
  if (objective !== undefined) oneOf("objective", objective, ["minimize", "maximize"]);
  if (layout !== undefined) oneOf("layout", layout, LAYOUTS);
  if (emptyRows !== undefined) oneOf("emptyRows", emptyRows, ["unavailable", "stop"]);
  if (numbers !== undefined) oneOf("numbers", numbers, ["decimal", "double"]);
}

export function readRowTolerance({ rowTolerance }: ModelOptions): Ratio {
  if (rowTolerance === undefined) return DEFAULT_ROW_TOLERANCE;
  const tolerance = within("the row tolerance", () => readRatio(rowTolerance));
  if (tolerance.num >= 0n && compare(tolerance, ONE) < 0) return tolerance;
  throw new InputError(`the row tolerance is ${briefText(tolerance)}. Give one in [0, 1).`);
}

export function readDiscount(value: unknown, mode?: NumberMode): Ratio {
  if (value === undefined || value === null) {
    throw new InputError(
      "the model has no discount. Give the one that it is meant for, from 0 to 1, with --discount.",
    );
  }
  const discount = lowestTerms(within("the discount", () => readRatio(value, mode)));
  if (mode === "double" && discount.num === discount.den && compare(readRatio(value), ONE) !== 0) {
    throw new InputError(
      `the discount is 1 as a double, and ${briefText(readRatio(value))} as written. Use --numbers decimal, or write 1.`,
    );
  }
  if (discount.num >= 0n && discount.num <= discount.den) return discount;
  throw new InputError(`the discount is ${briefText(discount)}. Give one from 0 to 1.`);
}

export function readHorizon(value: unknown): number | undefined {
  if (value === undefined || value === null || nonFinite(value) === Infinity) return undefined;
  const stages = lowestTerms(within("the horizon", () => readRatio(value)));
  if (stages.den !== 1n || stages.num < 1n) {
    throw new InputError(`the horizon is ${briefText(stages)}. Give a whole number above 0.`);
  }
  requireWithinLimit("stages", Number(stages.num));
  return Number(stages.num);
}

/** What a file states, where it does. */
export interface Stated {
  readonly discount?: unknown;
  readonly objective?: Objective;
  readonly horizon?: unknown;
}

export function settle(
  stated: Stated,
  options: ModelOptions,
): { discount: Ratio; objective: Objective; horizon?: number; notes: Note[] } {
  const discount = readDiscount(
    options.discount ?? stated.discount ?? (options.average ? 1 : undefined),
    options.numbers,
  );
  const objective = options.objective ?? stated.objective;
  if (!objective) {
    throw new InputError(
      "the model does not say whether its payoffs are costs or rewards. " +
        "Pass --minimize or --maximize.",
    );
  }
  const notes: Note[] = [];
  if (options.discount !== undefined && (stated.discount ?? null) !== null) {
    const own = within("the discount", () => readRatio(stated.discount, options.numbers));
    const message = `Used the discount ${briefText(discount)}, not the model's ${briefText(own)}.`;
    if (compare(own, discount) !== 0) notes.push({ code: "discount-overridden", message });
  }
  if (stated.objective && stated.objective !== objective) {
    const message = `The payoffs are ${objective}d, although the model has them ${stated.objective}d.`;
    notes.push({ code: "objective-overridden", message });
  }
  const [horizon, own] = [options.horizon ?? stated.horizon, stated.horizon].map(readHorizon);
  if (own !== undefined && own !== horizon) {
    const message = `Used the horizon ${horizon}, not the model's ${own}.`;
    notes.push({ code: "horizon-overridden", message });
  }
  return { discount, objective, horizon, notes };
}
