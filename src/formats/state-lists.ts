/** The keys of a model that list states: its terminal states, its start and its labels. */
import { asFields, isList, isRecord, range, type List } from "../common/data.js";
import { givenTwice, InputError, within } from "../common/errors.js";
import { assumption, countedFromOne, type Note } from "../common/notes.js";
import { counted, quote } from "../common/text.js";
import { toFloat } from "../exact/float.js";
import type { Ratio } from "../exact/ratio.js";
import { lone, readable, readRatio } from "../exact/read.js";
import { labelKey, type Labels } from "../model/labels.js";
import type { Distribution } from "../model/model.js";
import type { ModelOptions } from "../model/options.js";
import { distributionOf, evenlyOver } from "../model/start.js";

/** What is needed to tell which states a list means. */
export interface Naming {
  readonly states: Labels;
  readonly options: ModelOptions;
  /** Whether a number may be a position counted from 1, as R, MATLAB and Julia count. */
  readonly byPosition: boolean;
}

function isFlag(item: unknown): boolean {
  return typeof item === "boolean" || labelKey(item) === 0 || labelKey(item) === 1;
}

/** The labels of the states that a list names or a mask marks. One state may stand alone. */
export function statesIn(naming: Naming, given: unknown, what: string, notes: Note[]): unknown[] {
  const { states, options, byPosition } = naming;
  const several = isList(given) && states.find(given) === undefined;
  const list = Array.from(several ? given : [given], (item) => lone(item));
  const ofBooleans = given instanceof Uint8ClampedArray || typeof list[0] === "boolean";
  if (list.every(isFlag) && (ofBooleans || list.length > 2)) {
    if (states.inferred || list.length !== states.size) {
      throw new InputError(
        `this looks like a mask, which needs the key states and one entry for each state. List ${what} by name instead.`,
      );
    }
    return range(list.length).flatMap((id) => (Number(list[id]) === 1 ? [states.label(id)] : []));
  }
  const numbered =
    !states.inferred && range(Math.min(states.size, 2)).every((id) => states.label(id) === id);
  const positions = list.map(labelKey);
  if (!byPosition || !numbered || !positions.every((item) => typeof item === "number")) return list;
  const base = positions.includes(0)
    ? 0
    : (options.indexBase ?? Number(positions.includes(states.size)));
  if (base === 1 && options.indexBase === undefined) notes.push(countedFromOne(what));
  return positions.map((position) => position - base);
}

/** A probability for each state, by name or in order. */
function readChances({ states, options }: Naming, given: unknown, notes: Note[]): Distribution {
  if (!isRecord(given) && (!isList(given) || given.length !== states.size)) {
    const found = isList(given) ? counted(given.length, "entry", "entries") : quote(given);
    throw new InputError(
      `found ${found}, and the model has ${counted(states.size, "state")}. Give a probability for each.`,
    );
  }
  const items = isList(given)
    ? Array.from(readable(given, options.numbers ?? "decimal"), (item, i) => [
        states.label(i),
        item,
      ])
    : asFields(given, "probabilities");
  const chances = new Map<number, Ratio>();
  for (const [label, item] of items) {
    const state = states.id(label);
    if (chances.has(state)) throw givenTwice(`state ${quote(label)}`);
    chances.set(state, readRatio(lone(item), options.numbers));
  }
  return distributionOf([...chances], options, notes);
}

/** Whether a list with an entry for each state holds probabilities, and not states. */
function holdsChances({ states }: Naming, list: List, notes: Note[]): boolean {
  const items = Array.from(list, (item) => lone(item));
  if (typeof items[0] === "boolean" || list instanceof Uint8ClampedArray) return false;
  const ids = new Set(items.map((item) => states.find(item)));
  if (ids.has(undefined) || ids.size < items.length) {
    const isName = (item: unknown): boolean => isList(item) || /^\p{L}/u.test(String(item));
    return items.every((item) => !isName(item) && toFloat(readRatio(item)) < 1.5);
  }
  // Every state, once each, can also be a distribution only as [0, 1] or [1, 0].
  if (items.length !== 2 || !items.every(isFlag)) return false;
  const message = `Read the start [${items.join(", ")}] as a probability for each state, not as a list of both states.`;
  const settlement = 'Give the start by state, as in {"0": 0.5, "1": 0.5}.';
  notes.push(assumption("start-assumed", message, settlement));
  return true;
}

/** A start given as states that weigh equally, or as a probability for each, in order or by name. */
export function readStart(
  naming: Naming,
  given: unknown,
  onlyChances: boolean,
  notes: Note[],
): Distribution {
  const { states } = naming;
  const couldBe = isList(given) && given.length === states.size && states.find(given) === undefined;
  if (onlyChances || isRecord(given) || (couldBe && holdsChances(naming, given, notes)))
    return readChances(naming, given, notes);
  return evenlyOver(statesIn(naming, given, "the start's states", notes).map((x) => states.id(x)));
}

/** The key labels, which maps each name to its states. */
export function readLabels(naming: Naming, given: unknown): Map<string, number[]> {
  // Nothing reports a note on labels, so positions count from 1 only where the caller says so.
  const stated = {
    ...naming,
    options: { ...naming.options, indexBase: naming.options.indexBase ?? 0 },
  };
  const members = (list: unknown): number[] => [
    ...new Set(statesIn(stated, list, "its states", []).map((label) => naming.states.id(label))),
  ];
  return new Map(
    Array.from(asFields(given, "a list of states for each label"), ([name, list]) => [
      name,
      within(quote(name), () => members(list)),
    ]),
  );
}
