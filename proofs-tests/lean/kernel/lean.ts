// Runs the `lean` on the PATH. These tests fail without one, since a skip would prove nothing.
import { spawnSync } from "node:child_process";
import { scratch } from "../../support/command.js";

export const file = scratch();

/** Lean's exit code and messages for a file. */
export function lean(path) {
  const run = spawnSync("lean", ["--threads=1", "--memory=2500", "--json", path], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (run.error) throw new Error(`Install Lean as docs/lean.md says: ${run.error.message}`);
  const messages = run.stdout.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
  return { status: run.status, messages };
}

/** All that Lean says of a theorem that it has checked. */
export const accepted = (...names) =>
  names.map((name) => `'${name}' depends on axioms: [propext, Classical.choice, Quot.sound]`);

/** The same for a verdict, which has a third theorem if the claim has a policy. */
export const acceptedVerdict = (text) =>
  accepted("optimal", ...(text.includes("theorem earns :") ? ["earns"] : []), "verdict");

/**
 * What Lean says of each text. They share their first two parts, which take Lean seconds, so each
 * third part gets a namespace in one file.
 */
export function leanOnEach(texts) {
  const cut = (text) => text.indexOf("/-! # Part 3");
  let whole = texts[0].slice(0, cut(texts[0]));
  const firstLines = texts.map((text, k) => {
    const line = whole.split("\n").length;
    whole += `namespace Case${k}\n${text.slice(cut(text))}\nend Case${k}\n`;
    return line;
  });
  const said = texts.map(() => []);
  for (const { pos, data } of lean(file("cases.lean", whole)).messages) {
    const k = firstLines.findLastIndex((line) => line <= pos.line);
    if (k < 0) throw new Error(`the general part is at fault: ${data}`);
    said[k].push(data.replaceAll(`Case${k}.`, "").trim());
  }
  return said;
}
