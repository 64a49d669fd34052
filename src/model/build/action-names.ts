/** The names that a caller gives to a model's actions, such as the arrows of a printed policy. */
import { asList } from "../../common/data.js";
import { InputError, within } from "../../common/errors.js";
import type { Note } from "../../common/notes.js";
import { counted, quote, quoteSome } from "../../common/text.js";
import { option } from "../../common/wording.js";
import { labelKey, Labels, type Label } from "../labels.js";
import { splitItems } from "../tuples.js";

/** The actions under their new names. If they had names already, `notes` gets the pairing. */
export function renameActions(own: readonly Label[], given: unknown, notes: Note[]): Label[] {
  return within(option("actionNames"), () => {
    const list =
      typeof given === "string" ? splitItems(given).map(labelKey) : asList(given, "names");
    const names = Labels.listed("action", list).finish().labels;
    if (names.length !== own.length) {
      throw new InputError(
        `found ${counted(names.length, "name")}, and the model has ${counted(own.length, "action")}: ${quoteSome(own)}. ` +
          "Give one name for each, in that order, with commas between them.",
      );
    }
    // Whoever lists the model's own names in another order means to reorder them, not to swap them.
    const places = new Map(own.map((name, k) => [name, k]));
    const moved = names.find(
      (name, k) => typeof name === "string" && (places.get(name) ?? k) !== k,
    );
    if (moved !== undefined) {
      throw new InputError(
        `${quote(moved)} is already the name of another action. Follow the model's order: ${quoteSome(own)}.`,
      );
    }
    if (own.some((name, k) => typeof name === "string" && name !== names[k])) {
      notes.push({
        code: "actions-renamed",
        message: `Renamed the actions ${quoteSome(own)} to ${quoteSome(names)}.`,
      });
    }
    return names;
  });
}
