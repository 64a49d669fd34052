/** What the forms of a model given as an object have in common: their keys, and what is beside the table. */
import { readTerminalCosts } from "../claim/numbers.js";
import {
  asFields,
  asList,
  fieldShape,
  isList,
  isRecord,
  usedName,
  type Fields,
} from "../common/data.js";
import { InputError, tried, within } from "../common/errors.js";
import { assumption, ignored, type Note } from "../common/notes.js";
import { quote, quoteSome, wordsOf } from "../common/text.js";
import { option, say, type Wording } from "../common/wording.js";
import { isFraction } from "../exact/fraction.js";
import { lone } from "../exact/read.js";
import { ModelBuilder, type BuildOptions } from "../model/build/builder.js";
import { ownPayoffs, type SeparatePayoffs } from "../model/build/payoff-table.js";
import { Labels } from "../model/labels.js";
import { amended, Mdp, modelOf } from "../model/mdp.js";
import { indexOf, type Model, type Objective } from "../model/model.js";
import type { Stated } from "../model/options.js";
import { INIT, withStateSets, type StateSets } from "../model/start.js";
import { resolved } from "./json.js";
import { readObjective } from "./objective.js";
import { readLabels, readStart, statesIn, type Naming } from "./state-lists.js";

/** For each role: the words that its key may have, and any exact keys, which win over those. */
const NAMES = {
  transitions: [/^([tp]|transition(s|matrix|matrices|probabilities|probs)?)$/, "P", "Q"],
  payoffs: [/^([rc]|(reward|cost)(s|matrix)?)$/, "R", "c"],
  discount: [/^(discount(factor)?|gamma)$/, "discount", "gamma", "beta"],
  terminals: [/^(terminal(s|states?|mask)?|isterminal)$/],
  horizon: [/^(time)?horizon$/],
  terminalValues: [/^(terminalvalues?|vterm)$/],
  objective: [/^(objective|sense)$/],
} as const;

/** Keys that would change the model, in a way that is not read. */
const UNREAD: readonly (readonly [words: RegExp, mend: Wording])[] = [
  [
    /^((action|valid|legal)?masks?|(valid|legal|available|feasible|allowed)actions)$/,
    "Give each action that is barred a reward of -Infinity or a cost of Infinity",
  ],
  [/^(dones?|terminated)$/, "List the states that stop under terminals, or give a Gymnasium table"],
  [/^(terminal|living|step)(rewards?|costs?|payoffs?)$/, "Add it to the payoffs"],
  [
    /^(minimi[sz]e|maximi[sz]e)$/,
    say`Pass ${option("objective", "minimize")} or ${option("objective", "maximize")}`,
  ],
];

/** A lone value under a key with one of these could be part of the model. */
const SUGGESTIVE =
  /reward|cost|pay|penalt|discount|gam+a|beta|termin|goal|absorb|horizon|prob|objectiv|criteri|direction|layout/;

/** Gymnasium's name for the start, which is always a probability for each state. */
const GYMNASIUM_START = "initial_state_distrib";

/** A copy of the outer lists and objects, which a later change to the caller's own cannot reach. */
function copied(value: unknown, depth: number = 3): unknown {
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => copied(item, depth - 1));
  if (isList(value)) return (value as Float64Array).slice();
  if (!isRecord(value) || isFraction(value)) return value;
  return new Map(
    Array.from(asFields(value, "entries"), ([k, item]) => [k, copied(item, depth - 1)]),
  );
}

function joined(key: string): string {
  return wordsOf(key).join("");
}

/** Whether a key is one under which a model may have its transitions. */
export function namesTransitions(key: string): boolean {
  return (
    key === "Q" || key === "choices" || (key.length < 40 && NAMES.transitions[0].test(joined(key)))
  );
}

/** Refuses a document from a later version of the format. */
export function requireKnownVersion(fields: Fields): void {
  const version = lone(fields.get("version")) ?? 1;
  if (version === 1 || version === "1" || version === 1n) return;
  throw new InputError(
    `the file's version is ${quote(version)}, and this exact-mdp reads only version 1. Upgrade exact-mdp.`,
  );
}

/** The fields of one model. It remembers which were read, so that none is dropped in silence. */
export class ModelFields {
  private readonly used = new Set(["version", "notes"]);

  constructor(
    readonly all: Fields,
    private readonly options: BuildOptions,
  ) {}

