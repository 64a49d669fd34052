/** The list of criteria, and the choice among them. */
import { requireUnchanged } from "../certificate/gate.js";
import { InputError, oneOf } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import type { Ratio } from "../exact/ratio.js";
import type { Model } from "../model/model.js";
import { goalOf, readHorizon } from "../model/options.js";
import type { Table } from "../model/table.js";
import type { CriterionName, Problem, Setting } from "../question/problem.js";
import { AVERAGE } from "./average/index.js";
import type { Criterion } from "./criterion.js";
import { DISCOUNTED } from "./discounted/index.js";
import { HORIZON } from "./horizon/index.js";
import type { OccupancyMeaning } from "./occupancy/index.js";
import { withStart, type CriterionOptions, type StartOptions } from "./options.js";
import { REACHABILITY, UNTIL } from "./reachability/index.js";
import { VALUE_TERMS, type Terms } from "./terms.js";
import { TOTAL } from "./total/index.js";

/** The first of these that poses a problem is the one that applies. */
export const CRITERIA: Record<CriterionName, Criterion> = {
  average: AVERAGE,
  horizon: HORIZON,
  reachability: REACHABILITY,
  until: UNTIL,
  total: TOTAL,
  discounted: DISCOUNTED,
};

/** The criterion that a problem or a question is under. */
export function criterionOf({ criterion }: Pick<Setting, "criterion">): Criterion {
  return CRITERIA[criterion];
}

/** The criterion's meaning of occupancy. One that has none is refused. */
export function occupancyOf(setting: Setting): OccupancyMeaning {
  const { occupancy, words } = criterionOf(setting);
  if (occupancy) return occupancy;
  throw new InputError(
    say`${option("occupancy")} has no meaning for ${words.subject(setting)}. It goes with a discount below 1, for the expected visits, or with ${option("average", true)}, for the long-run share of time.`,
  );
}

/** How the reports speak of its optimum. */
export function termsOf(setting: Setting): Terms {
  return criterionOf(setting).words.terms ?? VALUE_TERMS;
}

/** The caller's options, with the model's own where the caller chose no criterion. */
function askedOf(model: Model, options: CriterionOptions): CriterionOptions {
  const horizon = readHorizon(options.horizon);
  const kept =
    options.average || (horizon && model.goal?.reach === undefined) ? undefined : model.goal;
  const goal = goalOf(options) ?? kept;
  if (goal) return { ...options, ...goal, horizon: horizon ?? goal.horizon };
  if (options.objective !== undefined) {
    throw new InputError(
      "the objective is chosen here only with reach or until. Give it when the model is made.",
    );
  }
  const average = options.average ?? (horizon === undefined && model.average === true);
  if (oneOf("average", average, [true, false]) && horizon !== undefined) {
    throw new InputError(
      say`the average has no horizon. Drop ${option("average", true)} or ${option("horizon")}.`,
    );
  }
  return { ...options, average, horizon: horizon ?? model.horizon };
}

/** Refuses a question about the payoffs of a model that was read without them. */
export function requirePayoffs({ model }: Problem): void {
  if (!model.lacksPayoffs) return;
  throw new InputError(
    say`the model was read for ${option("reach")}, ${option("steps", true)} or ${option("occupancy")}, which need no payoffs. Read it again for this question, with its payoffs.`,
  );
}

/** The problem that a model and the caller's options pose. `forOccupancy` says that it may need no payoffs. */
export function problemOf(
  model: Model,
  options: CriterionOptions & StartOptions & { readonly occupancy?: unknown },
  forOccupancy: boolean = Boolean(options.occupancy),
): Problem {
  // Other tables are copied from this one, so damage from an earlier call is looked for first.
  requireUnchanged(model.table);
  const asked = askedOf(model, options);
  const problem = Object.values(CRITERIA).reduce<Problem | undefined>(
    (posed, { pose }) => posed ?? pose(model, asked),
    undefined,
  ) as Problem;
  if (!forOccupancy || model.table.pairCount > model.table.stateCount) requirePayoffs(problem);
  if (
    (problem.criterion === "horizon" && asked.reach === undefined) ||
    options.terminalValues === undefined
  )
    return withStart(problem, options);
  throw new InputError(
    say`terminal values are paid when a horizon ends. Pass ${option("horizon")} without a target, or drop them.`,
  );
}

/** The problem of a total, with or without discounting, that a table poses at another discount. */
export function atDiscount(model: Model, table: Table, discount: Ratio): Problem {
  const other = { ...model, table: { ...table, discount } };
  return (TOTAL.pose(other, {}) ?? DISCOUNTED.pose(other, {})) as Problem;
}
