import { createMdp, evaluatePolicy, solve, twoStateExample, verify } from "exact-mdp";
import { arbitraryDegenerateMdp } from "exact-mdp/fast-check";
import { toLean } from "exact-mdp/lean";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FOREST, run } from "../../support/command.js";
import { raggedMdp } from "../../support/models.js";
import { frozenLake, hostileMdp } from "../models.js";
import { accepted, acceptedVerdict, file, lean, leanOnEach } from "./lean.js";

test("Lean accepts the file of the forest's failure, with its standard axioms alone", () => {
  expect(run(["verify", ...FOREST, "--lean", file("forest.lean")]).status).toBe(1);
  const { status, messages } = lean(file("forest.lean"));
  expect([status, messages.map(({ data }) => data)]).toEqual([
    0,
    accepted("optimal", "earns", "verdict"),
  ]);
});

test("Lean accepts the optimum of the paper's model, FrozenLake 8×8, and awkward models", () => {
  const oneChoice = (discount, cost, next) =>
    createMdp({ discount, choices: [{ state: 0, action: 0, cost, next }] });
  const models = [
    twoStateExample(),
    frozenLake(),
    hostileMdp(),
    oneChoice(0, "-1e-400", { 0: 1 }),
    oneChoice(`0.${"9".repeat(60)}`, "1e300", { 0: 0.333333, 1: 0.666666 }),
  ];
  expect(leanOnEach(models.map((mdp) => toLean(mdp)))).toEqual(
    models.map(() => accepted("optimal")),
  );
});

/** Claims of every kind about a model, some right and some wrong, each with its options. */
function claimsAbout(mdp, k) {
  const { values, policy } = solve(mdp);
  const choices = [...mdp.choices()];
  const own = mdp.states.map((state) => choices.filter((choice) => choice.state === state));
  const last = own.map((list) => list.at(-1)?.action ?? null);
  const uniform = own.map((list) =>
    list.length === 0
      ? null
      : Object.fromEntries(list.map(({ action }) => [action, `1/${list.length}`])),
  );
  const qOf = (v) =>
    own.map((list) =>
      Object.fromEntries(
        list.map(({ action, payoff, next }) => [
          action,
          [...next].reduce(
            (sum, [j, p]) => sum.add(v[mdp.states.indexOf(j)].mul(p).mul(mdp.discount)),
            payoff,
          ),
        ]),
      ),
    );
  const earned = evaluatePolicy(mdp, uniform);
  const zeros = qOf(values).map((row) => Object.fromEntries(Object.keys(row).map((a) => [a, 0])));
  const claims = [
    [{ values, policy, q: qOf(values) }, { tolerance: 0 }],
    [
      { values: earned, policy: uniform },
      { relativeTolerance: "1/10", policyTolerance: 1 },
    ],
    [
      { values: earned, q: qOf(earned), policy: uniform },
      { evaluate: true, tolerance: 0 },
    ],
    [{ values, q: qOf(values), policy: last }, { evaluate: true }],
    [{ q: qOf(values) }, {}],
    [{ q: zeros }, {}],
    [{ q: qOf(earned) }, { judge: "policy" }],
    [{ values: values.map(Number), policy: last }, { method: "bounds" }],
  ];
  return [claims[k % 8], claims[(k + 3) % 8]];
}

test("Lean proves the verdict that verify gives, on tie-rich and ragged models", () => {
  const models = [...fc.sample(arbitraryDegenerateMdp(), 16), ...fc.sample(raggedMdp, 8)];
  const cases = models.flatMap((mdp, k) => claimsAbout(mdp, k).map((each) => [mdp, ...each]));
  const texts = cases.map((each) => toLean(...each));
  const seen = new Set();
  texts.forEach((text, k) => {
    const statement = /^theorem verdict :([^]*?):=/m.exec(text)[1];
    const parts = statement.match(/(¬ )?model\.(ValuesPass|QPasses|PolicyPasses)/g);
    const stated = (kind) => {
      const own = parts.filter((part) => kind.test(part));
      return own.length === 0 ? undefined : own.join().includes("¬") ? "fail" : "pass";
    };
    const { values, policy } = verify(...cases[k]);
    expect([stated(/Values|Q/), stated(/Policy/)]).toEqual([values?.verdict, policy?.verdict]);
    parts.forEach((part) => seen.add(part));
  });
  expect(seen.size, "each part both passes and fails").toBe(6);
  expect(leanOnEach(texts)).toEqual(texts.map(acceptedVerdict));
});

test("an error on the tolerance passes, and one 1e-40 past it fails", () => {
  // The optimum is 10. The second action earns 20, and its action value is 11.
  const mdp = createMdp({ discount: "9/10", P: [[[1]], [[1]]], c: [[1, 2]] });
  const below = (whole) => `${whole - 1}.${"9".repeat(40)}`;
  const edges = [
    [{ values: [13] }, (x) => ({ tolerance: x }), 3],
    [{ values: [-20] }, (x) => ({ tolerance: 10, relativeTolerance: x }), 2],
    [{ q: [[10, 44]] }, (x) => ({ tolerance: 0, relativeTolerance: x }), 3],
    [{ policy: [1] }, (x) => ({ policyTolerance: x }), 10],
    [{ policy: [1] }, (x) => ({ policyTolerance: 0, relativeTolerance: x }), 1],
  ];
  const texts = edges.flatMap(([claim, options, edge]) =>
    [edge, below(edge)].map((x) => toLean(mdp, claim, options(x))),
  );
  expect(texts.map((text) => text.includes("-- FAIL"))).toEqual(edges.flatMap(() => [false, true]));
  expect(leanOnEach(texts)).toEqual(texts.map(acceptedVerdict));
});