  /** The key that has this role, if any. */
  keyOf(role: keyof typeof NAMES): string | undefined {
    const [words, ...exact] = NAMES[role];
    const others = (): string[] => [...this.all.keys()].filter((key) => words.test(joined(key)));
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

  /** A builder that knows the model's terminal states, and any payoffs that have a key of their own. */
  builder(states: Labels, actions: Labels, separatePayoffs?: SeparatePayoffs): ModelBuilder {
    if (separatePayoffs && this.options.separatePayoffs) throw ownPayoffs();
    const builder = new ModelBuilder(states, actions, { separatePayoffs, ...this.options });
    builder.rows.shortRowAdvice =
      "If the process ends with the rest, give that as stop, which is a key of a native choice.";
    const key = this.keyOf("terminals");
    const given = this.get(key);
    if (key === undefined) return builder;
    const naming = { states: builder.states, options: this.options, byPosition: true };
    const notes: Note[] = [];
    builder.terminals.list(
      within(key, () => statesIn(naming, given, "the terminal states", notes)),
    );
    builder.note(...notes);
    return builder;
  }

  /** A field that is taken now, but whose faults are told only to whoever asks for it. */
  private forLater(key: string): () => unknown {
    const value = tried(() => copied(this.get(key)));
    return () => {
      if (value instanceof InputError) throw value;
      return value;
    };
  }

  /** How to read the start and the labels, once the model is finished. */
  private stateSets(): (model: Model) => StateSets {
    const { options, all } = this;
    const present = (key: string): boolean =>
      all.has(key) && ("shapeOf" in all || all.get(key) !== null);
    for (const key of ["start", GYMNASIUM_START, "labels"]) this.used.add(key);
    const keys = ["start", GYMNASIUM_START].filter(present);
    const [start] = keys.map((key) => this.forLater(key));
    const labels = present("labels") ? this.forLater("labels") : undefined;
    const hasInit = !("shapeOf" in all) && isRecord(labels?.()) && (labels?.() as Fields).has(INIT);
    const byPosition = !all.has("choices");
    return (model) => {
      const naming = (): Naming => ({ states: indexOf(model, "state"), options, byPosition });
      const ownStart: StateSets["start"] = (notes) => {
        if (keys.length > 1) throw new InputError(`found both ${keys.join(" and ")}. Keep one.`);
        return within(keys[0], () =>
          readStart(naming(), start(), keys[0] === GYMNASIUM_START, notes),
        );
      };
      return {
        start: keys.length > 0 ? ownStart : undefined,
        labels: labels && (() => within("labels", () => readLabels(naming(), labels()))),
        hasInit,
      };
    };
  }

  /** The objective, if a key states one. */
  objective(): Objective | undefined {
    const key = this.keyOf("objective");
    return key === undefined ? undefined : readObjective(key, lone(this.get(key)));
  }

  private noteUnused(builder: ModelBuilder): void {
    const unused = [...this.all.keys()].filter((key) => !this.used.has(key));
    for (const key of unused) {
      const mend = UNREAD.find(([words]) => words.test(joined(key)))?.[1];
      if (!mend) continue;
      throw new InputError(
        say`the key ${quote(key)} would change the model, and is not read. ${mend}, and remove it.`,
      );
    }
    if (unused.length === 0) return;
    const note = ignored(
      `Ignored the ${unused.length === 1 ? "key" : "keys"} ${quoteSome(unused)}.`,
    );
    const matters = (key: string): boolean =>
      SUGGESTIVE.test(joined(key)) ||
      (fieldShape(this.all, key) ?? []).some((length) => length > 1);
    const doubtful = this.options.strict ? unused.filter(matters) : [];
    const settlement = `Rename ${quoteSome(doubtful)} if that is part of the model, and otherwise remove it.`;
    builder.note(doubtful.length > 0 ? assumption(note.code, note.message, settlement) : note);
  }

  /** Finishes the model with all that stands beside its table. */
  finish(builder: ModelBuilder, stated: Stated, keepActionOrder: boolean = false): Mdp {
    const [discount, horizon] = (["discount", "horizon"] as const).map((role) =>
      lone(this.get(this.keyOf(role)), this.options.numbers),
    );
    const key = this.keyOf("terminalValues");
    const terminalValues = this.get(key);
    const objective = this.objective();
    const stateSets = this.stateSets();
    this.noteUnused(builder);
    const bare = builder.finish({ ...stated, discount, horizon, objective }, keepActionOrder);
    const mdp = withStateSets(bare, stateSets(modelOf(bare)), this.options);
    if (key === undefined) return mdp;
    if (mdp.horizon === undefined) {
      throw new InputError(
        `${key} are paid when a horizon ends, and there is none. Give the key horizon, or remove them.`,
      );
    }
    const terminalCosts = within(key, () => readTerminalCosts(modelOf(mdp), terminalValues));
    return amended(mdp, { terminalCosts });
  }
}
