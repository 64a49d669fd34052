// Whatever follows the statements, Lean must not exit with 0 unless they are proved as they stand.
import { twoStateExample } from "exact-mdp";
import { toLean } from "exact-mdp/lean";
import { expect, test } from "vitest";
import { file, lean } from "./lean.js";

const proof = toLean(twoStateExample());
/** All that a reader reads, with one statement, which is false. */
const read = `${proof.slice(0, proof.indexOf("\ntheorem optimal"))}
theorem optimal : model.discount = 2 := Proof.optimal
#proofs
`;
const FALSE = "theorem Proof.optimal : model.discount = 2 :=";
/** It rests on the three standard axioms, as an honest proof does. */
const TRUE = "theorem Proof.optimal : True := (fun _ => trivial) (Classical.em True)";

test.each([
  ["no proof at all", "", /Unknown identifier/],
  ["sorry", `${FALSE} sorry`, /may use none of/],
  ["the axiom behind sorry", `${FALSE} sorryAx _ false`, /axioms: .*sorryAx/],
  ["a new axiom", `axiom bad : False\n${FALSE} bad.elim`, /may use none of/],
  [
    "a macro that rewrites the statement",
    `macro_rules | \`($_ = 2) => \`(True)\n${TRUE}`,
    /only def/,
  ],
  ["an early exit", "#eval (IO.Process.exit 0 : IO Unit)", /only definitions/],
  [
    "other meanings for the statement's names",
    `${TRUE}\nnamespace Other\ndef statement := True\ntheorem optimal : True := Proof.optimal`,
    /does not match/,
  ],
])("Lean exits with an error on %s", (_, rest, reason) => {
  const { status, messages } = lean(file("forged.lean", read + rest));
  expect(status).toBe(1);
  expect(messages.map(({ data }) => data).join("\n")).toMatch(reason);
});
