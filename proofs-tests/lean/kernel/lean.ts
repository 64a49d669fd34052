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

/** The text from one mark up to another. */
const part = (text, from, to) => text.slice(text.indexOf(from), to && text.indexOf(to));

/**
 * What Lean says of each text. They share their definitions and general proofs, which take Lean seconds,
 * so the rest of each gets a namespace in one file. `more` is checked after each text's theorems.
 */
export function leanOnEach(texts, more = "") {
  const numbers = "/-! # Part 2";
  const own = "theorem Proof.optimal";
  let whole = part(texts[0], "--", numbers) + part(texts[0], "/-! # Part 4", own);
  const firstLines = texts.map((text, k) => {
    const line = whole.split("\n").length;
    const statements = part(text, "\ntheorem optimal", "\n#proofs /-!");
    const prints = statements.match(/(?<=^theorem )\w+/gm).map((name) => `#print axioms ${name}`);
    const parts = [
      part(text, numbers, "/-! # Part 3"),
      part(text, own),
      statements,
      more,
      ...prints,
    ];
    whole += `namespace Case${k}\n${parts.join("\n")}\nend Case${k}\n`;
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
