/** HTML in which every value is escaped, unless it is itself Markup. */
import type { Note } from "../../common/notes.js";
import { printable } from "../../common/text.js";
import { readable, TOO_LONG, type Grid } from "../words.js";
import { CHART_STYLE, PAGE_STYLE, PICTURE_STYLE } from "./style.js";

/** Text that is already HTML. */
export class Markup {
  constructor(readonly text: string) {}
}

/** What may stand in a template. False, null and undefined show as nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === null || content === undefined) return "";
  // Lines and tabs keep their meaning. Other controls would be invisible, or would reorder the text.
  return String(content)
    .replace(/[^\n\t]+/g, printable)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The tag for templates of HTML, which escapes each value. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(
    parts.map((part, k) => part.replace(/\n\s+/g, "\n") + render(values[k])).join(""),
  );
}

/** About so many characters fit across a phone, counting two for the gap between columns. */
const PHONE_WIDTH = 42;

/** The most characters of a fraction that a page holds, and the most that it shows without a click. */
export const LONGEST_FRACTION = 1200;
const LONGEST_UNFOLDED = 16;
const FOLDED = "fraction";

function isFolded(cell: string): boolean {
  return cell.length > LONGEST_UNFOLDED && /^-?\d+(\/\d+|\d{24})$/.test(cell);
}

function cellMarkup(cell: string, isLabel: boolean): Content {
  if (isLabel) return cell;
  if (cell === TOO_LONG) return markup`<span class="faint">in --json</span>`;
  return isFolded(cell)
    ? markup`<details class="fraction"><summary>${FOLDED}</summary>${cell}</details>`
    : cell;
}

/** A table, with an ellipsis where rows were left out. On a phone, each row of a wide one becomes a list. */
export function gridMarkup(grid: Grid): Markup {
  const { headings, numeric, rows } = readable(grid);
  const widthOf = (cell: string = ""): number => (isFolded(cell) ? FOLDED : cell).length;
  const widths = headings.map((heading, k) =>
    Math.max(heading.length, ...rows.map((row) => widthOf(row?.[k]))),
  );
  const isWide = widths.reduce((total, width) => total + width + 2, 0) > PHONE_WIDTH;
  const kind = (k: number): Markup => new Markup(numeric.includes(k) ? ' class="number"' : "");
  const line = (row: readonly string[] | null): Markup =>
    row
      ? markup`<tr>${row.map((cell, k) => markup`<td${kind(k)} data-heading="${headings[k]}">${cellMarkup(cell, k === 0)}</td>`)}</tr>`
      : markup`<tr><td colspan="${headings.length}">…</td></tr>`;
  return markup`<table class="${isWide ? "wide" : "narrow"}">
    <thead><tr>${headings.map((heading, k) => markup`<th${kind(k)}>${heading}</th>`)}</tr></thead>
    <tbody>${rows.map(line)}</tbody></table>`;
}

/** The parts of a page. The script is trusted, and is not escaped. */
export interface Page {
  readonly title: string;
  readonly body: Markup;
  readonly notes: readonly Note[];
  readonly script?: string;
}

/** A whole HTML document. Its security policy forbids every request, so the page cannot use the network even by mistake. */
export function page({ title, body, notes, script }: Page): string {
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
    <link rel="icon" href="data:,"><title>${title} · exact-mdp</title>
    <style>${new Markup(CHART_STYLE + PICTURE_STYLE + PAGE_STYLE)}</style></head>
    <body><main>${body}
    ${notes.length > 0 && markup`<h2>Notes</h2><ul>${notes.map(({ message }) => markup`<li>${message}</li>`)}</ul>`}
    <footer>Made by exact-mdp, in exact arithmetic. Plots and decimals are rounded for display.</footer>
    </main>${script && markup`<script>${new Markup(script)}</script>`}</body></html>
  `.text;
}

/** A plot, with its caption if it has one. */
export function figure(plot: Markup, caption?: Content): Markup {
  return markup`<figure>${plot}${caption && markup`<figcaption>${caption}</figcaption>`}</figure>`;
}

/** A list of terms, each with its meaning or value. */
export function termList(terms: readonly (readonly string[])[]): Markup {
  return markup`<dl>${terms.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;
}
