import { parseModel, solve } from "exact-mdp";
import { describe, expect, test } from "vitest";

const choices = (source, options = {}) =>
  parseModel(source, { discount: 0.5, ...options }).toJSON().choices;
const codes = (mdp) => mdp.notes.map(({ code }) => code);

describe("DRN", () => {
  const text = `// a comment
@type: POMDP
@value_type: rational
@parameters

@placeholders
$0 : 1/4
@reward_models
time energy
@nr_states
2
@model
state 0 {3} [1, 10] init
	action __NOLABEL__ [2, 20]
		1 : $0
		1 : 3/4
	action __NOLABEL__
		0 : 1
state 1 {0} "goal [x]"
	action z [0, 5]
		1 : 1
`;
  test("a step pays the state's and the action's reward, and repeated names give way to positions", () => {
    expect(choices(text, { objective: "minimize", reward: "energy" })).toEqual([
      { state: 0, action: 0, cost: "30", next: { 1: "1" } },
      { state: 0, action: 1, cost: "10", next: { 0: "1" } },
      { state: 1, action: "z", cost: "5", next: { 1: "1" } },
    ]);
    const mdp = parseModel(text, { discount: 0.5, objective: "minimize", reward: "time" });
    expect(codes(mdp)).toEqual(["pomdp-as-mdp", "actions-by-position"]);
    expect(() => choices(text, { objective: "minimize" })).toThrow(
      /"time", "energy"\. Choose one with `reward`/,
    );
    expect(() => choices(text, { reward: "time" })).toThrow(
      /`objective: "minimize"` or `objective: "maximize"`/,
    );
  });

  test("a reward model without a name keeps its place", () => {
    const unnamed = text.replace("time energy", " energy ");
    const costs = (reward) =>
      choices(unnamed, { objective: "minimize", reward }).map(({ cost }) => cost);
    expect([costs("energy"), costs("")]).toEqual([
      ["30", "10", "5"],
      ["3", "1", "0"],
    ]);
  });

  test("a wrong --reward is not blamed on a line of the file", () => {
    expect(() => choices(text, { objective: "minimize", reward: "money" })).toThrow(
      /^there is no reward model "money"/,
    );
  });

  test("PRISM's export is told where it may have changed the rewards", () => {
    // As PRISM writes a model whose first structure pays 1 in a state, and whose second 10 for a step.
    const exported = (type, names = " ") =>
      `// Exported by prism\n@type: ${type}\n@reward_models\n${names}\n@nr_states\n1\n@model\nstate 0 [0, 1] goal\naction 0 [10, 0]\n0 : 1\n`;
    const read = (source, options) =>
      parseModel(source, { discount: 0, objective: "minimize", ...options });
    const second = read(exported("MDP"), { reward: "0" });
    expect(second.toJSON().choices[0].cost).toBe("10");
    expect(second.notes[0].message).toMatch(/reward model 0 here is its R\{2\}/);
    expect(codes(read(exported("MDP", "b a"), { reward: "a" }))).toEqual([]);
    expect(read(exported("DTMC", "b a"), { reward: "a" }).notes).toEqual([
      { code: "prism-chain-rewards", message: expect.stringContaining("NAME.tra") },
    ]);
    expect(codes(read(exported("DTMC"), { reach: "goal" }))).toEqual([]);
    expect(codes(read(exported("DTMC").replace("prism", "storm"), { reward: "0" }))).toEqual([]);
  });

  test("each state keeps its own order of actions, through native JSON too", () => {
    const state = (id, first, second) =>
      `state ${id}\naction ${first}\n0 : 1\naction ${second}\n0 : 1\n`;
    const mdp = parseModel(
      `@type: MDP\n@nr_states\n2\n@model\n${state(0, "a", "b")}${state(1, "b", "a")}`,
      { discount: 0, objective: "maximize" },
    );
    expect(solve(parseModel(JSON.stringify(mdp))).policy).toEqual(["a", "b"]);
  });
});
