/** What is asked of a model. src/criteria poses a problem, and solves it. */
import { InputError } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { option, say } from "../common/wording.js";
import { compare, multiply, ONE, sumOf, type Ratio } from "../exact/ratio.js";
import type { Distribution, Model } from "../model/model.js";
import type { Table } from "../model/table.js";

/** The criteria that add up the model's payoffs. "total" is that of a discount of 1. */
export type PayoffCriterion = "discounted" | "total" | "average" | "horizon";

/** A number of stages, and what each state costs once they are over. */
export interface Horizon {
  readonly stages: number;
  readonly terminalCosts: readonly Ratio[];
  /** The question in words, if it is not about the model's own payoffs. */
  readonly subject?: string;
}

/** What a model checker calls a property: a target, and what is asked about it. In the table, every pair of the target stops. */
export interface Property {
  /** 1 for each state of the target. */
  readonly target: Uint8Array;
  readonly maximises: boolean;
  /** Whether payoffs are added up until the target. If not, the target alone pays, and pays 1. */
  readonly sumsPayoffs: boolean;
  /** The question in words. */
  readonly subject: string;
}

/** The setting of a finite horizon. */
export interface HorizonSetting {
  readonly criterion: "horizon";
  readonly horizon: Horizon;
}

/** The setting of the probability of reaching a target, or of the expected total until it. */
export interface ReachabilitySetting {
  readonly criterion: "reachability" | "until";
  readonly property: Property;
}

/** A criterion, with what it needs beside the model's numbers. */
export type Setting =
  | { readonly criterion: "discounted" }
  | { readonly criterion: "total" }
  | { readonly criterion: "average" }
  | HorizonSetting
  | ReachabilitySetting;

/** The name of every criterion. */
export type CriterionName = Setting["criterion"];

/** A part of a claim that gets its own verdict. A Q table counts among the values. */
export type JudgedPart = "values" | "policy" | "gain" | "occupancy";

/** What a claim may hold. The criterion says this, so that reading a claim need not know the criteria. */
export interface ClaimForm {
  /** In the order of a report. */
  readonly parts: readonly JudgedPart[];
  /** The number of stages, if the claim may have a vector for each. */
  readonly stages?: number;
  /** Whether a value can be infinite, so that a claim of Infinity is judged like any other. */
  readonly mayBeInfinite: boolean;
  /** Whether a policy may leave states out. It is then judged at its worst choice there. */
  readonly allowsGaps: boolean;
}

/** Finite values, and an action in every state. */
export const PLAIN_FORM: ClaimForm = {
  parts: ["values", "policy"],
  mayBeInfinite: false,
  allowsGaps: false,
};

/** What every problem has, whatever its criterion. */
export interface Posed {
  /** The model's numbers as the criterion takes them. The average, for one, drops the discount. */
  readonly table: Table;
  /** If `table` has only the pairs of a policy that is being evaluated: the table with them all. */
  readonly actionTable?: Table;
  readonly form: ClaimForm;
  /** Where the process begins, if the question is asked only from there. */
  readonly start?: Distribution;
}

/** A model under one criterion. Its notes are the model's, and those on anything set aside. */
export type Problem<S extends Setting = Setting> = S &
  Posed & { readonly model: Model; readonly notes: readonly Note[] };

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

/** The expected value at the start. */
export function expectedAt(start: Distribution, value: (state: number) => Ratio): Ratio {
  return sumOf(Array.from(start, ([state, chance]) => multiply(chance, value(state))));
}
