/** The sections of a DRN file that come before @model. */
import { InputError } from "../../common/errors.js";
import { quote } from "../../common/text.js";
import { INTERVALS } from "../explicit/choices.js";
import type { Lines } from "../explicit/lines.js";

/** What a DRN file says of its model before it lists the states. */
export interface Header {
  readonly type: string;
  readonly rewardModels: readonly string[];
  /**
   * The same with "" for each reward model that has no name. Storm puts a space after each name, and
   * PRISM one between names, so the line has two readings.
   */
  readonly rewardSlots: readonly (readonly string[])[];
  readonly stateCount: number;
  readonly choiceCount?: number;
  readonly placeholders: ReadonlyMap<string, string>;
}

const SECTIONS = [
  "type",
  "value_type",
  "parameters",
  "reward_models",
  "nr_states",
  "nr_choices",
  "placeholders",
];

/** The lines of each section. A value may follow its @name on the same line, or be absent. */
function readSections(lines: Lines): Map<string, string[]> {
  const sections = new Map<string, string[]>();
  let current: string[] | undefined;
  const next = (): string | undefined =>
    lines.advance(current?.length === 0 && current === sections.get("reward_models"))
      ? lines.line().trim()
      : undefined;
  for (let line = next(); line?.toLowerCase() !== "@model"; line = next()) {
    if (line === undefined)
      throw new InputError("there is no @model line. The file may be cut short.");
    const [, word, rest] = /^@(\w*)\s*:?([^]*)$/.exec(line) ?? [];
    const name = word?.toLowerCase();
    if (name === undefined && current) {
      current.push(current === sections.get("reward_models") ? lines.line() : line);
    } else if (SECTIONS.includes(name) && !sections.has(name)) {
      sections.set(name, (current = rest.trim() ? [rest.trim()] : []));
    } else {
      throw new InputError(
        sections.has(name)
          ? `@${name} is given twice. Remove one.`
          : `expected a section of the header, found ${quote(line)}. The sections are @${SECTIONS.join(", @")} and, last, @model.`,
      );
    }
  }
  return sections;
}

/** Reads up to the @model line, and refuses the kinds of model that are not MDPs in exact numbers. */
export function readHeader(lines: Lines): Header {
  const sections = readSections(lines);
  const value = (name: string): string => sections.get(name)?.join(" ") ?? "";
  const count = (name: string): number => {
    if (/^\d+$/.test(value(name))) return Number(value(name));
    throw new InputError(`@${name} is ${quote(value(name))}. Put a count on the line after it.`);
  };
  const type = value("type").toUpperCase();
  if (/interval/i.test(value("value_type")) || /^I(MDP|DTMC|POMDP)$/.test(type)) {
    throw new InputError(INTERVALS);
  }
  if (value("parameters") !== "" || /parametric|function/i.test(value("value_type"))) {
    throw new InputError(
      "this is a parametric model. Give its parameters values, and export it again.",
    );
  }
  if (!/^(double|float|rational|exact|)$/i.test(value("value_type"))) {
    throw new InputError(`@value_type is ${quote(value("value_type"))}. Write double or rational.`);
  }
  if (!["MDP", "DTMC", "POMDP"].includes(type)) {
    throw new InputError(`@type is ${quote(value("type"))}. Only MDP, DTMC and POMDP can be read.`);
  }
  const placeholders = (sections.get("placeholders") ?? []).map((line) => {
    const [name, number, extra] = line.split(":").map((part) => part.trim());
    if (name.startsWith("$") && number && extra === undefined) return [name, number] as const;
    throw new InputError(`expected a placeholder like "$0 : 0.5", found ${quote(line)}.`);
  });
  return {
    type,
    rewardModels: value("reward_models").match(/\S+/g) ?? [],
    rewardSlots: [value("reward_models").replace(/ $/, ""), value("reward_models")].map((line) =>
      line.split(" "),
    ),
    stateCount: count("nr_states"),
    choiceCount: sections.has("nr_choices") ? count("nr_choices") : undefined,
    placeholders: new Map(placeholders),
  };
}
