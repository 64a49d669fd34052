import { parseClaim, parseModel, verify } from "exact-mdp";
import { readModel } from "exact-mdp/node";
import fc from "fast-check";
import { gzipSync } from "fflate";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { run } from "../support/command.js";
import { anyMdp } from "../support/models.js";
import { bytesOf } from "../support/writers.js";

const TRA = "# Transitions (MDP)\n2 3 4\n0 0 0 1/4 go\n0 0 1 0.75 go\n0 1 1 1\n1 0 1 1 rest\n";
const LAB = '# Labels\n0="init" 1="deadlock" 2="goal"\n0: 0\n1: 2\n';
const srew = (name, reward) => `# Reward structure "${name}"\n# State rewards\n2 1\n0 ${reward}\n`;
const TREW = '# Reward structure "time"\n# Transition rewards\n2 3 2\n0 0 0 2\n0 0 1 2\n';
const asked = { until: "goal", objective: "minimize" };
const read = (tra, companions, options = {}) =>
  parseModel(tra, { ...asked, companions, ...options });
const costs = (mdp) => mdp.toJSON().choices.map(({ cost }) => cost);
const codes = (mdp) => mdp.notes.map(({ code }) => code);

test("a .tra file with its companions is the same model as its DRN", () => {
  const drn = `@type: MDP\n@reward_models\ntime\n@nr_states\n2\n@model
state 0 [1/2] init\naction go [2]\n0 : 1/4\n1 : 0.75\naction __NOLABEL__ [0]\n1 : 1
state 1 [0] goal\naction rest [0]\n1 : 1`;
  const expected = parseModel(drn, asked).toJSON();
  const mdp = read(TRA, { "m.lab": LAB, "m.srew": srew("time", "1/2"), "m.trew": TREW });
  expect(mdp.toJSON()).toEqual({ ...expected, labels: { ...expected.labels, deadlock: [] } });
  expect(costs(mdp)).toEqual(["5/2", "1/2", "0"]);
});

test("a model written as .tra and .trew reads back equal", () => {
  fc.assert(
    fc.property(anyMdp({ stops: false }), (mdp) => {
      const { choices, states } = mdp.toJSON();
      const file = (last) => {
        const rows = choices.flatMap((choice) => {
          const own = choices.filter(({ state }) => state === choice.state).indexOf(choice);
          return Object.entries(choice.next).map(
            ([to, p]) => `${choice.state} ${own} ${to} ${last(choice, p)}`,
          );
        });
        return [`${states.length} ${choices.length} ${rows.length}`, ...rows].join("\n");
      };
      const companions = { "m.trew": file(({ cost, reward }) => cost ?? reward) };
      const options = { discount: mdp.discount, objective: mdp.objective, companions };
      expect(
        parseModel(
          file(({ action }, p) => `${p} ${action}`),
          options,
        ).toJSON(),
      ).toEqual(mdp.toJSON());
    }),
  );
});

test("a chain pays each transition its own reward, and a state without transitions loops", () => {
  const mdp = read("3 3\n0 1 0.5 a\n0 2 0.5 b\n2 2 1\n", {
    "m.trew": "3 1\n0 2 5",
    "m.srew": "3 1\n1 7",
  });
  expect(mdp.toJSON().choices).toEqual([
    { state: 0, action: 0, cost: "5/2", next: { 1: "1/2", 2: "1/2" } },
    { state: 1, action: 0, cost: "7", next: { 1: "1" } },
    { state: 2, action: 0, cost: "0", next: { 2: "1" } },
  ]);
  expect(codes(mdp)).toEqual(["companions", "deadlocks"]);
});

test("a choice that is paid on only some transitions has a note, which strict refuses", () => {
  const companions = { "m.trew": "2 3 1\n0 0 1 4" };
  expect(costs(read(TRA, companions))).toEqual(["3", "0", "0"]);
  expect(() => read(TRA, companions, { strict: true })).toThrow(/only some of their transitions/);
});

test("Storm's form has no counts, and names its labels in each row", () => {
  const mdp = read("mdp\n0 0 1 1\n0 1 0 1\n1 0 1 1\n", {
    "m.lab": "#DECLARATION\ninit goal\n#END\n0 init\n1 goal\n",
    "m.srew": "0 1\n",
    "m.trew": "0 1 0 2\n",
  });
  expect([mdp.actions, costs(mdp)]).toEqual([
    [0, 1],
    ["1", "3", "0"],
  ]);
  expect(mdp.toJSON()).toMatchObject({ start: { 0: "1" }, labels: { goal: [1] } });
});

