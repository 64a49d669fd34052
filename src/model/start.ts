/**
 * Where a model starts, and its named sets of states. Most questions need neither, so they are read
 * when they are asked for, and a fault in one refuses only the questions that need it.
 */
import { once } from "../common/data.js";
import { InputError, within } from "../common/errors.js";
import { refuseAssumptions, type Note } from "../common/notes.js";
import { ratio, type Ratio } from "../exact/ratio.js";
import { entry } from "../exact/vector.js";
import { RowRepair } from "./build/repair.js";
import { amended, Mdp } from "./mdp.js";
import type { Distribution, Model } from "./model.js";
import { readRowTolerance, type ModelOptions } from "./options.js";

/** Model checkers give this label to the states where a model starts. */
export const INIT = "init";

/** The distribution in which these states weigh equally. */
export function evenlyOver(states: readonly number[]): Distribution {
  const members = [...new Set(states)];
  if (members.length === 0) throw new InputError("it names no state. Give at least one.");
  const share = ratio(1n, BigInt(members.length));
  return new Map(members.map((state) => [state, share]));
}

/** Checks and repairs these probabilities as a row of transitions would be. */
export function distributionOf(
  chances: readonly (readonly [state: number, probability: Ratio])[],
  options: ModelOptions,
  notes: Note[],
): Distribution {
  const possible = chances.filter(([, { num }]) => num !== 0n);
  const rows = new RowRepair(readRowTolerance(options));
  const row = rows.repair(possible.map(([, probability]) => probability));
  notes.push(...rows.notes("start-repaired", "starting probabilities"));
  return new Map(possible.map(([state], k) => [state, entry(row, k)]));
}

/** How a file's start and labels are to be read, if it has them. */
export interface StateSets {
  /** It adds to `notes` whatever it assumes or repairs. */
  readonly start?: (notes: Note[]) => Distribution;
  readonly labels?: Model["labels"];
  /** Whether some state has the label init, which is the start unless another is given. */
  readonly hasInit?: boolean;
}

/** The same model, with its start and its labels. */
export function withStateSets(mdp: Mdp, sets: StateSets, { strict }: ModelOptions): Mdp {
  const labels = sets.labels && once(sets.labels);
  const atInit = (): Distribution =>
    within(`the label ${INIT}`, () => evenlyOver(labels?.().get(INIT) ?? []));
  const readStart = sets.start ?? (sets.hasInit ? atInit : undefined);
  if (!readStart) return labels ? amended(mdp, { labels }) : mdp;
  const read = once(() => {
    const notes: Note[] = [];
    return { distribution: readStart(notes), notes };
  });
  const start = (notes: Note[] = []): Distribution => {
    if (strict) refuseAssumptions(read().notes);
    notes.push(...read().notes);
    return read().distribution;
  };
  return amended(mdp, { start, labels });
}
