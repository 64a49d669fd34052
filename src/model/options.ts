/** What a caller may say about a model, beside the model itself. */
import type { Note } from "../common/data.js";
import { InputError, oneOf, within } from "../common/errors.js";
import type { WorkOptions } from "../common/work.js";
import { briefText } from "../exact/print.js";
import { compare, lowestTerms, ONE, type Ratio } from "../exact/ratio.js";
import { readRatio, type NumberMode, type Numeric } from "../exact/read.js";
import { DEFAULT_ROW_TOLERANCE } from "./build/repair.js";

export type Objective = "minimize" | "maximize";

export interface ModelOptions extends Pick<WorkOptions, "onProgress"> {
  /** Supplies or overrides the discount, which has no default. */
  readonly discount?: Numeric;
  /** Supplies or overrides the objective. The payoffs keep their signs. */
  readonly objective?: Objective;
  /** The order of the first two indices of an array of transitions. */
  readonly layout?: "action-first" | "state-first";
  /** What a row of zeros means. It is refused by default. */
  readonly emptyRows?: "unavailable" | "stop";
  /** Whether 0.1 is one tenth (the default), or the double nearest to it. */
  readonly numbers?: NumberMode;
  /** How far from 1 a row may sum and still be repaired. The default is 1e-5. */
  readonly rowTolerance?: Numeric;
}

export const MODEL_OPTIONS = [
  "discount",
  "objective",
  "layout",
  "emptyRows",
  "numbers",
  "rowTolerance",
  "onProgress",
];

export function checkOptions({ objective, layout, emptyRows, numbers }: ModelOptions): void {
  if (objective !== undefined) oneOf("objective", objective, ["minimize", "maximize"]);
  if (layout !== undefined) oneOf("layout", layout, ["action-first", "state-first"]);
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
    throw new InputError("the model has no discount. Give one in [0, 1), such as --discount 0.95.");
  }
  const discount = lowestTerms(within("the discount", () => readRatio(value, mode)));
  if (discount.num >= 0n && discount.num < discount.den) return discount;
  const why =
    discount.num === discount.den
      ? " Undiscounted values can be infinite, and Bellman's equation can have many solutions."
      : "";
  throw new InputError(
    `the discount is ${briefText(discount)}.${why} Give one in [0, 1), such as --discount 0.999.`,
  );
}

/** The discount and objective that a file states, where it states them. */
export interface Stated {
  readonly discount?: unknown;
  readonly objective?: Objective;
}

export function settle(
  stated: Stated,
  options: ModelOptions,
): { discount: Ratio; objective: Objective; notes: Note[] } {
  const discount = readDiscount(options.discount ?? stated.discount, options.numbers);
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
  return { discount, objective, notes };
}
