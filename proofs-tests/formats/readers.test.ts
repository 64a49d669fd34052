import { createMdp, parseClaim, parseModel, solve, twoStateExample, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { texts } from "../support/reference.js";
import { npy, npz, rawNpy } from "../support/writers.js";

const choices = (source, options = {}) =>
  parseModel(source, { discount: 0.5, ...options }).toJSON().choices;
const codes = (mdp) => mdp.notes.map(({ code }) => code);

describe("JSON", () => {
  test("bare numbers are read to any length, or as doubles if asked", () => {
    const source = '{"discount": 0.99999999999999999999, "P": [[[1]]], "R": [1e-8]}';
    expect(texts(solve(parseModel(source)).values)).toEqual(["1000000000000"]);
    expect(() => parseModel(source, { numbers: "double" })).toThrow(/discount is 1/);
    expect(choices('{"P": [[[1]]], "R": [0.1]}', { numbers: "double" })[0].reward).toBe(
      "3602879701896397/36028797018963968",
    );
  });

  test("an infinite payoff marks an unavailable action, whose row is not looked at", () => {
    expect(choices('{"Q": [[[1], [NaN]]], "R": [[5, -Infinity]]}')).toHaveLength(1);
    expect(choices('{"P": [[[7]], [[1]]], "c": [[Infinity], [1]]}')).toMatchObject([{ action: 1 }]);
  });

  test("a row of zeros is unavailable or stops, as the caller says", () => {
    const source = '{"P": [[[1]], [[0]]], "R": [[1, 2]]}';
    expect(choices(source, { emptyRows: "unavailable" })).toHaveLength(1);
    expect(choices(source, { emptyRows: "stop" })[1]).toMatchObject({ reward: "2", stop: "1" });
  });

  test("the shapes decide the layout where they can, and else the key does, with a note", () => {
    const stateFirst = [[[1, 0]], [[1, 0]]];
    expect(createMdp({ discount: 0.5, P: stateFirst, R: [[1, 2]] })).toMatchObject({
      states: [0, 1],
      actions: [0],
      notes: [],
    });
    const square = {
      discount: 0.5,
      P: [
        [
          [1, 0],
          [1, 0],
        ],
        [
          [0, 1],
          [0, 1],
        ],
      ],
      R: [0, 0],
    };
    expect(codes(createMdp(square))).toEqual(["layout-assumed"]);
    expect(createMdp(square).toJSON().choices[1].next).toEqual({ 1: "1" });
    expect(createMdp(square, { layout: "state-first" }).toJSON().choices[1].next).toEqual({
      0: "1",
    });
  });

  test("a field that is not used is noted", () => {
    expect(codes(parseModel('{"discount": 0.5, "P": [[[1]]], "R": [1], "horizon": 9}'))).toEqual([
      "ignored-fields",
    ]);
  });

  test("a Gymnasium table may be nested lists, and one successor may recur", () => {
    expect(choices("[[[[0.25, 0, 4, false], [0.25, 0, 0, false], [0.5, 0, 2, true]]]]")).toEqual([
      { state: 0, action: 0, reward: "2", next: { 0: "1/2" }, stop: "1/2" },
    ]);
  });
});

describe("Cassandra", () => {
  const mdp = (body, head = "") =>
    choices(`values: reward states: a b c actions: go ${head}\n${body}`);
  const rows = (body, head = "") => mdp(body, head).map(({ next }) => next);
  const rewards = (body, head = "") =>
    mdp(`T: go identity ${body}`, head).map(({ reward }) => reward);

  test("the last statement wins, however general", () => {
    expect(rows("T: go : a : b 1 T: * identity T: 0 : 2 0.5 0.5 0")).toEqual([
      { a: "1" },
      { b: "1" },
      { a: "1/2", b: "1/2" },
    ]);
    expect(rows("T: * uniform T: * : * : * 0 T:go:*:c 1 # T: go identity")).toEqual(
      Array(3).fill({ c: "1" }),
    );
    expect(rewards("R: go : a : a 5 R: * : * : * 1 R: go : * : b 2")).toEqual(["1", "2", "1"]);
  });

  test.each([
    ["", { a: "1/3", b: "1/3", c: "1/3" }],
    ["start: 0.5 0 0.5", { a: "1/2", c: "1/2" }],
    ["start: 1", { b: "1" }],
    ["start: a c", { a: "1/2", c: "1/2" }],
    ["start: 0 1 2", { a: "1/3", b: "1/3", c: "1/3" }],
    ["start include: b", { b: "1" }],
    ["start exclude: b", { a: "1/2", c: "1/2" }],
  ])("reset follows %j", (head, expected) =>
    expect(rows("T: go : * reset", head)[0]).toEqual(expected),
  );

  test("an MDP's rewards come as a number, a row or a matrix", () => {
    expect(rewards("R: go 1 0 0  0 2 0  0 0 3 R: go : b 0 7 0 R: go : c : c : * 9")).toEqual([
      "1",
      "7",
      "9",
    ]);
  });

  test("a POMDP's rewards are averaged over observations, whose rows are repaired", () => {
    const body =
      "O: go : * 0.333333 0.666666 R: go : a : * : y 3 R: go : b : b 3 6 R: go : c 0 0 0 0 9 0";
    expect(rewards(body, "observations: x y")).toEqual(["2", "5", "3"]);
  });

  test("wildcards over ten billion cells are not expanded", () => {
    const text =
      "values: cost states: 100000 actions: 1 T: * : * : * 0 T: * identity R: * : * : * 1";
    expect(parseModel(text, { discount: 0.5 }).toSparseArrays().next).toHaveLength(100_000);
  });
});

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
      /"time", "energy"\. Choose one with --reward/,
    );
    expect(() => choices(text, { reward: "time" })).toThrow(/--minimize or --maximize/);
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

