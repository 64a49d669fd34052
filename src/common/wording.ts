/**
 * Messages that name options. The name is kept as data, since the command spells it as a flag, the
 * library as an option and Python as a keyword.
 */

/** An option by its name in the library, with a value if the message advises one. */
export interface OptionName {
  readonly option: string;
  readonly value?: string | number | true;
}

/** A message, or a part of one. */
export type Wording = string | OptionName | readonly Wording[];

/** How a front end writes an option. */
export type Spelling = (named: OptionName) => string;

/** An option, to stand in a message. */
export function option(name: string, value?: OptionName["value"]): OptionName {
  return value === undefined ? { option: name } : { option: name, value };
}

/** A template that keeps the options in it as data. */
export function say(text: TemplateStringsArray, ...parts: readonly (Wording | number)[]): Wording {
  const kept = parts.map((part) => (typeof part === "number" ? String(part) : part));
  return text.map((piece, k) => [piece, kept[k] ?? ""]);
}

/** A message as text. */
export function spell(wording: Wording, spelling: Spelling): string {
  if (typeof wording === "string") return wording;
  if ("option" in wording) return spelling(wording);
  return wording.map((part) => spell(part, spelling)).join("");
}

/** As in `layout: "action-first"`. */
export const asOption: Spelling = ({ option: name, value }) =>
  value === undefined ? `\`${name}\`` : `\`${name}: ${JSON.stringify(value)}\``;

/** An option's name in lower case, with `joint` between its words. */
export function jointName(name: string, joint: string): string {
  return name.replace(/[A-Z]/g, (capital) => joint + capital.toLowerCase());
}

/** As in --layout action-first. The command has a flag for each objective. */
export const asFlag: Spelling = ({ option: name, value }) => {
  if (name === "objective" && value !== undefined) return `--${value}`;
  const flag = `--${jointName(name, "-")}`;
  return value === undefined || value === true ? flag : `${flag} ${value}`;
};
