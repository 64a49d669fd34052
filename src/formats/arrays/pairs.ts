/** What the two forms of arrays share: finding the payoffs, and adding one pair. */
import { isList, type List } from "../../common/data.js";
import { InputError, locate } from "../../common/errors.js";
import { counted } from "../../common/text.js";
import { nonFinite } from "../../exact/read.js";
import type { ModelBuilder, Payoff } from "../../model/build/builder.js";
import { Labels } from "../../model/labels.js";
import type { Objective } from "../../model/model.js";
import type { ModelOptions, Stated } from "../../model/options.js";
import type { ModelFields } from "../fields.js";
import { Tensor } from "./tensor.js";

/** The array of a model's rewards or costs. */
export interface Payoffs {
  readonly tensor: Tensor;
  readonly objective: Objective;
  readonly stated: Stated;
  /** Whether a payoff marks an action that cannot be taken. */
  bars(payoff: unknown): boolean;
}

/** The array under a key. */
export function tensorOf(
  fields: ModelFields,
  key: string,
  { numbers = "decimal" }: ModelOptions,
): Tensor {
  return new Tensor(key, fields.get(key), numbers);
}

/** The model's payoffs. If it has none, they are `count` zeros. */
export function payoffsOf(fields: ModelFields, options: ModelOptions, count: number): Payoffs {
  const key = fields.keyOf("payoffs");
  const objective: Objective = /^r/i.test(key ?? "R") ? "maximize" : "minimize";
  const worst = objective === "maximize" ? -Infinity : Infinity;
  const given = key ? fields.get(key) : new Float64Array(count);
  const tensor = new Tensor(
    key ?? "R",
    isList(given) ? given : [given],
    options.numbers ?? "decimal",
  );
  const stated = key
    ? { impliedObjective: objective }
    : { missingPayoffs: "Give rewards as R, or costs as c" };
  return { tensor, objective, stated, bars: (payoff) => nonFinite(payoff) === worst };
}

/** The states or actions that the model names, or else so many numbers from `base` up. */
export function labelsFor(
  fields: ModelFields,
  kind: "state" | "action",
  count: number,
  base: number = 0,
): Labels {
  const labels = fields.labels(kind, count) ?? Labels.counted(kind, count, base);
  if (labels.size === count) return labels;
  throw new InputError(
    `the key ${kind}s gives ${counted(labels.size, kind)}, and the arrays have ${count}. Make them agree.`,
  );
}

/** The entries `from` up to `to` of these lists are one pair's. */
export interface PairNumbers {
  readonly probabilities: List;
  readonly from: number;
  readonly to: number;
  /** The next state of each entry, unless that is its position. */
  readonly next?: Int32Array;
  /** The pair's payoff, or a list with one for each entry. */
  readonly payoff: unknown;
  readonly byEntry: boolean;
  /** For a message: the place of entry k of the probabilities or payoffs, or of the one payoff. */
  place(ofPayoff: boolean, k?: number): string;
}

function isZero(value: unknown): boolean {
  return value === 0 || value === 0n;
}

/** Whether the payoff bars the action: with one for each entry, at every entry that can occur. */
export function isBarred(
  { bars }: Payoffs,
  { probabilities, from, to, payoff, byEntry }: Omit<PairNumbers, "place">,
): boolean {
  if (!byEntry) return bars(payoff);
  let possible = false;
  for (let k = from; k < to; k++) {
    if (isZero(probabilities[k])) continue;
    if (!bars((payoff as List)[k])) return false;
    possible = true;
  }
  return possible || (from < to && bars((payoff as List)[from]));
}

/** Adds one pair to the model, unless its payoff bars it. */
export function addPair(
  builder: ModelBuilder,
  payoffs: Payoffs,
  state: number,
  action: number,
  numbers: PairNumbers,
): void {
  if (isBarred(payoffs, numbers)) return builder.terminals.markBarred(state);
  const { probabilities, to, next, byEntry } = numbers;
  let payoff: Payoff = 0;
  let k = numbers.from;
  let atPayoff = false;
  try {
    for (; k < to; k++) {
      if (isZero(probabilities[k])) continue;
      atPayoff = false;
      builder.outcome(next ? next[k] : k, probabilities[k]);
      atPayoff = true;
      if (byEntry) builder.outcomePayoff().push((numbers.payoff as List)[k]);
    }
    atPayoff = true;
    if (!byEntry) payoff = builder.payoff(numbers.payoff);
  } catch (error) {
    const place = numbers.place(atPayoff, k < to ? k : undefined);
    throw locate(error, `${place} (${builder.describe(state, action)})`);
  }
  builder.close(state, action, payoff);
}
