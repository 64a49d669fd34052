/** Which question is asked of a model: its criterion, from the model's own word and the caller's. */
import { InputError, oneOf, within } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { briefText } from "../exact/print.js";
import { compare, ONE, ZERO, type Ratio } from "../exact/ratio.js";
import type { Numeric } from "../exact/read.js";
import type { Model } from "../model/model.js";
import { readHorizon } from "../model/options.js";
import type { Table } from "../model/table.js";
import type { PerState } from "./claim.js";
import { readTerminalCosts } from "./numbers.js";

/** "total" is the criterion of a discount of 1. */
export type Criterion = "discounted" | "total" | "average" | "horizon";

export interface CriterionOptions {
  /** Optimises the long-run average payoff, and sets the discount aside. */
  readonly average?: boolean;
  /** Optimises the total over this many stages. */
  readonly horizon?: number;
  /** What each state is worth when the horizon ends. The default is 0. */
  readonly terminalValues?: PerState<Numeric>;
}

export const CRITERION_OPTIONS = ["average", "horizon", "terminalValues"];

export interface Horizon {
  readonly stages: number;
  readonly terminalCosts: readonly Ratio[];
}

export interface Problem {
  readonly criterion: Criterion;
  /** Under the average criterion its discount is 1. */
  readonly table: Table;
  readonly horizon?: Horizon;
  /** The model's notes, and those on anything set aside. */
  readonly notes: readonly Note[];
}

function averageProblem({ table, horizon, notes }: Model): Problem {
  const aside = [
    compare(table.discount, ONE) !== 0 && [
      "discount-set-aside",
      `discount of ${briefText(table.discount)}`,
    ],
    horizon !== undefined && ["horizon-set-aside", `horizon of ${horizon}`],
  ].flatMap((each) =>
    each
      ? [{ code: each[0], message: `Set the ${each[1]} aside, since the average has none.` }]
      : [],
  );
  return { criterion: "average", table: { ...table, discount: ONE }, notes: [...notes, ...aside] };
}

export function problemOf(model: Model, options: CriterionOptions): Problem {
  const { table, notes } = model;
  const asked = readHorizon(options.horizon);
  const average = oneOf(
    "average",
    options.average ?? (asked === undefined && model.average === true),
    [true, false],
  );
  if (average && asked !== undefined) {
    throw new InputError("the average has no horizon. Drop --average or --horizon.");
  }
  const stages = average ? undefined : (asked ?? model.horizon);
  if (stages === undefined && options.terminalValues !== undefined) {
    throw new InputError(
      "terminal values are paid when a horizon ends. Pass --horizon, or drop them.",
    );
  }
  if (average) return averageProblem(model);
  if (stages === undefined) {
    return { criterion: compare(table.discount, ONE) === 0 ? "total" : "discounted", table, notes };
  }
  const terminalCosts =
    options.terminalValues === undefined
      ? (model.terminalCosts ?? model.states.map(() => ZERO))
      : within("the terminal values", () => readTerminalCosts(model, options.terminalValues));
  const message = `Used the horizon ${stages}, not the model's ${model.horizon}.`;
  const overridden =
    stages === (model.horizon ?? stages) ? [] : [{ code: "horizon-overridden", message }];
  return {
    criterion: "horizon",
    table,
    horizon: { stages, terminalCosts },
    notes: [...notes, ...overridden],
  };
}

/** Refuses a model that the paper does not cover. */
export function requireDiscounted(model: Model): void {
  if (problemOf(model, {}).criterion === "discounted") return;
  throw outsideThePaper();
}

export function outsideThePaper(): InputError {
  return new InputError(
    "the paper's algorithms need a discount below 1, with no horizon and no average. " +
      "For the other criteria use solve, without --method.",
  );
}
