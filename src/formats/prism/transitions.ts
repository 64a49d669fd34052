/** A .tra file: a row for each transition, in order of state and then of choice. */
import { remembering } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { ModelBuilder } from "../../model/build/builder.js";
import { asDoubleIfShort } from "../../model/build/number-column.js";
import { IndexColumn } from "../../model/column.js";
import { labelKey, Labels, type Label } from "../../model/labels.js";
import type { ModelOptions } from "../../model/options.js";
import { INTERVALS } from "../explicit/choices.js";
import { Lines, readCounts, requireCount } from "../explicit/lines.js";

/** What the first line says. PRISM's gives the counts, and Storm's is the word mdp or dtmc. */
export interface Head {
  readonly hasChoices: boolean;
  readonly stateCount: number;
  readonly choiceCount?: number;
  /** It is absent in Storm's form, whose files of rewards have no counts either. */
  readonly rowCount?: number;
}

/** The choices of a model, whose outcomes are in its builder, and whose pairs are not yet made. */
export interface Transitions extends Head {
  readonly builder: ModelBuilder;
  /** State i has the choices from firstChoice[i] up to firstChoice[i + 1], which may be none. */
  readonly firstChoice: Int32Array;
  /** Choice a has the builder's outcomes from firstOutcome[a] up to firstOutcome[a + 1]. */
  readonly firstOutcome: Int32Array;
  /** The name of each choice's action, if it has one. */
  readonly names: readonly (Label | undefined)[];
}

function formOf(hasChoices: boolean): string {
  return hasChoices ? "STATE CHOICE TARGET PROBABILITY [ACTION]" : "STATE TARGET PROBABILITY";
}

/** One more than the largest number of any state in the rows. */
function countStates(text: string, hasChoices: boolean): number {
  const lines = new Lines(text, "#");
  const form = formOf(hasChoices);
  let count = 0;
  lines.advance();
  lines.located(() => {
    while (lines.advance()) {
      const state = lines.index(form);
      if (hasChoices) lines.index(form);
      count = Math.max(count, state + 1, lines.index(form) + 1);
    }
  });
  return count;
}

function readHead(lines: Lines): Head {
  const counts = readCounts(lines);
  const word = lines.rest().trim();
  const stated = /^\s*# Transitions \((\w+)\)/.exec(lines.text)?.[1];
  const type = (stated ?? (counts ? "" : word)).toUpperCase();
  if (type === "POMDP" || counts?.length === 4) {
    throw new InputError("this is a POMDP, which is not read from .tra. Export it as DRN.");
  }
  if (/^[A-Z]+$/.test(type) && type !== "MDP" && type !== "DTMC") {
    throw new InputError(
      `the model's type is ${quote(stated ?? word)}. Only an MDP or a discrete-time Markov chain (DTMC) can be read.`,
    );
  }
  if (counts?.length === 2 && counts[0] > 0)
    return { hasChoices: false, stateCount: counts[0], rowCount: counts[1] };
  if (counts?.length === 3 && counts[0] > 0) {
    return { hasChoices: true, stateCount: counts[0], choiceCount: counts[1], rowCount: counts[2] };
  }
  if (!/^(mdp|dtmc)$/i.test(word)) {
    throw new InputError(
      `line ${lines.number}: expected the numbers of states, choices and transitions, or the word mdp or dtmc, found ${quote(word)}.`,
    );
  }
  const hasChoices = word.toLowerCase() === "mdp";
  return { hasChoices, stateCount: countStates(lines.text, hasChoices) };
}

function readRows(lines: Lines, head: Head, builder: ModelBuilder): Transitions {
  const { hasChoices, stateCount } = head;
  const form = formOf(hasChoices);
  const parse = remembering((text: string) => {
    const [probability, name, extra] = text.trim().split(/\s+/);
    if (probability.startsWith("[")) {
      throw new InputError(INTERVALS);
    }
    if (!probability || extra !== undefined) throw lines.notOfForm(form);
    // In a chain the names belong to single transitions, and there is nothing to choose.
    return {
      probability: asDoubleIfShort(probability),
      name: hasChoices ? labelKey(name) : undefined,
    };
  });
  const firstChoice = new Int32Array(stateCount + 1);
  const firstOutcome = new IndexColumn();
  const names: (Label | undefined)[] = [];
  const { next } = builder.written;
  let state = -1;
  let choice = 0;
  while (lines.advance()) {
    const source = builder.states.id(lines.index(form));
    const own = hasChoices ? lines.index(form) : 0;
    const target = builder.states.id(lines.index(form));
    const { probability, name } = parse(lines.rest());
    if (source !== state || own !== choice) {
      if (source < state || own !== (source === state ? choice + 1 : 0)) {
        throw new InputError(
          `this row is out of order. Sort the rows by state${hasChoices ? " and then by choice, and number each state's choices from 0" : ""}.`,
        );
      }
      while (state < source) firstChoice[++state] = names.length;
      choice = own;
      requireWithinLimit("state-action pairs", names.push(name));
      firstOutcome.push(next.length);
    } else if (name !== names[names.length - 1]) {
      throw new InputError("the rows of this choice name different actions. Make them the same.");
    }
    if (next.length % 65_536 === 0) builder.progress(lines.at, lines.text.length);
    builder.outcome(target, probability);
  }
  requireCount("transitions", head.rowCount, next.length);
  requireCount("choices", head.choiceCount, names.length);
  firstChoice.fill(names.length, state + 1);
  firstOutcome.push(next.length);
  return { ...head, builder, firstChoice, firstOutcome: firstOutcome.view(), names };
}

/** Reads the text of a .tra file into a new builder. */
export function readTransitions(text: string, options: ModelOptions): Transitions {
  if (/^# (States|Labels|Reward structure)\b/m.test(text)) {
    throw new InputError(
      "this file holds the model's states, labels or rewards, and a .tra file may hold only transitions. " +
        "Export separate files with -exportmodel NAME.all, and give NAME.tra.",
    );
  }
  const lines = new Lines(text, "#");
  const head = readHead(lines);
  const states = Labels.counted("state", head.stateCount);
  const builder = new ModelBuilder(states, Labels.open("action"), options);
  // No row is written in fewer than 4 characters, whatever the first line promises.
  const rows = Math.min(head.rowCount ?? 0, text.length >> 2);
  builder.written.reserve(Math.min(head.choiceCount ?? head.stateCount, rows), rows, false);
  return lines.located(() => readRows(lines, head, builder));
}
