/** The other files of a model: those that PRISM exports beside a .tra file, and a file of payoffs. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { PayoffOptions } from "../formats/payoffs.js";
import { nameOf, readUnpacked } from "./input.js";

/**
 * The contents of the .lab, .srew and .trew files with the stem of this one, by name, if it is a .tra
 * file. Several reward structures are numbered from 1, as in wlan1.srew and wlan2.srew.
 */
export function companionsOf(path: string): Record<string, Uint8Array> | undefined {
  const [, stem, zipped] = /^([^]*)\.tra(\.gz)?$/i.exec(path) ?? [];
  if (stem === undefined) return undefined;
  // Where a file is there both plain and gzipped, the one that is packed like the .tra is taken.
  const packings = zipped ? [".gz", ""] : ["", ".gz"];
  const find = (own: string, ...endings: readonly string[]): string[] =>
    endings.flatMap(
      (ending) => packings.map((gz) => `${own}.${ending}${gz}`).find(existsSync) ?? [],
    );
  const paths = find(stem, "lab", "srew", "trew");
  for (let number = 1; ; number++) {
    const rewards = find(`${stem}${number}`, "srew", "trew");
    // Beside wlan1.tra, wlan1.srew belongs to that model and not to wlan.tra.
    if (rewards.length === 0 || find(`${stem}${number}`, "tra").length > 0) break;
    paths.push(...rewards);
  }
  return Object.fromEntries(paths.map((each) => [basename(each), readUnpacked(each)]));
}

/** The options that give the payoffs in a file, if that is what `payoffs` names. */
export function payoffsAt(payoffs: unknown): PayoffOptions {
  if (typeof payoffs !== "string" && !(payoffs instanceof URL)) return {};
  return { payoffs: readUnpacked(payoffs), payoffsName: nameOf(payoffs) };
}
