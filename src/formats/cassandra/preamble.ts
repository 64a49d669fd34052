/** The declarations that open a Cassandra file. */
import { InputError, within } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { toFloat } from "../../exact/float.js";
import { add, ratio, ZERO, type Ratio } from "../../exact/ratio.js";
import { readRatio, type NumberMode } from "../../exact/read.js";
import { Labels } from "../../model/labels.js";
import type { Objective } from "../../model/model.js";
import { MODEL_CHOICES, type Stated } from "../../model/options.js";

/** What a Cassandra file declares before its statements. */
export interface Preamble extends Stated {
  readonly states: Labels;
  readonly actions: Labels;
  readonly observations?: Labels;
  readonly declared: Declarations;
}

/** The words after each keyword. */
export type Declarations = ReadonlyMap<string, readonly string[]>;

const OBJECTIVES: Record<Objective, RegExp> = { maximize: /^rewards?$/, minimize: /^costs?$/ };

function labelsOf(declared: Declarations, kind: "state" | "action" | "observation"): Labels {
  const words = declared.get(`${kind}s`) ?? [];
  if (words.length === 0) {
    throw new InputError(`the ${kind}s are not declared. Add "${kind}s:" with a count or names.`);
  }
  const isCount = words.length === 1 && /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(words[0]);
  return within(`${kind}s`, () =>
    isCount ? Labels.counted(kind, Number(words[0])) : Labels.listed(kind, words),
  );
}

/** Makes sense of the declarations, and refuses a model that is past the limits. */
export function readPreamble(declared: Declarations): Preamble {
  const states = labelsOf(declared, "state");
  const actions = labelsOf(declared, "action");
  requireWithinLimit("state-action pairs", states.size * actions.size);
  const values = declared.get("values")?.join(" ");
  const objective = MODEL_CHOICES.objective.find((each) =>
    OBJECTIVES[each].test(values?.toLowerCase() ?? ""),
  );
  if (values !== undefined && !objective) {
    throw new InputError(`values is ${quote(values)}. Write reward or cost.`);
  }
  const observations = declared.has("observations") ? labelsOf(declared, "observation") : undefined;
  return {
    states,
    actions,
    observations,
    impliedObjective: objective,
    discount: declared.get("discount")?.join(" "),
    declared,
  };
}

/** An item by its name or, unless the names are numbers themselves, by its place from 0. */
export function itemOf(labels: Labels, word: string): number {
  const named = labels.find(word);
  if (named !== undefined) return named;
  const place = /^\d+$/.test(word) ? Number(word) : Infinity;
  const byPlace = place < labels.size && !/^\d+$/.test(String(labels.label(place)));
  return byPlace ? place : labels.id(place < Infinity ? place : word);
}

/** The start, which is where `reset` leads: the probabilities of the states named, and that of each other state. */
export function startDistribution(
  { states, declared }: Preamble,
  mode?: NumberMode,
): { named: [number, Ratio][]; elsewhere: Ratio } {
  const excluded = declared.get("start exclude");
  const words = excluded ?? declared.get("start include") ?? declared.get("start") ?? ["uniform"];
  const share = (count: number): Ratio => (count > 0 ? ratio(1n, BigInt(count)) : ZERO);
  return within("the start", () => {
    if (
      declared.has("start") &&
      words.length === states.size &&
      words.every((w) => /^[+\d.]/.test(w))
    ) {
      const vector = words.map((word) => readRatio(word, mode));
      // A list of every state by number has the same length, but not a sum near 1.
      const isVector = Math.abs(toFloat(vector.reduce(add)) - 1) < 0.5;
      if (isVector) return { named: [...vector.entries()], elsewhere: ZERO };
    }
    // Keywords are in lower case. Another spelling is taken for one only if no state has that name.
    const phrase = words.join(" ");
    if (
      phrase === "uniform" ||
      (phrase.toLowerCase() === "uniform" && states.find(phrase) === undefined)
    )
      return { named: [], elsewhere: share(states.size) };
    const members = [...new Set(words.map((word) => itemOf(states, word)))];
    return excluded
      ? {
          named: members.map((state) => [state, ZERO]),
          elsewhere: share(states.size - members.length),
        }
      : { named: members.map((state) => [state, share(members.length)]), elsewhere: ZERO };
  });
}
