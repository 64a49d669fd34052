/** Tables and paragraphs for a terminal. */
import stringWidth from "string-width";
import type { Note } from "../../common/notes.js";
import { readable, type Grid } from "../words.js";

const LINE_WIDTH = 100;

/** A table in aligned columns. */
export function gridText(grid: Grid): string {
  const { headings, numeric, rows } = readable(grid);
  const all = [headings, ...rows.map((row) => row ?? headings.map((_, k) => (k === 0 ? "…" : "")))];
  const widths = headings.map((_, k) => Math.max(...all.map((row) => stringWidth(row[k]))));
  const pad = (cell: string, k: number): string => {
    const padding = " ".repeat(widths[k] - stringWidth(cell));
    return numeric.includes(k) ? padding + cell : cell + padding;
  };
  return all.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}

/** A paragraph after a prefix, with its later lines indented to match. */
export function hanging(prefix: string, text: string): string {
  const lines = [""];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== "" && prefix.length + last.length + word.length >= LINE_WIDTH) lines.push(word);
    else lines[lines.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return prefix + lines.join(`\n${" ".repeat(prefix.length)}`);
}

/** A paragraph for each note. */
export function notesText(notes: readonly Note[]): string {
  return notes.map(({ message }) => hanging("Note: ", message)).join("\n");
}

/** The parts that are not empty, with a blank line between them. */
export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
