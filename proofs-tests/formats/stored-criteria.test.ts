// Files as the release with four criteria and the audit wrote them. Every later release must open them,
// so they are never rewritten.
import { verify } from "exact-mdp";
import { readClaim, readModel } from "exact-mdp/node";
import { expect, test } from "vitest";
import { run } from "../support/command.js";

const stored = (name) => `proofs-tests/formats/version-1-criteria/${name}.json`;

test.each([
  ["discounted", "model", []],
  ["total", "model", ["--discount", "1"]],
  ["average", "horizon-model", ["--average"]],
  ["horizon", "horizon-model", []],
])("a stored %s solution passes check, and is a claim", (criterion, model, flags) => {
  const words = [stored(model), stored(criterion), ...flags, "--json"];
  for (const command of [["check"], ["verify", "--tolerance", "0"]])
    expect(JSON.parse(run([...command, ...words]).stdout)).toMatchObject({
      verdict: "pass",
      criterion,
    });
});

test("a stored solution for every discount passes check", () => {
  const { stdout } = run(["check", stored("model"), stored("discounts"), "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "pass", kind: "discounts" });
});

test.each([
  ["smallest", "discounted", "2"],
  ["undiscounted", "total", "1"],
  ["average", "average", "1"],
  ["horizon", "horizon", "1"],
])("a case saved from the audit's %s suite still fails, by as much", (suite, criterion, error) => {
  const [model, claim] = ["model", "claim"].map((part) => stored(`audit-${suite}/case-1.${part}`));
  const mdp = readModel(model, { numbers: "double", layout: "action-first" });
  const result = verify(mdp, readClaim(claim), { average: suite === "average" });
  expect(result).toMatchObject({ verdict: "fail", criterion });
  expect(result.values.error.lower.toFraction()).toBe(error);
});
