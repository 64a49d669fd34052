/** The .lab file beside a .tra file: the names of the labels, and then the labels of each state. */
import { remembering } from "../../common/data.js";
import { InputError } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import { quote } from "../../common/text.js";
import type { Labels } from "../../model/labels.js";
import { Lines } from "../explicit/lines.js";

const DECLARATION = /(\d+)="([^"]*)"/g;

/** Each label's name, by the word that stands for it: a number for PRISM, and itself for Storm. */
function readNames(lines: Lines): Map<string, string> {
  const line = lines.advance() ? lines.rest().trim() : "";
  if (/^\s*#DECLARATION/.test(lines.text))
    return new Map(line.split(/\s+/).map((name) => [name, name]));
  if (line.replace(DECLARATION, "").trim() !== "") throw lines.notOfForm('0="init" 1="deadlock" …');
  const names = Array.from(line.matchAll(DECLARATION), ([, word, name]) => [word, name] as const);
  if ([0, 1].every((k) => new Set(names.map((each) => each[k])).size === names.length))
    return new Map(names);
  throw new InputError("a label or its number is declared twice. Remove one.");
}

/** The states that have each label. A label that is declared may have none. */
export function readLab(text: string, states: Labels): Map<string, number[]> {
  const lines = new Lines(text, "#");
  return lines.located(() => {
    const names = readNames(lines);
    const labels = new Map(Array.from(names.values(), (name) => [name, new Set<number>()]));
    const setsOf = remembering((rest: string) =>
      (rest.replace(/^:/, "").match(/\S+/g) ?? []).map((word) => {
        const name = names.get(word);
        if (name !== undefined) return labels.get(name) as Set<number>;
        throw new InputError(`the label ${quote(word)} is not declared. Add it to the first line.`);
      }),
    );
    while (lines.advance()) {
      const state = states.id(lines.index("STATE: LABEL …"));
      const sets = setsOf(lines.rest());
      for (const set of sets) set.add(state);
      watchMemory(40 * sets.length);
    }
    return new Map(Array.from(labels, ([name, set]) => [name, [...set]]));
  });
}
