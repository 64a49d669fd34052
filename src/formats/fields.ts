/** What the forms of a model given as an object have in common: their keys, and what is beside the table. */
import { readTerminalCosts } from "../claim/numbers.js";
import { asList, fieldShape, isList, range, usedName, type Fields } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { assumption, countedFromOne } from "../common/notes.js";
import { quote, quoteSome, wordsOf } from "../common/text.js";
import { lone } from "../exact/read.js";
import type { ModelBuilder } from "../model/build/builder.js";
import { labelKey, Labels } from "../model/labels.js";
import { Mdp, modelOf } from "../model/mdp.js";
import type { ModelOptions, Objective } from "../model/options.js";
import { resolved } from "./json.js";

/** For each role: its exact keys, which win, and then the words that any other key may have. */
const NAMES = {
  transitions: [
    ["P", "Q"],
    [
      "t",
      "p",
      "transition",
      "transitions",
      "transitionmatrix",
      "transitionmatrices",
      "transitionprobabilities",
      "transitionprobs",
    ],
  ],
  payoffs: [
    ["R", "c"],
    ["r", "reward", "rewards", "rewardmatrix", "c", "cost", "costs", "costmatrix"],
  ],
  discount: [
    ["discount", "gamma", "beta"],
    ["discount", "gamma", "discountfactor"],
  ],
  terminals: [
    [],
    ["terminal", "terminals", "terminalstate", "terminalstates", "isterminal", "terminalmask"],
  ],
  horizon: [[], ["horizon", "timehorizon"]],
  terminalValues: [[], ["terminalvalues", "terminalvalue", "vterm"]],
  objective: [[], ["objective", "sense"]],
} as const satisfies Record<string, readonly [readonly string[], readonly string[]]>;

/** Keys that would change the model, in a way that is not read. */
const UNREAD: readonly (readonly [words: RegExp, mend: string])[] = [
  [
    /^((action|valid|legal)?masks?|(valid|legal|available|feasible|allowed)actions)$/,
    "Give each action that is barred a reward of -Infinity or a cost of Infinity",
  ],
  [/^(dones?|terminated)$/, "List the states that stop under terminals, or give a Gymnasium table"],
  [/^(terminal|living|step)(rewards?|costs?|payoffs?)$/, "Add it to the payoffs"],
  [/^(minimi[sz]e|maximi[sz]e)$/, "Pass --minimize or --maximize"],
];

/** A lone value under a key with one of these could be part of the model. */
const SUGGESTIVE = /reward|cost|pay|penalt|discount|gam+a|beta|termin|goal|absorb|horizon|prob/;

function joined(key: string): string {
  return wordsOf(key).join("");
}

export function requireKnownVersion(fields: Fields): void {
  const version = lone(fields.get("version")) ?? 1;
  if (version === 1 || version === "1" || version === 1n) return;
  throw new InputError(`the version is ${quote(version)}, and this exact-mdp reads 1. Upgrade it.`);
}

/** The fields of one model. It remembers which were read, so that none is dropped in silence. */
export class ModelFields {
  private readonly used = new Set(["version", "notes"]);

  constructor(
    readonly all: Fields,
    private readonly options: ModelOptions,
  ) {}

  /** The key that has this role, if any. */
  keyOf(role: keyof typeof NAMES): string | undefined {
    const [exact, words]: readonly (readonly string[])[] = NAMES[role];
    const others = (): string[] =>
      [...this.all.keys()].filter((key) => words.includes(joined(key)));
    return usedName(this.all, exact) ?? usedName(this.all, others());
  }

  /** A field whose items may still have to be `resolved`. */
  inParts(key: string | undefined): unknown {
    if (key === undefined) return undefined;
    this.used.add(key);
    return this.all.get(key) ?? undefined;
  }

  get(key: string | undefined): unknown {
    return resolved(this.inParts(key));
  }

  /** The states or actions, if a field lists or counts them. `size` is their number, if known. */
  labels(kind: "state" | "action", size?: number): Labels | undefined {
    const declared = this.get(`${kind}s`);
    if (declared === undefined) return undefined;
    return within(`${kind}s`, () => {
      const single = size !== undefined && size > 1 ? lone(declared) : declared;
      const count = typeof single === "string" && single !== "" ? Number(single) : single;
      return (typeof count === "number" && !Number.isNaN(count)) || typeof count === "bigint"
        ? Labels.counted(kind, Number(count))
        : Labels.listed(kind, asList(declared, "labels, or a count"));
    });
  }

