// What can be tested of certificates without Lean. The tests in kernel/ run the proved checker.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createMdp, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CERTIFICATE_LIMITS } from "../../src/lean/certificate/limits.js";
import { SOURCES } from "../../src/lean/embedded.js";
import { modelOf } from "../../src/model/mdp.js";
import { withNegatedCosts } from "../../src/model/variants.js";
import { LEAN_VERSION, withImports } from "../../src/node/checker-build.js";
import { FOREST, run, scratch } from "../support/command.js";
import { model } from "../support/models.js";
import { sum } from "../support/reference.js";
import { seededCertificates, solutionCertificate, verdictCertificate } from "./certificates.js";
import { conclusionsOf, plainVerdicts } from "./plain-verdicts.js";

const file = scratch();

test("a certificate's conclusions are true of the question that it spells out", () => {
  for (const text of seededCertificates(17))
    expect(plainVerdicts(text), text).toEqual(expect.arrayContaining(conclusionsOf(text)));
});

test("a solution is stated in the model's own sign, and its values stand once", () => {
  const choices = [
    { state: "a", action: "stay", reward: "-1/4", next: { a: "1/3" }, stop: "2/3" },
    { state: "a", action: "go", reward: -2, next: { b: 1 } },
  ];
  expect(solutionCertificate(createMdp({ discount: 0.5, choices }))).toBe(`exact-mdp certificate 1
criterion discounted
objective maximize
discount 1/2
tolerance 0 0
policy-tolerance 0 0
truth optimum
states 2
state 0 2
-1/4 2 0 1
-2 0 1 1
state 1 1
0 1
claimed values
-0.3
0
claimed policy
0
0
bounds on optimum
0 0 claimed
0 0 claimed
values pass
policy pass
end
`);
});

test("a claim with NaN or an infinity keeps its other numbers", () => {
  const mdp = model("1/2", [0, 0, 1, 1], [1, 0, 1, 2], [2, 0, 1, 3], [3, 0, 1, 0]);
  expect(verdictCertificate(mdp, [2.5, NaN, Infinity, -Infinity])).toContain(
    "claimed values\n2.5\nnan\ninfinite\nnan\n",
  );
});

test("a pair in decimals is the exact pair, on both sides of what repair takes for a simple fraction", () => {
  const nudged = fc
    .tuple(
      fc.integer({ min: 2, max: 10_002 }),
      fc.noBias(fc.nat()),
      fc.integer({ min: -45, max: 45 }),
    )
    .map(([q, p, nudge]) => [(1 + (p % (q - 1))) / q, nudge * 1e-16])
    .map(([x, nudge]) => [x + nudge, 1 - x]);
  const random = fc
    .array(fc.noBias(fc.nat()), { minLength: 2, maxLength: 3 })
    .map((weights) => weights.map((w) => (w + 1) / weights.reduce((total, x) => total + x + 1, 0)));
  const rows = [[0.25, 0, 0.75], [1e-7, 1 - 1e-7], ...fc.sample(fc.oneof(nudged, random), 600)];
  const choices = rows.map((row, k) => ({
    state: k % 3,
    action: k,
    reward: -row[0],
    next: { ...row },
  }));
  const { table } = modelOf(createMdp({ discount: 0.5, choices }));
  const direct = rows.filter((_, pair) => {
    const decimals = table.exact.inDecimals(pair);
    if (!decimals) return false;
    const { cost, row } = table.exact(pair);
    const total = sum(decimals.probabilities.map((weight) => F(weight)));
    const found = [
      F(decimals.payoff).neg(),
      ...decimals.probabilities.map((weight) => F(weight).div(total)),
    ];
    const due = [
      F(cost.num).div(cost.den),
      ...row.weights.map((weight) => F(weight).div(row.total)),
    ];
    expect([decimals.isReward, decimals.next, found]).toEqual([true, row.next, due]);
    return true;
  });
  expect(Math.min(direct.length, rows.length - direct.length)).toBeGreaterThan(100);
  expect(withNegatedCosts(table).exact.inDecimals).toBeUndefined();
});

test("rows that are written from their decimals spell the model that was solved", () => {
  const choices = Array.from({ length: 11 }, (_, state) => {
    const p = Math.sqrt(state + 0.5) / 10 ** (1 + (state % 3));
    return { state, action: 0, cost: -p, next: { [state]: p, [(state + 10) % 11]: 1 - p } };
  });
  const text = solutionCertificate(createMdp({ discount: 0.5, choices }));
  expect(text).toContain("\n-0.032403703492039304 0 9 967596296507960800 10 032403703492039304\n");
  expect(plainVerdicts(text)).toEqual(["values pass", "policy pass"]);
});

test("the stored certificates never change", () => {
  const folder = "proofs-tests/formats/certificate-1";
  const texts = readdirSync(folder)
    .sort()
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  for (const text of texts)
    expect(plainVerdicts(text)).toEqual(expect.arrayContaining(conclusionsOf(text)));
  expect(createHash("sha256").update(texts.join("")).digest("hex").slice(0, 16)).toBe(
    "7537bf387309b457",
  );
});

describe("the checker's sources", () => {
  test("outside the trusted files, add no syntax and replace no code", () => {
    const trusted = ["Meaning", "Certificate", "Parse", "Main", "Theorem"];
    const others = [...withImports("Theorem"), ...withImports("Main")].filter(
      (name) => !trusted.includes(name),
    );
    expect(others).toContain("Check");
    for (const name of others) {
      expect(SOURCES[name], name).not.toMatch(
        /\b(sorry|axiom|unsafe|partial|extern|export|csimp|implemented_by|initialize|instance|macro\w*|syntax|notation|elab|set_option|attribute)\b|native|^#/m,
      );
    }
  });

  test("have the limits and the version that the writer, the manual and CI give", () => {
    for (const limit of Object.values(CERTIFICATE_LIMITS)) {
      expect(SOURCES.Parse).toContain(`: Nat := ${limit}\n`);
      expect(readFileSync("docs/certificate.md", "utf8")).toContain(limit.toLocaleString("en-US"));
    }
    expect(readFileSync(".ci/lean", "utf8")).toContain(`version=${LEAN_VERSION}\n`);
    expect(readFileSync("docs/lean.md", "utf8")).toContain(`lean4=${LEAN_VERSION}`);
  });
});

describe("--certificate", () => {
  test("leaves the report and the exit code alone", () => {
    const { status, stdout } = run(["verify", ...FOREST, "--certificate", file("forest.txt")]);
    expect([status, stdout]).toEqual([1, run(["verify", ...FOREST]).stdout]);
    expect(conclusionsOf(readFileSync(file("forest.txt"), "utf8"))).toEqual([
      "values fail",
      "policy pass",
    ]);
  });

  test.each([
    [["solve", FOREST[0], "--horizon", "2"], 'here is "horizon". Drop --certificate.'],
    [["verify", ...FOREST, "--average", "--proved"], 'here is "average". Drop --proved.'],
    [["verify", ...FOREST, "--occupancy", file("visits.json", "[1, 2, 3]")], "not an occupancy"],
    [["verify", ...FOREST, "--start-value", "1", "--from", "young"], "Drop --start-value"],
    [
      ["solve", FOREST[0], "--lean", file("none.txt")],
      "--lean and --certificate name the same file",
    ],
  ])("writes nothing for %j", (words, message) => {
    const { status, stdout, stderr } = run([...words, "--certificate", file("none.txt")]);
    expect([status, stdout, existsSync(file("none.txt"))]).toEqual([2, "", false]);
    expect(stderr).toContain(message);
  });
});
