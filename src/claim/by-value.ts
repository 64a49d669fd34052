/** What only a program can put in a claim: its own states and actions, and a policy that is a function. */
import { isList, isRecord } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { printable, quote } from "../common/text.js";
import { valueName } from "../model/explore/names.js";
import { indexOf, type Model } from "../model/model.js";
import { isTerminal } from "../model/table.js";
import type { Label } from "../model/labels.js";

/** The label for a key of a Map. An explored model knows its states and actions by their contents. */
export function keyName({ given }: Model, key: unknown): string {
  const byValue = given !== undefined || isRecord(key);
  const name = byValue ? valueName(key) : String(key);
  if (name !== undefined) return String(name);
  throw new InputError(
    `a key is ${quote(key)} that cannot be compared by value. Use numbers, text, arrays and plain objects.`,
  );
}

function isOneOf(model: Model, kind: "state" | "action", value: unknown): boolean {
  return indexOf(model, kind).find(valueName(value)) !== undefined;
}

/** Whether each key of a Map is `[state, action]` in an explored model, and not itself a state. */
export function isKeyedByPair(
  model: Model,
  data: Map<unknown, unknown>,
): data is Map<unknown[], unknown> {
  if (!model.given || data.size === 0) return false;
  const keys = [...data.keys()];
  const isPair = (key: unknown): boolean =>
    Array.isArray(key) && key.length === 2 && isOneOf(model, "state", key[0]);
  return keys.every(isPair) && !keys.every((key) => isOneOf(model, "state", key));
}

/** The label of a policy's entry, if it is meant as one action of an explored model, legal or not. */
export function actionName(model: Model, entry: unknown): Label | undefined {
  if (!model.given || entry instanceof Map || entry instanceof Set) return undefined;
  if (isOneOf(model, "action", entry)) return valueName(entry);
  if (typeof entry !== "object" || entry === null) return undefined;
  // Among actions that are arrays or objects, another is an action too, unless it has actions or chances in it.
  const items: unknown[] = Object.values(entry);
  const isAlike = (action: unknown): boolean =>
    typeof action === "object" && action !== null && isList(action) === isList(entry);
  const isRow = items.some((item) => isOneOf(model, "action", item) && typeof item === "object");
  const total = items.reduce(
    (sum: number, x) => sum + (typeof x === "number" && x >= 0 ? x : NaN),
    0,
  );
  const isOther =
    items.length === 0 ||
    isRow ||
    (Math.abs(total - 1) < 1e-6 && items.length === model.actions.length);
  return model.given.actions.some(isAlike) && !isOther ? valueName(entry) : undefined;
}

/** Whether data without a name can only be a policy. */
export function isBarePolicy(model: Model, data: unknown): boolean {
  if (typeof data === "function") return true;
  if (!(data instanceof Map) && !Array.isArray(data)) return false;
  const entries: unknown[] =
    data instanceof Map || model.given ? [...data.values()] : data.slice(0, 1);
  const isDecision = (entry: unknown): boolean =>
    entry instanceof Set ||
    (model.given !== undefined &&
      typeof valueName(entry) === "string" &&
      isOneOf(model, "action", entry));
  return entries.some(isDecision);
}

/** What a policy that is a function does in each state. It is not asked in a terminal state. */
export function decisionsOf(model: Model, policy: (state: unknown) => unknown): unknown[] {
  return (model.given ?? model).states.map((state, i) => {
    try {
      return isTerminal(model.table, i) ? null : policy(state);
    } catch (cause) {
      const said = printable(cause instanceof Error ? cause.message : String(cause));
      throw new InputError(`the policy threw in state ${quote(model.states[i])}: ${said}`, {
        cause,
      });
    }
  });
}
