import { createMdp, parseModel, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";

describe("tuples", () => {
  const joined = (state, next) =>
    createMdp({ discount: 0.5, choices: [{ state, action: 0, cost: 1, next: { [next]: 1 } }] });

  test.each([
    [[0, 1], "(0, 1)"],
    ["(0,1)", "[0, 1]"],
    ["[0, -1]", String([0, -1])],
    ["( 0 , 1.0 )", "(np.int64(0), np.float64(1.0))"],
    [[[0, 1], "up", true], "((0,1), 'up', True)"],
    ["(1, 'a b')", '[1, "a b"]'],
  ])("%j and %j name one state", (state, next) => {
    expect(joined(state, next).states).toHaveLength(1);
  });

  test.each([
    ["(0, 1)", "(1, 0)"],
    ["(0, 1]", "[0, 1)"],
    ["((0, 1], 2)", "([0, 1), 2)"],
    ["[[0, 1]]", "[0, 1]"],
    ["((0, 1), 2)", "(0, (1, 2))"],
    ["('a, b', 'c')", "('a', 'b, c')"],
    ["(1.5, 2)", "(1, 2)"],
  ])("%j and %j name two", (state, next) => {
    expect(joined(state, next).states).toHaveLength(2);
  });

  test("a state keeps its first spelling, and a list is spelt as in Python", () => {
    expect([joined("[0,1]", "(0, 1)").states, joined([0, 1], "[0,1]").states]).toEqual([
      ["[0,1]"],
      ["(0, 1)"],
    ]);
    expect(() => createMdp({ states: ["(0,1)", [0, 1]], choices: [] })).toThrow(/listed twice/);
  });

  test("serve in a Gymnasium table, its start, its terminal states and a claim", () => {
    const P = { "(0,0)": { 0: [[1, [0, 1], 3, false]] }, "(0,1)": { 0: [[1, [0, 0], 0, false]] } };
    const mdp = parseModel(JSON.stringify({ P, start: [0, 1], terminals: [[0, 1]] }), {
      discount: 0.5,
    });
    expect(mdp.toJSON().start).toEqual({ "(0,1)": "1" });
    const verdict = (value) => verify(mdp, { values: { "[0, 1]": 0, "(0, 0)": value } }).verdict;
    expect([verdict(3), verdict(4)]).toEqual(["pass", "fail"]);
  });
});

describe("actionNames", () => {
  const read = (actionNames, actions?) =>
    createMdp({ P: [[[1]], [[1]]], R: [[0, 1]], discount: 0.5, actions }, { actionNames });

  test("lets a policy use the names", () => {
    const verdict = (name) => verify(read("←, →"), { policy: [name] }).verdict;
    expect([verdict("←"), verdict("→")]).toEqual(["fail", "pass"]);
    expect([read("(0,1),(1,0)").actions, read(["a,b", 7]).actions]).toEqual([
      ["(0,1)", "(1,0)"],
      ["a,b", 7],
    ]);
  });

  test("says so where the actions had names", () => {
    expect(read("L,R").notes).toEqual([]);
    expect(read("L,R", ["left", "right"]).notes[0].message).toMatch(/"left", "right" to "L", "R"/);
  });

  test.each([
    ["a", /1 name, and the model has 2 actions/],
    ["a,a", /listed twice/],
    ["a,", /found nothing/],
    ["right,left", /"right" is already the name of another/],
    [3, /expected a list/],
  ])("%j is refused", (names, message) => {
    expect(() => read(names, ["left", "right"])).toThrow(message);
  });
});

describe("a label that is misspelt in one row of a CSV", () => {
  const rows = ["idle,advertise,idle,0.25,2", "idle,advertise,busy,0.75,2", "busy,serve,busy,1,-5"];
  const read = (row, from, to) =>
    parseModel(
      ["state,action,next,p,cost", ...rows.with(row, rows[row].replace(from, to))].join("\n"),
      { discount: 0.5 },
    );

  test.each([
    [1, "idle", "idel"],
    [0, "idle", "Idle"],
    [1, "advertise", "advertize"],
    [0, "advertise", "advertse"],
  ])("is named with its twin, where row %i has %s as %s", (row, right, wrong) => {
    expect(() => read(row, right, wrong)).toThrow(
      new RegExp(`not 1.*"(${wrong}".*"${right}|${right}".*"${wrong})"`),
    );
  });

  test("is noted where every row still sums to 1, unless it is another name", () => {
    const notes = (next) =>
      read(1, "busy", next)
        .notes.map(({ message }) => message)
        .join(" ");
    expect(notes("bussy")).toMatch(/"bussy" is written only once. If it is meant to be "busy"/);
    for (const next of ["busy2", "done", "busy"]) expect(notes(next)).not.toMatch(/only once/);
  });
});
