// What can be tested without Lean. The tests in kernel/ have Lean check the files.
import { existsSync, readFileSync } from "node:fs";
import { createMdp, garnet, InputError, LimitError, solve, twoStateExample } from "exact-mdp";
import { toLean } from "exact-mdp/lean";
import { readClaim, readModel } from "exact-mdp/node";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LEAN_LIMITS, requireShortValues } from "../../src/lean/limits.js";
import { FOREST, run, scratch } from "../support/command.js";
import { model, raggedMdp } from "../support/models.js";
import { hostileMdp } from "./models.js";

const file = scratch();
const forest = readModel(FOREST[0]);
const numbers = (text) => text.slice(text.indexOf("/-! # Part 2"), text.indexOf("/-! # Part 3"));
const code = (text) => numbers(text).replace(/\s*--.*/g, "");
const definition = (text, name) =>
  new RegExp(`def ${name} .*?:= ([^]*?)\n\n`).exec(code(text))[1].replace(/\s+/g, " ");
const statement = (text) => /^theorem verdict :\s*([^]*?) :=/m.exec(text)[1].split(/ ∧\s+/);

describe("the file", () => {
  test("holds the definitions as they are in the source, and takes nothing on trust", () => {
    const text = toLean(forest, readClaim(FOREST[1]));
    expect(text).toContain(readFileSync("src/lean/source/Meaning.lean", "utf8"));
    // The command that bars these words must name them.
    expect(text.replace(/let barred := .*/, "")).not.toMatch(
      /\b(sorry|axiom|import|unsafe|implemented_by)\b|native/,
    );
  });

  test("has every number and statement before any proof, and no command after that", () => {
    const [read, proofs] = toLean(forest, readClaim(FOREST[1])).split(/^#proofs/m);
    expect(
      read.match(/^theorem .*\n[^]*?:=\n.*/gm).map((each) => each.split(/\s+/).at(-1)),
    ).toEqual(["Proof.optimal", "Proof.earns", "Proof.verdict"]);
    expect(read).not.toMatch(/:= by\b/);
    expect(proofs).not.toMatch(/def (actions|model|values|claimed\w+|earned|\w*[tT]olerance) /);
    expect(proofs).not.toMatch(/\b(instance|notation|infix[lr]?|prefix|syntax|macro\w*)\b/);
  });

  test("gives each action of a model once, in lowest terms and in the model's own sign", () => {
    fc.assert(
      fc.property(raggedMdp, (mdp) => {
        const text = toLean(mdp);
        const choices = [...mdp.choices()];
        const expected = mdp.states.map((state) => {
          const own = choices.filter((choice) => choice.state === state);
          const actions = own.map(({ payoff, next }) => {
            const row = [...next].map(([j, p]) => `(${mdp.states.indexOf(j)}, ${p.toFraction()})`);
            return `⟨${payoff.toFraction()}, [${row.join(", ")}]⟩`;
          });
          return `[${actions.join(", ") || "⟨0, []⟩"}]`;
        });
        const values = solve(mdp).values.map((value) => value.toFraction());
        expect(definition(text, "actions")).toBe(`byState [[ ${expected.join(", ")} ]]`);
        expect(definition(text, "values")).toBe(`byState [[ ${values.join(", ")} ]]`);
        expect(text).toContain(
          `objective := .${mdp.objective}\n  discount := ${mdp.discount.toFraction()}\n`,
        );
      }),
      { numRuns: 30 },
    );
  });

  test("gives the claim's numbers, and the tolerances in force", () => {
    const claim = {
      values: [0.5, -2, "6/4"],
      q: [
        [1, 2.5],
        [0, 0],
        [-1, 3],
      ],
      policy: [
        [0.25, 0.75],
        [1, 0],
        [0, 1],
      ],
    };
    const text = toLean(forest, claim, {
      tolerance: 0.5,
      relativeTolerance: "1e-3",
      policyTolerance: 2,
    });
    expect(
      ["claimedValues", "claimedQ", "tolerance", "policyTolerance"].map((name) =>
        definition(text, name),
      ),
    ).toEqual([
      "byState [[ 1/2, -2, 3/2 ]]",
      "byState [[ [1, 5/2], [0, 0], [-1, 3] ]]",
      "{ absolute := 1/2, relative := 1/1000 }",
      "{ absolute := 2, relative := 1/1000 }",
    ]);
    expect(definition(text, "claimedPolicy")).toMatch(
      /^byState \[\[ \[\(0, 1\/4\), \(1, 3\/4\)\], /,
    );
  });

  test("states each part that is judged, and no other", () => {
    const stated = (claim, options) => statement(toLean(twoStateExample(), claim, options));
    const claim = { values: [30, 40], policy: [1, 1] };
    expect(stated(claim, { judge: "policy" })).toEqual([
      "¬ model.PolicyPasses everywhere policyTolerance (follow claimedPolicy)",
    ]);
    expect(stated(claim, { evaluate: true })).toEqual([
      "model.ValuesPass (model.Earnings (follow claimedPolicy)) tolerance (finite claimedValues)",
    ]);
    expect(
      stated({
        q: [
          [0, 1],
          [0, 1],
        ],
      }),
    ).toEqual([
      "¬ model.QPasses model.Optimum tolerance (finiteTable claimedQ)",
      "model.PolicyPasses everywhere policyTolerance (follow (model.greedy claimedQ))",
    ]);
  });

  test("says when rows were repaired", () => {
    const opening = (p) => toLean(model("1/2", [0, 0, 1, { 0: p, 1: 0.5 }])).split("/-!")[0];
    expect(opening(0.499999)).toMatch(/^-- +Repaired 1 row/m);
    expect(opening(0.5)).not.toContain("Repaired");
  });

  test("keeps labels in comments", () => {
    const text = toLean(hostileMdp(), { policy: solve(hostileMdp()).policy });
    expect(numbers(text)).toContain('"-/ axiom bad : False /-"');
    expect(code(text)).not.toMatch(/bad|exit/);
    expect(text.split("/-!")[0]).toMatch(/^(--.*\n)+\n$/);
    expect(text).not.toMatch(/[\r\t\u2028\u202e]/);
  });
});

describe("toLean refuses", () => {
  test.each([
    [() => toLean(model(1, [0, 0, 1, 1])), /only the discounted criterion/],
    [() => toLean(forest, undefined, { horizon: 3 }), /only the discounted criterion/],
    [() => toLean(forest, [1, 2, 3], { average: true }), /only the discounted criterion/],
    [() => toLean(forest, [1, NaN, 3]), /NaN in state "grown"/],
    [
      () =>
        toLean(forest, {
          q: [
            [0, 0],
            [0, 0],
            [0, -Infinity],
          ],
        }),
      /-Infinity in state "old"/,
    ],
    [() => toLean(forest, [1, 2, 3], { from: ["young"] }), /from the start/],
    [() => toLean(forest, [1, 2, 3], { fromStart: true }), /from the start/],
    [() => toLean(forest, { values: [1, 2, 3], occupancy: [1, 2, 3] }), /not an occupancy/],
    [() => toLean(forest, [1, 2, 3], { method: "quick" }), /method is "quick"/],
    [() => toLean(forest, undefined, { tolerance: 1 }), /no option "tolerance"/],
  ])("%s", (call, message) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });

  test("nothing for a NaN in a part that is not judged", () => {
    const text = toLean(forest, { values: [1, NaN, 3], policy: [0, 0, 0] }, { judge: "policy" });
    expect(statement(text)).toEqual([
      "model.PolicyPasses everywhere policyTolerance (follow claimedPolicy)",
    ]);
  });

  test("a model just past a limit, and not one at it", () => {
    // Each action is one payoff and one probability.
    const loops = (states, actions) =>
      createMdp({
        discount: 0,
        choices: Array.from({ length: states * actions }, (_, k) => {
          return { state: k % states, action: Math.floor(k / states), cost: 0, next: { 0: 1 } };
        }),
      });
    const [states, inAll, inOne, digits, longest] = Object.values(LEAN_LIMITS);
    const values = (count, length) =>
      Array(count).fill({ num: 1n - 10n ** BigInt(length), den: 1n });
    for (const [what, check] of Object.entries({
      states: (more) => toLean(loops(states + more, 1)),
      "payoffs and probabilities": (more) => toLean(loops(inAll / 20, 10 + more)),
      "payoffs and probabilities in one state": (more) => toLean(loops(1, inOne / 2 + more)),
      "digits in the exact values": (more) =>
        requireShortValues(values(digits / 1000 - 1 + 2 * more, 1000)),
      "digits in one exact value": (more) => requireShortValues(values(1, longest - 1 + 2 * more)),
    })) {
      check(0);
      expect(() => check(1)).toThrow(LimitError);
      expect(() => check(1)).toThrow(`${what}, and the limit is`);
    }
  });

  test("by the limits that the manual gives", () => {
    for (const limit of Object.values(LEAN_LIMITS))
      expect(readFileSync("docs/lean.md", "utf8")).toContain(
        `over ${limit.toLocaleString("en-US")} `,
      );
  });
});

describe("--lean", () => {
  test.each([
    [["solve", FOREST[0]], 0, () => toLean(forest)],
    [["verify", ...FOREST, "--json"], 1, () => toLean(forest, readClaim(FOREST[1]))],
  ])("writes the library's text, and leaves the output of %j alone", (words, status, text) => {
    const proved = run([...words, "--lean", file("proof.lean")]);
    expect([proved.status, proved.stdout]).toEqual([status, run(words).stdout]);
    expect(readFileSync(file("proof.lean"), "utf8")).toBe(text());
  });

  test("writes nothing when it refuses", () => {
    const large = file("large.json", JSON.stringify(garnet({ states: 2001, actions: 1 })));
    for (const [words, status, message] of [
      [["solve", large], 3, "too large for Lean"],
      [["solve", FOREST[0], "--horizon", "2"], 2, "discounted criterion"],
      [["solve", FOREST[0], "--reach", "old", "--maximize"], 2, "discounted criterion"],
      [["solve", FOREST[0], "--from", "young"], 2, "from the start"],
      [["verify", ...FOREST, "--from", "young"], 2, "from the start"],
      [["verify", FOREST[0], file("nan.json", "[1, NaN, 3]")], 2, "NaN"],
      [["solve", FOREST[0], "--html", file("none.lean")], 2, "the same file"],
    ]) {
      const refused = run([...words, "--lean", file("none.lean")]);
      expect([refused.status, refused.stdout, existsSync(file("none.lean"))]).toEqual([
        status,
        "",
        false,
      ]);
      expect(refused.stderr).toContain(message);
    }
  });

  test("does not overwrite an input", () => {
    const values = file("values.json", "[1, 2, 3]");
    expect(run(["verify", FOREST[0], "--values", values, "--lean", values]).status).toBe(2);
    expect(readFileSync(values, "utf8")).toBe("[1, 2, 3]");
  });
});
