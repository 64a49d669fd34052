/** What a caller may say about a model, beside the model itself. */
import { isList } from "../common/data.js";
import { FLAG, InputError, requireChoices, within } from "../common/errors.js";
import { requireWithinLimit } from "../common/limits.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { option, say } from "../common/wording.js";
import type { WorkOptions } from "../common/work.js";
import { briefText } from "../exact/print.js";
import { compare, lowestTerms, ONE, type Ratio } from "../exact/ratio.js";
import { nonFinite, readRatio, type NumberMode, type Numeric } from "../exact/read.js";
import { DEFAULT_ROW_TOLERANCE } from "./build/repair.js";
import type { Label } from "./labels.js";
import { LAYOUTS, type Goal, type Layout, type Objective, type TimedGoal } from "./model.js";

/** How a model is to be read, and what it is meant for. */
export interface ModelOptions extends Goal, Pick<WorkOptions, "onProgress"> {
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
  /** The rows are counts or percentages, and each is divided by its sum, exactly. */
  readonly normalize?: boolean;
  /** Whether the payoff of a state that is listed as terminal is paid once, or not at all. */
  readonly terminals?: "pay" | "zero";
  /**
   * Names the model's actions in their order, so that a policy may use those names: a list, or one
   * text with commas.
   */
  readonly actionNames?: string | readonly Label[];
  /** Where the positions in a file are counted from. */
  readonly indexBase?: 0 | 1;
  /** Refuses whatever would be assumed, or ignored although it could be part of the model. */
  readonly strict?: boolean;
  /** Supplies or overrides the number of stages. */
  readonly horizon?: number;
  /** The model is meant for the average criterion, and so needs no discount. */
  readonly average?: boolean;
  /** The model is meant for its occupancy, for which a chain needs no payoffs. */
  readonly occupancy?: boolean;
}

/** The options that have a fixed set of values. */
export const MODEL_CHOICES = {
  objective: ["minimize", "maximize"],
  layout: LAYOUTS,
  emptyRows: ["unavailable", "stop"],
  numbers: ["decimal", "double"],
  terminals: ["pay", "zero"],
  indexBase: [0, 1],
  normalize: FLAG,
  strict: FLAG,
  average: FLAG,
  steps: FLAG,
  occupancy: FLAG,
} as const;

/** The keys of `ModelOptions`. */
export const MODEL_OPTIONS = [
  ...Object.keys(MODEL_CHOICES),
  "discount",
  "rowTolerance",
  "actionNames",
  "horizon",
  "reach",
  "avoid",
  "until",
  "onProgress",
];

/** The question of reachability that these options ask, if they ask one. */
export function goalOf(options: ModelOptions): TimedGoal | undefined {
  const { reach, avoid, until, steps, average, horizon } = options;
  const given = Object.entries({ reach, avoid, until }).filter(([, set]) => set !== undefined);
  for (const [name, set] of given) {
    if (typeof set === "string" || isList(set)) continue;
    throw new InputError(`${name} is ${quote(set)}. Give a label, or a list of states.`);
  }
  if (avoid !== undefined && reach === undefined) {
    throw new InputError(
      say`${option("avoid")} says which paths to a target do not count. Pass ${option("reach")} too.`,
    );
  }
  if (steps && until === undefined) {
    throw new InputError(
      say`${option("steps", true)} counts the steps to a target. Name that with ${option("until")}.`,
    );
  }
  const deadline = reach === undefined ? undefined : readHorizon(horizon);
  const criteria = Object.entries({
    reach,
    until,
    average: average || undefined,
    horizon: deadline ? undefined : horizon,
  });
  const [first, second] = criteria.filter(([, value]) => value !== undefined).map(([name]) => name);
  if (given.length === 0) return undefined;
  if (second)
    throw new InputError(
      say`${option(first)} and ${option(second)} ask different questions. Drop one.`,
    );
  const sets = given.map(([name, set]) => [name, isList(set) ? Array.from(set) : set]);
  return {
    ...Object.fromEntries(sets),
    ...(steps && { steps }),
    ...(deadline && { horizon: deadline }),
  };
}

/** Whether the question has the same answer whatever the model pays. */
export function ignoresPayoffs({ reach, steps }: ModelOptions): boolean {
  return reach !== undefined || steps === true;
}

/** Refuses an option whose value is not one of those that it can have. */
export function checkOptions(options: ModelOptions): void {
  requireChoices(options, MODEL_CHOICES);
  goalOf(options);
}

