/** What PRISM exports as `state=…` on each line: a strategy, or a vector printed to its log. */
import { Labelled, type RawClaim } from "../claim/claim.js";
import type { Part } from "../claim/names.js";
import { InputError } from "../common/errors.js";
import { watchMemory } from "../common/memory.js";
import { quote } from "../common/text.js";

/** A state's number, its variables or both, then perhaps a memory state, then what it is given. */
const LINE = /^(?:(\d+)(:\([^()]*\))?|(\([^()]*\)))(,\d+)?\s*=\s*(\S*)$/;

/** Whether the first line that is not a comment is `state=…`. */
export function isPrismClaim(text: string): boolean {
  return LINE.test(/^[ \t]*[^#\s].*/m.exec(text)?.[0].trim() ?? "");
}

/** The lines are a strategy, unless they are in the log's form or `part` says that they are values. */
export function readPrismClaim(text: string, part?: Part): RawClaim {
  const states: string[] = [];
  const entries: string[] = [];
  let areValues = part === "values" || part === "occupancy";
  text.split("\n").forEach((padded, index) => {
    const line = padded.trim();
    if (line === "" || line.startsWith("#")) return;
    watchMemory(100);
    const match = LINE.exec(line);
    if (!match) {
      throw new InputError(
        `line ${index + 1}: expected a state, "=" and one choice or value, found ${quote(line)}. Correct or remove the line.`,
      );
    }
    const [, number, logged, variables, memory, entry] = match;
    if (memory) {
      throw new InputError(
        `line ${index + 1}: the strategy has memory. Give one that depends on the state alone.`,
      );
    }
    areValues ||= logged !== undefined;
    states.push(number ?? variables);
    entries.push(entry);
  });
  return areValues
    ? { states, values: entries }
    : { policy: new Labelled(entries, { form: "prism", states }) };
}

/** PRISM writes a line for each state where it chooses, so with nothing to choose its file is empty. */
export function emptyStrategy(): RawClaim {
  const message = "The file is empty. Read it as a PRISM strategy that leaves every choice open.";
  return { ...readPrismClaim(""), notes: [{ code: "empty-strategy", message }] };
}
