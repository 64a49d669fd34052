/**
 * Reading a run that another program made, perhaps in floating point. Only `entering` is needed.
 * A step of the wrong shape is bad input. Whether it is right is left to the replay.
 */
import { stateList } from "../claim/stored.js";
import { asFields, asList, type Fields, type List } from "../common/data.js";
import { InputError, locate, within } from "../common/errors.js";
import { quoteSome } from "../common/text.js";
import type { Ratio } from "../exact/ratio.js";
import { nonFinite, readable, readRatio } from "../exact/read.js";
import type { Model } from "../model/model.js";
import { asPair, type Pair } from "./labels.js";

/** A number as it is written, or else NaN or an infinity, which a faulty run can produce. */
export type Written = Ratio | number;

/** One step, with its pairs as they are written. */
export interface WrittenStep {
  readonly entering: Pair;
  readonly v?: readonly Written[];
  readonly J?: readonly Pair[];
  readonly H?: readonly Pair[];
  readonly direction?: readonly Written[];
  readonly theta?: Written;
  readonly leaving?: Pair | null;
}

/** A whole run. */
export interface WrittenRun {
  readonly steps: readonly WrittenStep[];
  /** Where it ends, in the model's own sign. */
  readonly values?: readonly Written[];
  /** The names of the fields that the steps have, whether or not they were read. */
  readonly fields: ReadonlySet<string>;
}

/** The fields of a step that are judged, in the order in which the algorithm finds them. */
export const JUDGED_FIELDS = ["v", "J", "H", "direction", "entering", "theta", "leaving"] as const;

function readNumber(model: Model, value: unknown): Written {
  return nonFinite(value) ?? readRatio(value, model.numbers);
}

function readNumbers(model: Model, name: string, list: unknown): Written[] {
  return Array.from(readable(stateList(model, name, list), model.numbers), (value, state) => {
    try {
      return readNumber(model, value);
    } catch (error) {
      throw locate(error, `${name}[${state}]`);
    }
  });
}

function readPairs(name: string, list: unknown): Pair[] {
  const items = within(name, () => asList(list, "pairs"));
  return Array.from(items, (item) => asPair(name, item));
}

function readStep(model: Model, fields: Fields): WrittenStep {
  if (!fields.has("entering")) {
    const found = fields.size === 0 ? "no fields" : `only ${quoteSome([...fields.keys()])}`;
    throw new InputError(
      `there is no field entering, and the step has ${found}. Give the pair that enters H, as [state, action].`,
    );
  }
  const given = <T>(name: string, read: (value: unknown) => T): T | undefined =>
    fields.has(name) ? read(fields.get(name)) : undefined;
  return {
    entering: asPair("entering", fields.get("entering")),
    v: given("v", (list) => readNumbers(model, "v", list)),
    J: given("J", (list) => readPairs("J", list)),
    H: given("H", (list) => readPairs("H", list)),
    direction: given("direction", (list) => readNumbers(model, "direction", list)),
    theta: given("theta", (value) => within("theta", () => readNumber(model, value))),
    leaving: given("leaving", (pair) => (pair === null ? null : asPair("leaving", pair))),
  };
}

/** The steps of a run, and its final values if it gives them. */
export function readRun(model: Model, list: List, values: unknown): WrittenRun {
  const names = new Set<string>();
  const steps = Array.from(list, (step, k) =>
    within(`step ${k + 1}`, () => {
      const fields = asFields(step, "the pair that enters, as entering");
      for (const name of fields.keys()) names.add(name);
      return readStep(model, fields);
    }),
  );
  const final = values === undefined ? undefined : readNumbers(model, "values", values);
  return { steps, values: final, fields: names };
}
