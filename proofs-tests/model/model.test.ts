import { createMdp, InputError, LimitError, slipperyGrid, solve } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { model, raggedMdp } from "../support/models.js";
import { texts } from "../support/reference.js";

const withRow = (row, options = {}) =>
  createMdp(
    {
      discount: 0.5,
      states: row.length,
      choices: [{ state: 0, action: "go", cost: 1, next: { ...row } }],
    },
    options,
  );
const rowOf = (mdp) => texts([...mdp.choices()][0].next.values());
const codes = (mdp) => mdp.notes.map(({ code }) => code);

describe("row repair", () => {
  test("a sum of exactly 1 is kept, without a note", () => {
    const mdp = withRow(["0.3333333333333333", "0.6666666666666667"]);
    expect(rowOf(mdp)[0]).toBe("3333333333333333/10000000000000000");
    expect(codes(mdp)).not.toContain("rows-repaired");
  });

  test("printed thirds become thirds, and one note gives the count and the largest change", () => {
    const mdp = withRow([0.33333333333333337, 0.3333333333333333, 0.33333333333333337]);
    expect(rowOf(mdp)).toEqual(["1/3", "1/3", "1/3"]);
    expect(mdp.notes.at(-1)).toEqual({
      code: "rows-repaired",
      message: expect.stringMatching(/1 row .* 3\.7e-17/),
    });
  });

  test.each([
    [
      "entries are not near simple fractions",
      ["0.500001", "0.5"],
      ["500001/1000001", "500000/1000001"],
    ],
    [
      "a non-zero entry would become 0",
      ["1e-16", "1"],
      ["1/10000000000000001", "10000000000000000/10000000000000001"],
    ],
    [
      "the simple fractions do not sum to 1",
      ["1/9999", "9999/10000"],
      ["10000/99990001", "99980001/99990001"],
    ],
  ])("the row is divided by its sum when %s", (_, row, expected) => {
    expect(rowOf(withRow(row))).toEqual(expected);
  });

  test("the tolerance is inclusive, and 0 is strict", () => {
    expect(rowOf(withRow(["1.00001"]))).toEqual(["1"]);
    expect(() => withRow(["1.000010001"])).toThrow(InputError);
    expect(() => withRow([0.1, 0.7, 0.20000000000000004], { rowTolerance: 0 })).toThrow(InputError);
  });

  test("a refusal names the pair, the sum and a flag that does accept the row", () => {
    const thirds = [0.333, 0.333, 0.333];
    expect(() => withRow(thirds)).toThrow(
      /state 0, action "go".* 0\.999, .*`rowTolerance: "0\.002"` /,
    );
    expect(rowOf(withRow(thirds, { rowTolerance: 0.002 }))).toEqual(["1/3", "1/3", "1/3"]);
  });

  test("the flag is not advised for a gap that rounding cannot explain", () => {
    expect(() => withRow([0.6, 0.25])).toThrow(
      /sum to 0\.85, not 1\. Correct them\. If the process ends [^`]*$/,
    );
  });

  test("it comes before the expected payoff is taken", () => {
    const third = 0.3333333333333333;
    const mdp = createMdp(
      {
        0: {
          0: [
            [third, 0, 3, false],
            [third, 0, 0, false],
            [third, 0, 0, true],
          ],
        },
      },
      { discount: 0 },
    );
    expect(mdp.toJSON().choices).toEqual([
      { state: 0, action: 0, reward: "1", next: { 0: "2/3" }, stop: "1/3", stopsIn: { 0: "1/3" } },
    ]);
  });
});

describe("bad models are refused by name", () => {
  test.each([
    [() => withRow([1.5, -0.5]), /-0\.5 is negative/],
    [() => withRow([NaN]), /action "go", next: expected a finite number/],
    [() => withRow([0]), /`emptyRows: "unavailable"`/],
    [() => withRow([1], { discount: 1.5 }), /discount is 1\.5/],
    [() => withRow([1], { discount: "-0.1" }), /from 0 to 1/],
    [() => withRow([1], { rowTolerance: 1 }), /row tolerance/],
    [() => withRow([1], { objective: "max" }), /minimize, maximize/],
    [() => model(undefined, [0, 0, 1, 0]), /`discount`/],
    [
      () => model(0.5, [0, "a", 1, 0], [0, "b", 1, 0], ["0", "a", 2, 0]),
      /state 0, action "a" is given twice/,
    ],
    [
      () => model(0.5, ["low", 0, 1, "Low"]),
      /"Low" has no choices, and looks like the state "low"/,
    ],
    [() => createMdp({ discount: 0.5, states: 2, choices: [] }), /no choices/],
    [() => createMdp({ discount: 0.5, states: ["a", "a"], choices: [] }), /listed twice/],
    [() => solve({ states: [0] }), /createMdp/],
    [() => model(0.5, ["cell 1", 0, 1, "cell1"]), /looks like/],
    [() => model(0.5, [1000, 0, 1, "1,000"]), /looks like/],
    [() => withRow([1], { maximize: true }), /no option "maximize"/],
  ])("%# gives %s", (make, message) => {
    expect(make).toThrow(InputError);
    expect(make).toThrow(message);
  });
});

test("integer labels sort by value and keep their numbers; others keep first-seen order", () => {
  const numbered = model(0.5, [10, 2, 1, 9], [9, 1, 2, 10], [10, 1, 3, 10]);
  expect([numbered.states, numbered.actions]).toEqual([
    [9, 10],
    [1, 2],
  ]);
  expect(numbered.toJSON().choices.map(({ cost, next }) => [cost, next])).toEqual([
    ["2", { 10: "1" }],
    ["3", { 10: "1" }],
    ["1", { 9: "1" }],
  ]);
  expect(model(0.5, ["z", 0, 1, "a"], ["a", 0, 1, "z"]).states).toEqual(["z", "a"]);
  expect(model(0.5, [0, 0, 1, "end"], [2, 0, 1, 1], [1, 0, 1, 0]).states).toEqual([0, 1, 2, "end"]);
});

test("a state without choices is terminal and worth 0, with a note", () => {
  const mdp = model(0.5, ["go", "on", 3, "end"]);
  expect(codes(mdp)).toEqual(["terminal-states"]);
  expect(texts(solve(mdp).values)).toEqual(["3", "0"]);
  expect(solve(mdp)).toMatchObject({ policy: ["on", null], optimalActions: [["on"], []] });
});

test("overriding the discount or the objective is noted, and payoffs keep their signs", () => {
  const mdp = createMdp(
    { discount: 0.9, P: [[[1]], [[1]]], R: [[1, 2]] },
    { discount: 0.5, objective: "minimize" },
  );
  expect(codes(mdp)).toEqual(["discount-overridden", "objective-overridden"]);
  expect(texts(solve(mdp).values)).toEqual(["2"]);
});

test("a model is immutable, and hands out fresh float arrays", () => {
  const mdp = model("1/2", [0, "a", "1/3", { 0: "1/3", 1: "2/3" }], [1, "b", 2, 2]);
  expect(() => mdp.states.push(3)).toThrow(TypeError);
  expect(() => (mdp.discount.n = 0n)).toThrow(TypeError);
  mdp.toSparseArrays().next.fill(0);
  expect(mdp.toArrays()).toEqual({
    discount: 0.5,
    objective: "minimize",
    P: [
      [
        [1 / 3, 2 / 3, 0],
        [0, 0, 0],
        [0, 0, 0],
      ],
      [
        [0, 0, 0],
        [0, 0, 1],
        [0, 0, 0],
      ],
    ],
    payoffs: [
      [1 / 3, Infinity],
      [Infinity, 2],
      [0, 0],
    ],
  });
  expect(() => slipperyGrid({ width: 80 }).toArrays()).toThrow(LimitError);
});

test("a model prints as the call that makes it", () => {
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      expect(new Function("createMdp", `return ${mdp}`)(createMdp).toJSON()).toEqual(mdp.toJSON());
    }),
  );
});

test("labels that look alike are kept apart, with a note", () => {
  expect(model(0.5, [0, "wait", 1, 1], [1, "WAIT ", 1, 0]).notes).toEqual([
    {
      code: "similar-labels",
      message: 'Took "wait" and "WAIT " as different actions.',
      settlement: expect.stringContaining("Spell them alike"),
    },
  ]);
});
