/** Finding the data in text that was pasted: under a title or a comment, or inside a code fence. */
import { columnRoles, partOf, type Part } from "../claim/names.js";
import { InputError, tried } from "../common/errors.js";
import type { Note } from "../common/notes.js";
import { quote } from "../common/text.js";
import { looksLikeJson } from "./contents.js";
import { findHeader } from "./csv/sheet.js";
import { parseJson } from "./json.js";
import { parsePrinted } from "./printed.js";

const FENCE = /^[ \t]*(?:```|~~~).*/gm;
const COMMENT = /^[ \t]*(?:(?:#|\/\/|%).*|\/\*[^]*?(?:\*\/|(?![^])))/gm;
/** Where a list, a dict or an array starts. The brackets in a title, as in "V[s]:", do not count. */
const OPENING =
  /(?<![^\s:=])(?:(?:(?:np\.)?array|matrix|tensor)\(\s*\[|defaultdict\(|[[{]\s*(?:[-+\d.[({'"]|nan|inf|n(?:ull|one)|np\.|array\())/i;
/** Data starts within this many characters of the top of a file, or not at all. */
const TITLE_CHARACTERS = 1 << 16;

/** Spaces in place of the text, so that lines and columns in messages stay true. */
function blank(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

/** The text with everything outside its Markdown code fence blanked, if it has one. */
export function unfenced(text: string): { text: string; notes: Note[] } {
  const fences = /```|~~~/.test(text) ? [...text.matchAll(FENCE)] : [];
  if (fences.length === 0) return { text, notes: [] };
  if (fences.length !== 2) {
    throw new InputError(
      `${fences.length === 1 ? "a code fence is not closed" : "the file has several code fences"}. Keep only the claim itself.`,
    );
  }
  const start = fences[0].index + fences[0][0].length;
  const above = text.slice(0, start).replace(/[^\n]/g, "");
  const message = "Read only what is inside the code fence.";
  return {
    text: above + text.slice(start, fences[1].index),
    notes: [{ code: "ignored-text", message }],
  };
}

/** Data that was written with brackets, and what the text above it says. */
export interface Bracketed {
  readonly data: unknown;
  /** The part that the title names, as "Optimal policy:" does. */
  readonly part?: Part;
  readonly notes: readonly Note[];
}

function parseFrom(text: string, start: number): { data: unknown; notes: Note[] } {
  const json = blank(text.slice(0, start)) + text.slice(start);
  try {
    return { data: parseJson(json), notes: [] };
  } catch (error) {
    // Python prints single quotes, so double ones mean that JSON was intended.
    if (!(error instanceof InputError) || /^[\s[]*\{\s*"/.test(json)) throw error;
  }
  const message = "Read the claim as Python printed it. Printing may have rounded its numbers.";
  return { data: parsePrinted(text, start), notes: [{ code: "printed-array", message }] };
}

function readUnderTitle(text: string, start: number): Bracketed {
  const title = text.slice(0, start).trim();
  // Such a line is data whose opening brackets were lost, or a row of a table.
  const stray = title.split("\n").find((line) => /^\s*[-+[]?\.?\d[^a-df-z]*$/i.test(line));
  if (stray !== undefined) {
    throw new InputError(
      `found ${quote(stray.trim())} before the opening bracket of the array. Keep one whole array in each file.`,
    );
  }
  const { data, notes } = parseFrom(text, start);
  if (title === "") return { data, notes };
  const part = partOf(title.slice(title.lastIndexOf("\n") + 1).replace(/[\s:=]+$/, ""));
  const message = `Took ${quote(title.replace(/\s+/g, " "))} for a title.`;
  return { data, part, notes: [{ code: "ignored-text", message }, ...notes] };
}

/** The data of a text that is JSON or a printed array, or nothing if the text is a table. */
export function readBracketed(file: string): Bracketed | undefined {
  const top = file.slice(0, TITLE_CHARACTERS);
  if (!/[[{]/.test(top)) return undefined;
  const text = file.replace(COMMENT, blank);
  const start = looksLikeJson(text) ? 0 : text.slice(0, TITLE_CHARACTERS).search(OPENING);
  if (start < 0) return undefined;
  // A table under a header may have brackets in its labels.
  const header = start > 0 ? findHeader(text.slice(0, start), columnRoles) : undefined;

  if (!header || header.score <= 1) return readUnderTitle(text, start);
  const found = header.delimiter === " " ? tried(() => readUnderTitle(text, start)) : undefined;
  return found instanceof InputError ? undefined : found;
}
