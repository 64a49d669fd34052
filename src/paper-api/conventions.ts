/**
 * How a run may be written: its pairs by label or by position, and its numbers as costs or as rewards.
 * A run is judged under ours. The others are tried only to tell a user that theirs differs.
 */
import { magnitude, negate, type Ratio } from "../exact/ratio.js";
import { labelKey } from "../model/labels.js";
import { findPair, indexOf, type Model } from "../model/model.js";
import { isTerminal } from "../model/table.js";
import type { PairReader } from "./judge-step.js";
import { labelsOf, quotePair } from "./labels.js";
import type { Written, WrittenRun, WrittenStep } from "./read-run.js";

type Kind = "state" | "action";

/** A run as it reads under another convention, with what to tell the user if that is theirs. */
export interface Reading {
  readonly run: WrittenRun;
  readonly pairOf: PairReader;
  readonly differences: readonly { readonly found: string; readonly mend: string }[];
}

function position(model: Model, kind: Kind, label: unknown, base: number): number | undefined {
  const key = labelKey(label);
  const { length } = kind === "state" ? model.states : model.actions;
  return typeof key === "number" && Number.isInteger(key) && key >= base && key < base + length
    ? key - base
    : undefined;
}

function readerWith(
  model: Model,
  find: (kind: Kind, label: unknown) => number | undefined,
): PairReader {
  const { table } = model;
  return (written) => {
    const state = find("state", written[0]);
    if (state === undefined) return undefined;
    // `toArrays` gives a terminal state every action, and they all stand for its one pair.
    if (isTerminal(table, state)) return table.firstPair[state];
    const action = find("action", written[1]);
    return action === undefined ? undefined : findPair(table, state, action);
  };
}

/** Pairs are labels. Where no label is a number, a number can only be a position, counted from 0. */
export function byLabel(model: Model): PairReader {
  const isNamed = (labels: readonly unknown[]): boolean =>
    labels.every((label) => typeof labelKey(label) === "string");
  const named = { state: isNamed(model.states), action: isNamed(model.actions) };
  return readerWith(
    model,
    (kind, label) =>
      indexOf(model, kind).find(label) ??
      (named[kind] ? position(model, kind, label, 0) : undefined),
  );
}

function byPosition(model: Model, base: number): PairReader {
  return readerWith(model, (kind, label) =>
    typeof labelKey(label) === "number"
      ? position(model, kind, label, base)
      : indexOf(model, kind).find(label),
  );
}

/** In rewards v falls, and a program may put that sign on θ, on the direction, or in its update. */
function asCosts(run: WrittenRun): WrittenRun {
  const each =
    (change: (x: Ratio) => Ratio) =>
    (x: Written): Written =>
      typeof x === "number" ? x : change(x);
  const steps = run.steps.map(({ v, direction, theta, ...pairs }) => ({
    ...pairs,
    v: v?.map(each(negate)),
    direction: direction?.map(each(magnitude)),
    theta: theta === undefined ? undefined : each(magnitude)(theta),
  }));
  return { ...run, steps };
}

/** Whether a step could show that v falls. The first v alone cannot, since any low one is a true start. */
function mayFall({ v, direction = [], theta = 0 }: WrittenStep, k: number): boolean {
  return (
    (k > 0 && v !== undefined) ||
    [theta, ...direction].some((x) => typeof x !== "number" && x.num < 0n)
  );
}

const IN_REWARDS = {
  found: "is written in rewards",
  mend: "Write it in costs: negate v, and keep θ and the direction at 0 or more.",
};

/** The other ways to read a run, where they make it another run, the simplest first. */
export function otherReadings(model: Model, run: WrittenRun): Reading[] {
  const ours = byLabel(model);
  const counted = [1, 0].flatMap((base): Reading[] => {
    const pairOf = byPosition(model, base);
    const fits = run.steps.every(({ entering }) => pairOf(entering) !== undefined);
    const differs = run.steps.some(({ entering }) => pairOf(entering) !== ours(entering));
    const first = quotePair(labelsOf(model, 0));
    const difference = {
      found: `counts its states and actions from ${base}`,
      mend: `Write each pair with the model's own labels, of which the first is ${first}.`,
    };
    return fits && differs ? [{ run, pairOf, differences: [difference] }] : [];
  });
  if (!run.steps.some(mayFall)) return counted;
  const costs = asCosts(run);
  const negated = [{ pairOf: ours, differences: [] }, ...counted].map(
    ({ pairOf, differences }) => ({
      run: costs,
      pairOf,
      differences: [...differences, IN_REWARDS],
    }),
  );
  return [...counted, ...negated];
}
