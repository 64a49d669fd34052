import { readFileSync } from "node:fs";
import { garnet, parseClaim } from "exact-mdp";
import { toLean } from "exact-mdp/lean";
import { readModel } from "exact-mdp/node";
import { expect, test } from "vitest";
import { FOREST } from "../../support/command.js";
import { accepted, file, lean, leanOnEach } from "./lean.js";

const forest = toLean(readModel(FOREST[0]), parseClaim(readFileSync(FOREST[1], "utf8")));
const TINY = `1/1${"0".repeat(40)}`;

/** The text with changes, each made at the last place where it fits, which is after the definitions. */
function changed(text, ...changes) {
  return changes.reduce((result, [old, now]) => {
    const at = result.lastIndexOf(old);
    expect(at, old).toBeGreaterThan(result.indexOf("# Part 2"));
    return result.slice(0, at) + now + result.slice(at + old.length);
  }, text);
}

const EVERY_STATE = "(by exact (next_states (first := 0) 3 (by decide +kernel)\n    no_states))";
const FIRST_STATE = "(fails_in 0 (by decide +kernel))";

test("Lean exits with an error when one reward is changed", () => {
  expect(lean(file("changed.lean", changed(forest, ["⟨4, ", "⟨5, "]))).status).toBe(1);
});

test("the arithmetic refutes each false file", () => {
  const values = "def values : Nat → Rat := byState [[\n  ";
  const cut = "⟨0, [(0, 1)]⟩";
  // It has two blocks of states, which the kernel checks in two runs.
  const long = toLean(garnet({ states: 33, actions: 2, successors: 3 }));
  const lastAction = /\[⟨\d+,(?=.*\n.*\n\]\n)/g;
  const falsehoods = {
    "a cost is changed": changed(forest, ["⟨4, ", `⟨4 + ${TINY}, `]),
    "another action becomes better": changed(forest, ["⟨2, ", "⟨20, "]),
    "a value is 1e-40 higher": changed(forest, [values, `${values}${TINY} + `]),
    "a value is 1e-40 lower": changed(forest, [values, `${values}-${TINY} + `]),
    "the last state's cost is changed": changed(long, [long.match(lastAction).at(-1), "[⟨-5000,"]),
    "the objective is reversed": changed(forest, [
      "objective := .maximize",
      "objective := .minimize",
    ]),
    "the discount is changed": changed(forest, ["24/25", "23/25"]),
    "the policy is changed": changed(forest, [
      "def policy : Nat → Lottery := byState [[\n  take 0",
      "def policy : Nat → Lottery := byState [[\n  take 1",
    ]),
    "a row sums to over 1": changed(forest, [cut, `⟨0, [(0, 1), (1, ${TINY})]⟩`]),
    "a probability is negative": changed(forest, [cut, `⟨0, [(0, 1/2), (1, -${TINY})]⟩`]),
    "a next state does not exist": changed(forest, [cut, "⟨0, [(3, 1)]⟩"]),
    "the policy takes an action that does not exist": changed(forest, ["take 0 --", "take 2 --"]),
    "the policy's earnings are false": changed(forest, ["51316/625", `51316/625 + ${TINY}`]),
    "the failure is called a pass": changed(
      forest.replaceAll("¬ model.ValuesPass", "model.ValuesPass"),
      [
        `mt (Model.values_iff optimal.2.1).1 ${FIRST_STATE}`,
        `(Model.values_iff optimal.2.1).2 ${EVERY_STATE}`,
      ],
    ),
    "the pass is called a failure": changed(
      forest.replaceAll("model.PolicyPasses", "¬ model.PolicyPasses"),
      [
        `(Model.policy_iff optimal.2.1 earns).2 ${EVERY_STATE}`,
        `mt (Model.policy_iff optimal.2.1 earns).1 ${FIRST_STATE}`,
      ],
    ),
  };
  const skipping = changed(forest, [
    `+kernel) ${EVERY_STATE}`,
    `+kernel) ${EVERY_STATE.replace("3", "2")}`,
  ]);
  const [ofForest, ofLong, ofSkipping, ...said] = leanOnEach([
    forest,
    long,
    skipping,
    ...Object.values(falsehoods),
  ]);
  expect([ofForest, ofLong]).toEqual([
    accepted("optimal", "earns", "verdict"),
    accepted("optimal"),
  ]);
  expect(ofSkipping.at(-1), "a proof that skips a state").toContain("sorryAx");
  Object.keys(falsehoods).forEach((name, k) => {
    expect.soft(said[k][0], name).toMatch(/^Tactic `decide`/);
    expect.soft(said[k].at(-1), name).toContain("sorryAx");
  });
});

test("the definitions are not vacuous", () => {
  const examples = `
/-- It waits, unless the last step waited too. Then it cuts with probability 1/3. -/
def restless : Strategy
  | (_, 0) :: _, _ => [(0, 2/3), (1, 1/3)]
  | _, _ => take 0

theorem allowed : model.Follows (fun _ => none) restless := fun h i hi => ⟨by
  unfold restless; split <;> revert i <;> decide +kernel, nofun⟩

-- From the old forest: 4 now, and then with probability 9/10 it is old, and pays 4 or 2.
example : model.total model.payoff restless 2 [] 2 = 4 + 24/25 * (9/10 * (2/3 * 4 + 1/3 * 2)) := by
  decide +kernel

-- So the theorem bounds this strategy, which is neither stationary nor deterministic.
example : Eventually fun n => model.total model.payoff restless n [] 2 ≤ values 2 + 1/1000 :=
  ((optimal.2.1 2 (by decide +kernel)).1 restless allowed).2 _ (by decide +kernel)

example : ¬ model.Follows (fun _ => none) fun _ _ => take 2 := fun h =>
  absurd (h [] 0 (by decide +kernel)).1 (by decide +kernel)

theorem differs {p o} {v w : Nat → Rat} (hv : model.IsExactly (model.Extreme p o) v) (h : v 0 ≠ w 0) :
    ¬ model.IsExactly (model.Extreme p o) w := fun hw =>
  match (hv 0 (by decide +kernel)).meet (hw 0 (by decide +kernel)) with
  | ⟨.finite _, ⟨a, b⟩, c, d⟩ => h (Rat.le_antisymm (Rat.le_trans a d) (Rat.le_trans c b))

example : ¬ model.IsOptimum claimedValues := differs optimal.2.1 (by decide +kernel)

example : ¬ model.Earns (follow policy) fun i => values i + ${TINY} :=
  differs optimal.2.2 (by decide +kernel)
`;
  expect(leanOnEach([forest], examples)).toEqual([accepted("optimal", "earns", "verdict")]);
});
