// Answers as learners save them: with gaps, drawn, pasted, or with a stage to spare.
import { createMdp, parseClaim, solve, twoStateExample, verify } from "exact-mdp";
import { expect, test } from "vitest";
import { pickle } from "../support/writers.js";

/** Six cells, each with a best action that pays 1. In the last, the goal, both actions pay 0. */
const cells = (actions) =>
  createMdp({
    discount: 0,
    actions,
    choices: [0, 1, 1, 0, 1, -1].flatMap((best, state) =>
      actions.map((action, k) => ({ state, action, reward: Number(k === best), stop: 1 })),
    ),
  });
const codes = ({ notes }) => notes.map(({ code }) => code);

test.each([
  [["←", "→"], "← → →\n← → G\n"],
  [["←", "→"], "←→→\n←→G\n"],
  [["←", "→"], "Policy:\n+-+-+-+\n|←|→|→|\n+-+-+-+\n|←|→|#|\n"],
  [["←", "→"], "[['←' '→' '→']\n ['←' '→' 'G']]"],
  [["S", "U"], "S,U,U\nS,U,G\n"],
  [["a", "v"], "a v v\na v -\n"],
])("a drawing in %s is a policy: %j", (actions, drawing) => {
  const judge = (text, names = actions) =>
    verify(cells(names), parseClaim(text, { part: "policy" })).verdict;
  expect([judge(drawing), judge(drawing.replace(...actions))]).toEqual(["pass", "fail"]);
  expect(() => judge(drawing, [0, 1])).toThrow(/`actionNames`/);
  // A mark that is no action is accepted only where the choice makes no difference.
  expect(() => judge(drawing.replace(actions[0], "H"))).toThrow(/state 0 .*"H"/);
});

test("the pairs that a learner's dict lacks are 0, with a note that --strict refuses", () => {
  const met = [
    [0, 0],
    [1, 1],
    [2, 1],
    [3, 0],
    [4, 1],
  ];
  const judge = (pairs, options) =>
    verify(cells([0, 1]), parseClaim(pickle(new Map(pairs.map((pair) => [pair, 1])))), options);
  expect(judge(met)).toMatchObject({
    verdict: "pass",
    notes: [{ code: "missing-as-zero", message: expect.stringContaining("7 state-action pairs") }],
  });
  expect(judge(met.slice(1)).verdict).toBe("fail");
  expect(() => judge(met, { strict: true })).toThrow(/Give every entry/);
  expect(() => verify(cells([0, 1]), { q: { 0: { 0: null } } })).toThrow(/found null/);
});

test("a few pairs that happen to span a grid are not taken for its cells", () => {
  const text = "defaultdict(<class 'float'>, {(0, 0): 1.0, (2, 1): 1.0})";
  expect(() => verify(cells([0, 1]), parseClaim(text))).toThrow(/3 × 2 grid.*`q`/);
  expect(codes(verify(cells([0, 1]), parseClaim(text, { part: "q" })))).not.toContain(
    "grid-by-rows",
  );
});

test("only a defaultdict of numbers may lack a state's value", () => {
  const dict = "{0: 1.0, 1: 1.0, 2: 1.0, 3: 1.0, 4: 1.0}";
  const result = verify(cells([0, 1]), parseClaim(`defaultdict(<class 'float'>, ${dict})`));
  expect([result.verdict, ...codes(result)]).toEqual(["pass", "printed-array", "missing-as-zero"]);
  expect(() => verify(cells([0, 1]), parseClaim(dict))).toThrow(/state 5 is missing/);
});

test("a spare last stage is ignored with a note, along either axis", () => {
  const mdp = twoStateExample();
  const options = { horizon: 3, indexBase: 0 };
  const best = solve(mdp, { horizon: 3 }).stages.map(({ policy }) => policy);
  const other = best[2].map((action) => mdp.actions.find((each) => each !== action));
  const columns = (rows) => rows[0].map((_, state) => rows.map((row) => row[state]));
  for (const shape of [(rows) => rows, columns]) {
    const right = verify(mdp, { policy: shape([...best, other]) }, options);
    expect([right.verdict, ...codes(right)]).toEqual(["pass", "spare-stage"]);
    expect(
      verify(mdp, { policy: shape([best[0], best[1], other, best[2]]) }, options).verdict,
    ).toBe("fail");
  }
});

test("rows of probabilities are not taken for actions with a spare stage", () => {
  const policy = [0, 1, 1, 0, 1, 0].map((best) => [1 - best, best]);
  expect(verify(cells([0, 1]), { policy }, { horizon: 1 }).verdict).toBe("pass");
});

test.each([
  ["[1. 2. ... 5. 6.]", /column 8: .*threshold/],
  ["[[1. 2.]\n ...\n [5. 6.]]", /line 2.*threshold/],
  ["[1. 2. 3.\n 4. 5.", /file ends/],
  ["1. 2. 3.\n 4. 5. 6.]", /piece of a printed array/],
  ["1. 2.]\n [3. 4.]\n [5. 6.]]", /before the opening bracket/],
  ["[1. 2. 3.]\n[4. 5. 6.]", /line 2.*after the end/],
  ["[1] 1 2 3\n[4] 4 5 6", /after the end/],
  ["[1,5 2,5 3,5]", /expected ","/],
  ["[1.-2. 3. 4. 5. 6.]", /expected a number/],
  ["[1. -- 3. 4. 5. 6.]", /expected a number/],
  [
    new TextEncoder().encode("version https://git-lfs.github.com/spec/v1\nsize 9\n"),
    /git lfs pull/,
  ],
  ["```\n[1, 2]\n", /fence is not closed/],
  ['# saved today\n{"values": [1, 2,, 3]}', /line 2, column 18: expected a value/],
])("%j is refused with its true cause", (text, message) => {
  expect(() => parseClaim(text)).toThrow(message);
});

test("a table whose labels have brackets is still a table", () => {
  const claim = parseClaim("# V in [0, 1]\nvalue;state\n1.5; [0, 1]\n2.5; [0, 2]\n");
  expect([claim.states, claim.values]).toEqual([
    ["[0, 1]", "[0, 2]"],
    ["1.5", "2.5"],
  ]);
});