/** How far from 1 a row of probabilities may sum. */
export function readRowTolerance({ rowTolerance }: ModelOptions): Ratio {
  if (rowTolerance === undefined) return DEFAULT_ROW_TOLERANCE;
  const tolerance = within("the row tolerance", () => readRatio(rowTolerance));
  if (tolerance.num >= 0n && compare(tolerance, ONE) < 0) return tolerance;
  throw new InputError(`the row tolerance is ${briefText(tolerance)}. Give one in [0, 1).`);
}

/** A discount, which must be given, and be from 0 to 1. */
export function readDiscount(value: unknown, mode?: NumberMode): Ratio {
  if (value === undefined || value === null) {
    throw new InputError(
      say`the model has no discount. Give the one that it is meant for, from 0 to 1, with ${option("discount")}. Solving or verifying with ${option("average", true)}, ${option("reach")} or ${option("until")} needs none.`,
    );
  }
  const discount = lowestTerms(within("the discount", () => readRatio(value, mode)));
  if (mode === "double" && discount.num === discount.den && compare(readRatio(value), ONE) !== 0) {
    throw new InputError(
      say`the discount is 1 as a double, and ${briefText(readRatio(value))} as written. Use ${option("numbers", "decimal")}, or write 1.`,
    );
  }
  if (discount.num >= 0n && discount.num <= discount.den) return discount;
  throw new InputError(`the discount is ${briefText(discount)}. Give one from 0 to 1.`);
}

/** A number of stages, or nothing if the horizon is absent or infinite. */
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
  /** The objective that follows from the payoffs being called costs or rewards. */
  readonly impliedObjective?: Objective;
  readonly horizon?: unknown;
  /** If the file has no payoffs: how its format gives them. */
  readonly missingPayoffs?: string;
}

/**
 * The model's own objective. Whether payoffs are costs or rewards says nothing about a probability,
 * and model checkers call every payoff a reward, even one that is to be made small.
 */
function ownObjective({ objective, impliedObjective }: Stated, goal?: Goal): Objective | undefined {
  const counts = !goal || (goal.until !== undefined && impliedObjective === "minimize");
  return objective ?? (counts ? impliedObjective : undefined);
}

const KINDS = { minimize: "costs, to minimise", maximize: "rewards, to maximise" };

/** Weighs what a file states against the caller's options. A chain has one action in each state. */
export function settle(
  stated: Stated,
  options: ModelOptions,
  isChain: boolean,
): { discount: Ratio; objective: Objective; horizon?: number; notes: Note[] } {
  const goal = goalOf(options);
  const needsPayoffs = !ignoresPayoffs(options) && !(options.occupancy && isChain);
  if (needsPayoffs && stated.missingPayoffs !== undefined) {
    throw new InputError(
      say`the model has no payoffs. ${stated.missingPayoffs}, or give them apart with ${option("payoffs")}. None are needed for ${option("reach")}, ${option("steps", true)} or a chain's ${option("occupancy", true)}.`,
    );
  }
  const discount = readDiscount(
    options.discount ?? stated.discount ?? (options.average || goal ? 1 : undefined),
    options.numbers,
  );
  const own = ownObjective(stated, goal);
  const objective =
    options.objective ?? own ?? ((goal || options.occupancy) && isChain ? "maximize" : undefined);
  if (!objective) {
    const doubt = goal
      ? "the model has choices, and does not say whether the least or the greatest answer is wanted"
      : "the model does not say whether its payoffs are costs or rewards";
    throw new InputError(
      say`${doubt}. Pass ${option("objective", "minimize")} or ${option("objective", "maximize")}.`,
    );
  }
  const notes: Note[] = [];
  if (options.discount !== undefined && (stated.discount ?? null) !== null) {
    const its = within("the discount", () => readRatio(stated.discount, options.numbers));
    const message = `Used the discount ${briefText(discount)}, not the model's ${briefText(its)}.`;
    if (compare(its, discount) !== 0) notes.push({ code: "discount-overridden", message });
  }
  if (own && own !== objective) {
    const message = `Took the payoffs as ${KINDS[objective]}, although the model has them as ${KINDS[own]}.`;
    notes.push({ code: "objective-overridden", message });
  }
  const [horizon, stages] = [options.horizon ?? stated.horizon, stated.horizon].map(readHorizon);
  return { discount, objective, horizon, notes: [...notes, ...horizonNotes(horizon, stages)] };
}

/** A note if the horizon that is used is not the model's own. */
export function horizonNotes(used?: number, own?: number): Note[] {
  const message = `Used the horizon ${used}, not the model's ${own}.`;
  return own === undefined || own === used ? [] : [{ code: "horizon-overridden", message }];
}
