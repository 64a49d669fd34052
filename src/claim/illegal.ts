/** Finding where a policy takes an action that its state does not have. */
import { ifPossible } from "../common/errors.js";
import { readRatio } from "../exact/read.js";
import { labelKey, type Label } from "../model/labels.js";
import { findPair, indexOf, type Model } from "../model/model.js";
import { isTerminal } from "../model/table.js";
import { actionsAreAlike } from "../question/policy.js";
import { withSets } from "./layout/sets.js";
import { actionsAreNumbered, type Matching } from "./match.js";
import { isCell, isKeyed, isListed, type Entry, type Listed } from "./table.js";

/** An action that a policy takes in a state which does not have it. */
export interface IllegalAction {
  readonly state: Label;
  /** Null if the policy gives none where it must. */
  readonly action: Label | null;
  /** Only for a policy by stage. */
  readonly stage?: number;
}

/** The actions that one entry of a policy may take. */
function actionsIn({ actions }: Model, entry: Entry): Entry[] {
  if (isCell(entry)) return [entry];
  const isTaken = (chance: Entry): boolean => !!ifPossible(() => readRatio(chance).num !== 0n);
  if (isKeyed(entry)) return [...entry.keys()].filter((action) => isTaken(entry.get(action)));
  if (!isListed(entry)) return [...entry];
  return entry.length === actions.length ? actions.filter((_, k) => isTaken(entry[k])) : [];
}

/**
 * The illegal actions of a policy that could not be read. Unless the model was explored, there are none
 * if some entry is no action of the model at all, since the file may then have been misread.
 */
export function illegalActions(matching: Matching, stages: readonly Listed[]): IllegalAction[] {
  const { model, indexBase, allowsGaps } = matching;
  const { table, given } = model;
  if (!given && indexBase === 1 && actionsAreNumbered(model)) return [];
  const found: IllegalAction[] = [];
  for (const [stage, entries] of stages.entries()) {
    for (const [state, entry] of Array.from(withSets(model, entries)).entries()) {
      if (isTerminal(table, state)) continue;
      for (const taken of actionsIn(model, entry)) {
        const action = indexOf(model, "action").find(taken);
        if (action !== undefined && findPair(table, state, action) !== undefined) continue;
        const isBlank = (taken ?? null) === null;
        if (isBlank && (allowsGaps || actionsAreAlike(table, state))) continue;
        if (action === undefined && !given) return [];
        const label =
          action === undefined ? (labelKey(taken) ?? String(taken)) : model.actions[action];
        const place = { state: model.states[state], ...(stages.length > 1 && { stage }) };
        found.push({ ...place, action: isBlank ? null : label });
      }
    }
  }
  return found;
}