describe("readModel", () => {
  const folder = (files) => {
    const path = mkdtempSync(join(tmpdir(), "exact-mdp-"));
    onTestFinished(() => rmSync(path, { recursive: true }));
    for (const [name, text] of Object.entries(files)) {
      const packs = name.endsWith(".gz") && typeof text === "string";
      writeFileSync(join(path, name), packs ? gzipSync(bytesOf(text)) : text);
    }
    return (name, options = asked) => readModel(join(path, name), options);
  };

  test("finds numbered reward structures, gzipped or not, by name or else by number", () => {
    const open = folder({
      "m4.tra.gz": TRA,
      "m4.lab.gz": LAB,
      "m41.srew": srew("time", 1),
      "m41.trew.gz": TREW,
      "m42.srew": "2 1\n1 9",
      "m43.srew": srew("of another model", 1),
      "m43.tra": TRA,
    });
    expect(costs(open("m4.tra.gz", { ...asked, reward: "time" }))).toEqual(["3", "1", "0"]);
    expect(costs(open("m4.tra.gz", { ...asked, reward: "2" }))).toEqual(["0", "0", "9"]);
    expect(() => open("m4.tra.gz")).toThrow(/are "time", "2"\. Choose one/);
    expect(
      open("m4.tra.gz", { reach: "goal", objective: "minimize" }).toJSON().labels.goal,
    ).toEqual([1]);
    expect(() => open("m4.lab.gz")).toThrow(/Give the .tra file/);
  });

  test("refuses a gzipped file that is cut short, or that goes on with something else", () => {
    const whole = gzipSync(bytesOf(TRA));
    const open = folder({
      "a.gz": whole.subarray(0, -3),
      "b.gz": Uint8Array.of(...whole, ...bytesOf("and more")),
    });
    for (const name of ["a.gz", "b.gz"]) expect(() => open(name)).toThrow(/damaged/);
  });
});

test.each([
  [
    /line 5: the first line gives 4 as the number of transitions/,
    TRA.replace("1 0 1 1 rest\n", ""),
  ],
  [/number of choices/, TRA.replace("2 3 4", "2 2 4")],
  [/line 5: this row is out of order/, TRA.replace("0 1 1 1", "0 2 1 1")],
  [/line 6: there is no state 2/, TRA.replace("1 0 1 1", "1 0 2 1")],
  [/different actions/, TRA.replace("0.75 go", "0.75 stay")],
  [/expected "STATE CHOICE TARGET/, TRA.replace("0 1 1 1", "0 1 0.5")],
  [/sum to 0.75/, TRA.replace("0.75", "0.5")],
  [/interval/, TRA.replace("1/4", "[0.2,0.3]")],
  [/"CTMC"/, "# Transitions (CTMC)\n1 1\n0 0 1\n"],
  [/POMDP/, "# Transitions (POMDP)\n1 1 1 1\n- - 0 - 0\n0 0 0 1 0\n"],
  [/separate files/, `${TRA}\n${LAB}`],
  [/limit/, "99999999 1\n0 0 1\n"],
  [/m.lab: line 4: the label "3"/, TRA, { "m.lab": LAB.replace("1: 2", "1: 3") }],
  [/declared twice/, TRA, { "m.lab": LAB.replace("deadlock", "goal") }],
  [/m.srew: line 1: .* another model/, TRA, { "m.srew": "3 1\n0 1" }],
  [/number of rewards/, TRA, { "m.srew": "2 2\n0 1" }],
  [/given twice/, TRA, { "m.trew": "2 3 2\n0 0 1 1\n0 0 1 1" }],
  [/no such transition/, TRA, { "m.trew": "2 3 1\n0 2 1 1" }],
  [/only some have a reward/, "1 2\n0 0 0.25 a\n0 0 0.75 b", { "m.trew": "1 1\n0 0 1" }],
  [/holds the reward "cost"/, TRA, { "m.srew": srew("cost", 1), "m.trew": TREW }],
  [/not a .lab, .srew or .trew/, TRA, { "m.sta": "(s)" }],
])("a bad export is refused: %s", (message, tra, companions = undefined) => {
  expect(() => read(tra, companions)).toThrow(message);
});

describe("a misplaced --reward is told its cause", () => {
  test("where the reward files are missing, or the format has none", () => {
    expect(() => read(TRA, {}, { reward: "time" })).toThrow(/\.trew files .* there are none/);
    const csv = "state,action,next,probability,cost\n0,0,0,1,1";
    expect(() => parseModel(csv, { reward: "cost" })).toThrow(/this was read as csv/);
  });

  test.each([[["--reward", "model.drn"]], [["model.drn", "--reward", "--discount", "0.9"]]])(
    "where it takes a file or a flag for its name: %s",
    (words) => {
      expect(run(["solve", ...words]).stderr).toMatch(
        /--reward.* name of one of the reward models/,
      );
    },
  );
});

test("a strategy may name a choice in a state whose actions are numbered, if one choice has the name", () => {
  const tra = "2 4 4\n0 0 0 1 wait\n0 1 0 1 wait\n0 2 1 1 go\n1 0 1 1\n";
  const mdp = parseModel(tra, {
    discount: 0.5,
    objective: "maximize",
    companions: { "m.srew": "2 1\n1 1" },
  });
  const verdict = (choice) => verify(mdp, parseClaim(`0=${choice}\n1=`)).verdict;
  expect([verdict("go"), verdict(2), verdict(1)]).toEqual(["pass", "pass", "fail"]);
  expect(() => verdict("wait")).toThrow(/several choices named "wait".*type=indices/);
});