  /** Call before any pair is added. */
  listTerminals(builder: ModelBuilder): void {
    const key = this.keyOf("terminals");
    const given = this.get(key);
    if (key === undefined) return;
    const list = Array.from(isList(given) ? given : [given], (item) => lone(item));
    builder.terminals.list(
      within(key, () => terminalLabels(builder, list, given instanceof Uint8ClampedArray)),
    );
  }

  private objective(ofPayoffs: Objective): Objective {
    const key = this.keyOf("objective");
    const word = String(key && lone(this.all.get(key))).toLowerCase();
    const sense = /^(min|max)(imi[sz]e)?$/.exec(word)?.[1];
    if (!sense) return ofPayoffs;
    this.get(key);
    return sense === "min" ? "minimize" : "maximize";
  }

  private noteUnused(builder: ModelBuilder): void {
    const unused = [...this.all.keys()].filter((key) => !this.used.has(key));
    for (const key of unused) {
      const mend = UNREAD.find(([words]) => words.test(joined(key)))?.[1];
      if (!mend) continue;
      throw new InputError(
        `the key ${quote(key)} would change the model, and is not read. ${mend}, and remove it.`,
      );
    }
    if (unused.length === 0) return;
    const note = { code: "ignored-fields", message: `Ignored ${quoteSome(unused)}.` };
    const matters = (key: string): boolean =>
      SUGGESTIVE.test(joined(key)) ||
      (fieldShape(this.all, key) ?? []).some((length) => length > 1);
    const doubtful = this.options.strict ? unused.filter(matters) : [];
    const settlement = `Remove ${quoteSome(doubtful)}, or give each a name that is read.`;
    builder.note(doubtful.length > 0 ? assumption(note.code, note.message, settlement) : note);
  }

  /** Finishes the model with all that stands beside its table. */
  finish(builder: ModelBuilder, ofPayoffs: Objective, keepActionOrder: boolean = false): Mdp {
    const [discount, horizon] = (["discount", "horizon"] as const).map((role) =>
      lone(this.get(this.keyOf(role)), this.options.numbers),
    );
    const key = this.keyOf("terminalValues");
    const terminalValues = this.get(key);
    const objective = this.objective(ofPayoffs);
    this.noteUnused(builder);
    const mdp = builder.finish({ discount, horizon, objective }, keepActionOrder);
    if (key === undefined) return mdp;
    if (mdp.horizon === undefined) {
      throw new InputError(
        `${key} are paid when a horizon ends, and there is none. Give the key horizon, or remove them.`,
      );
    }
    const model = modelOf(mdp);
    return new Mdp({
      ...model,
      terminalCosts: within(key, () => readTerminalCosts(model, terminalValues)),
    });
  }
}

/** The states that a list names, or that a mask marks. */
function terminalLabels(
  builder: ModelBuilder,
  list: readonly unknown[],
  ofBooleans: boolean,
): unknown[] {
  const { states, options } = builder;
  const flags = list.every(
    (item) => typeof item === "boolean" || labelKey(item) === 0 || labelKey(item) === 1,
  );
  if (flags && (ofBooleans || typeof list[0] === "boolean" || list.length > 2)) {
    if (states.inferred || list.length !== states.size) {
      throw new InputError(
        "a mask needs one entry for each listed state. List the terminal states instead.",
      );
    }
    return range(list.length).flatMap((state) =>
      Number(list[state]) === 1 ? [states.label(state)] : [],
    );
  }
  const numbered =
    !states.inferred && range(Math.min(states.size, 2)).every((id) => states.label(id) === id);
  const positions = list.map(labelKey);
  if (!numbered || !positions.every((position) => typeof position === "number")) return [...list];
  const base = positions.includes(0)
    ? 0
    : (options.indexBase ?? Number(positions.includes(states.size)));
  if (base === 1 && options.indexBase === undefined)
    builder.note(countedFromOne("the terminal states"));
  return positions.map((position) => position - base);
}
