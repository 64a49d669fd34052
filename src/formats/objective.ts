/** The value of a model's key objective, which people write in many ways. */
import { InputError } from "../common/errors.js";
import { quote, wordsOf } from "../common/text.js";
import type { Objective } from "../model/model.js";

const DIRECTION = /^(min|max)(imum|imal|imi[sz](e|ing|ation))?$/;
const COST = /^(costs?|loss(es)?)$/;
const REWARD = /^(rewards?|returns?|profits?|utility)$/;
/** Words that leave the question as it is. "Average" and "not" are left out, since they change it. */
const NEUTRAL = /^(the|of|expected|total|discounted|cumulative|sum|values?|payoffs?)$/;

/** Reads "min", "Maximization" or "expected total cost". In "minimize reward" the verb decides. */
export function readObjective(key: string, value: unknown): Objective {
  const text = typeof value === "string" ? value.replace(/^(min|max)(?=cost|reward)/i, "$1 ") : "";
  const words = wordsOf(text).filter((word) => !NEUTRAL.test(word));
  const verbs = words.filter((word) => DIRECTION.test(word));
  const isKnown = words.every((word) => [DIRECTION, COST, REWARD].some((kind) => kind.test(word)));
  const senses = new Set(
    (verbs.length > 0 ? verbs : words).map((word) => word.startsWith("min") || COST.test(word)),
  );
  // A sign, as in "-cost", is no word, and turns the meaning round.
  const hasSign = /(^|[\s(])[-\u2212]/.test(text);
  if (isKnown && !hasSign && senses.size === 1) return senses.has(true) ? "minimize" : "maximize";
  throw new InputError(`the ${key} is ${quote(value)}. Write "minimize" or "maximize".`);
}
