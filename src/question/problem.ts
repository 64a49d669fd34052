/** What is asked of a model. src/criteria poses a problem, and solves it. */
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { compare, ONE, type Ratio } from "../exact/ratio.js";
import type { Distribution, Model } from "../model/model.js";
import type { Table } from "../model/table.js";

/** The criteria that add up the model's payoffs. "total" is that of a discount of 1. */
export type PayoffCriterion = "discounted" | "total" | "average" | "horizon";

/** Every criterion. */
export type CriterionName = PayoffCriterion | "reachability" | "until";

/** A number of stages, and what each state costs once they are over. */
export interface Horizon {
  readonly stages: number;
  readonly terminalCosts: readonly Ratio[];
}

/** What a question of reachability aims at. In its table, every pair of the target stops. */
export interface Aim {
  /** 1 for each state of the target. */
  readonly target: Uint8Array;
  readonly maximises: boolean;
  /** Whether payoffs are added up until the target. If not, the target alone pays, and pays 1. */
  readonly sumsPayoffs: boolean;
  /** The question in words. */
  readonly subject: string;
}

/** What the criterion of a problem means for reading and judging a claim. */
export interface Setting {
  readonly criterion: CriterionName;
  readonly horizon?: Horizon;
  /** Whether the optimum is a gain, or payoff for each step. Values are then only relative. */
  readonly hasGain?: boolean;
  readonly aim?: Aim;
  /** Whether a value can be infinite, so that a claim of Infinity is judged like any other. */
  readonly mayBeInfinite?: boolean;
  /** Whether a policy may leave states out. It is then judged at its worst choice there. */
  readonly allowsGaps?: boolean;
  /** Where the process begins, if the question is asked only from there. */
  readonly start?: Distribution;
}

/** A model under one criterion. */
export interface Problem extends Setting {
  readonly model: Model;
  /** The model's numbers as the criterion takes them. The average, for one, drops the discount. */
  readonly table: Table;
  /** The model's notes, and those on anything set aside. */
  readonly notes: readonly Note[];
}

/** Whether the paper covers a model as it stands: a discount below 1, and no other criterion. */
export function isDiscounted({ table, horizon, average, goal }: Model): boolean {
  return horizon === undefined && !average && !goal && compare(table.discount, ONE) < 0;
}

/** Refuses a model that the paper does not cover. */
export function requireDiscounted(model: Model): void {
  if (!isDiscounted(model)) throw outsideThePaper();
}

/** The refusal to run the paper's algorithms under another criterion. */
export function outsideThePaper(): InputError {
  return new InputError(
    say`the paper's algorithms need a discount below 1, with no horizon and no average. For the other criteria use solve, without ${option("method")}.`,
  );
}
