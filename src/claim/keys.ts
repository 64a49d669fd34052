/** Finding the parts of a claim among the keys of an object. */
import { asFields, fieldShape, isList, isRecord, usedName, type Fields } from "../common/data.js";
import { InputError } from "../common/errors.js";
import { ignored } from "../common/notes.js";
import { quoteSome, wordsOf } from "../common/text.js";
import { Labelled, type RawClaim } from "./claim.js";
import { partOf, PARTS, plainPartOf, rivalsPolicy, type Part } from "./names.js";

/** The other keys of a claim, a solution or a trace. */
const EXPECTED = [
  "states",
  "actions",
  "notes",
  "version",
  "decimals",
  "optimalActions",
  "method",
  "iterations",
  "lemmas",
  "steps",
  "criterion",
];

function textOf(data: unknown): string | undefined {
  return JSON.stringify(data, (_, item) => (typeof item === "bigint" ? String(item) : item));
}

/** The stages of our own solution, as tables by stage. */
function partsOfStages(fields: Fields): RawClaim | undefined {
  const ours = fields.has("optimalActions") || fields.has("criterion") || fields.size === 1;
  const stages = ours ? fields.get("stages") : undefined;
  if (!Array.isArray(stages) || stages.length === 0 || !stages.every(isRecord)) return undefined;
  const byStage = (part: Part): unknown => {
    const table = stages.map((stage) => asFields(stage, "values and a policy").get(part));
    if (table[0] === undefined) return fields.get(part);
    if (!fields.has(part) || textOf(table[0]) === textOf(fields.get(part)))
      return new Labelled(table, { form: "stages" });
    throw new InputError(`${part} is not that of the first stage. Make them agree, or remove one.`);
  };
  return { values: byStage("values"), policy: byStage("policy") };
}

/** The key of a part: a plain name, or else one whose words mean it and whose shape can. */
function keyOf(fields: Fields, keys: readonly string[], part: Part): string | undefined {
  // A lone number under the key occupancy is something else.
  const plain = part === "occupancy" ? [] : keys.filter((key) => plainPartOf(key) === part);
  const fits = (key: string): boolean => {
    if (partOf(key) !== part) return false;
    const shape = fieldShape(fields, key);
    // Lists of tied actions are no policy, under any spelling.
    if (wordsOf(key).join("") === "optimalactions" && shape?.length !== 1) return false;
    return part === "gain" || shape?.length !== 0;
  };
  return usedName(fields, plain) ?? usedName(fields, keys.filter(fits));
}

/** The labels under the key `states` or `actions`. A count says nothing about their order. */
function labelsOf(fields: Fields, key: string): unknown {
  const data = fields.get(key) ?? undefined;
  const isArrayOfOne = ArrayBuffer.isView(data) && isList(data) && data.length === 1;
  return typeof data === "number" || isArrayOfOne ? undefined : data;
}

/** The parts of a claim, under whichever names a solver gave them, and a note on any other key. */
export function partsOfKeys(fields: Fields, alsoExpected: readonly string[] = []): RawClaim {
  const claim: RawClaim = {
    states: labelsOf(fields, "states"),
    actions: labelsOf(fields, "actions"),
  };
  const used = [...EXPECTED, ...alsoExpected];
  // The keys may be those of a million states, and no name of a part has a digit.
  const names = [...fields.keys()].filter((key) => !/\d/.test(key) && !EXPECTED.includes(key));
  for (const part of PARTS) {
    const key = keyOf(fields, names, part);
    if (key === undefined) continue;
    claim[part] = fields.get(key);
    used.push(key);
  }
  // Our own solution has a policy beside these sets. They stand for one where nothing else is claimed.
  if (fields.size === 1 && fields.has("optimalActions"))
    claim.policy = fields.get("optimalActions");
  const byStage = partsOfStages(fields);
  if (byStage) used.push("stages");
  const unused = [...fields.keys()].filter((key) => !used.includes(key) && !plainPartOf(key));
  if (unused.length === 0) return { ...claim, ...byStage };
  const taken = keyOf(fields, names, "policy");
  const unread = unused.map((name) => {
    const shape = fieldShape(fields, name);
    return { name, shape, ...(shape && rivalsPolicy(name, taken) && { policy: fields.get(name) }) };
  });
  const notes = [ignored(`Ignored ${quoteSome(unused)} in the claim.`)];
  return { ...claim, ...byStage, unread, notes };
}

/** The parts that a claim has. */
export function partsIn(claim: RawClaim): Part[] {
  return PARTS.filter((part) => claim[part] !== undefined);
}

/** The error for data in which no part of a claim is found. */
export function notAClaim(keys: readonly string[]): InputError {
  return new InputError(
    `this is not a claim: its keys are [${quoteSome(keys)}]. Give values, policy or q.`,
  );
}