describe("claims", () => {
  const values = [14.736842105263158, 15.263157894736842];
  const [first, second] = values;
  const q = [
    [first, 16.263157894736842],
    [second, 17.736842105263158],
  ];
  const names = rawNpy("<U1", [2], [48, 0, 0, 0, 48, 0, 0, 0]);

  test.each([
    ["a bare list", JSON.stringify(values), "pass", undefined],
    [
      "keyed JSON",
      JSON.stringify({ v: { 1: second, 0: first }, pi: { 0: 0, 1: 1 } }),
      "pass",
      "fail",
    ],
    ["one number a line", `${first}\n\n${second}\n`, "pass", undefined],
    [
      "lines with decimal commas and a heading",
      `V\n${values.join("\n").replaceAll(".", ",")}`,
      "pass",
      undefined,
    ],
    ["lines that diverged", "nan\n-inf\n", "fail", undefined],
    ["CSV in any order", `Action;State;Value\n0;1;${second}\n0.0;0;${first}`, "pass", "pass"],
    [
      "a CSV of action values",
      `state,action,q\n${q.flatMap((row, i) => row.map((x, u) => [i, u, x])).join("\n")}`,
      "pass",
      "pass",
    ],
    [
      "a CSV of probabilities",
      "state,action,probability\n0,0,50%\n0,1,50%\n1,0,1",
      undefined,
      "fail",
    ],
    ["pandas' index, out of order", `,value\n1,${second}\n0,${first}`, "pass", undefined],
    [
      "pandas' index, with the values swapped",
      `,value\n1,${first}\n0,${second}`,
      "fail",
      undefined,
    ],
    ["a pandas Series", `,0\n0,${first}\n1,${second}`, "pass", undefined],
    ["R's write.csv of a vector", `"","x"\n"1",${first}\n"2",${second}`, "pass", undefined],
    [
      "JSON with its solver's version and a count",
      JSON.stringify({ version: "1.2.0", states: 2, values }),
      "pass",
      undefined,
    ],
    [
      ".npz with byte strings",
      npz({ policy: rawNpy("|S2", [2], [48, 0, 48, 0]) }),
      undefined,
      "pass",
    ],
    [".npy", npy(values), "pass", undefined],
    ["a column in .npy", npy(values.map((x) => [x])), "pass", undefined],
    [".npz", npz({ V: npy(values), sigma: npy([0, 0], { type: "<i4" }) }), "pass", "pass"],
    [".npz with a Q table", npz({ Q: npy(q, { fortran: true }) }), "pass", "pass"],
    [".npz with names", npz({ policy: names }), undefined, "pass"],
    [
      ".npz with one-hot rows",
      npz({
        policy: npy(
          [
            [1, 0],
            [0, 1],
          ],
          { type: "|u1" },
        ),
      }),
      undefined,
      "fail",
    ],
  ])("%s", (_, source, onValues, onPolicy) => {
    const result = verify(twoStateExample(), parseClaim(source));
    expect([result.values?.verdict, result.policy?.verdict]).toEqual([onValues, onPolicy]);
  });

  test("a claim keeps every digit that it was written with", () => {
    const claim = parseClaim(
      "[14.73684210526315789473684210526, 15.26315789473684210526315789474]",
    );
    expect(verify(twoStateExample(), claim, { tolerance: "1e-28" }).verdict).toBe("pass");
  });
});
