// Claims in a program's own states and actions, policies that are functions or sets, and illegal actions.
import {
  createMdp,
  evaluate,
  evaluatePolicy,
  exploreMdp,
  InputError,
  solve,
  verify,
} from "exact-mdp";
import "exact-mdp/vitest";
import { describe, expect, test } from "vitest";

const verdicts = (mdp, ...claims) => claims.map((claim) => verify(mdp, claim).verdict);

describe.each([
  ["arrays", (x, y) => [x, y], (state) => state],
  ["objects", (x, y) => ({ y, x }), ({ x, y }) => [x, y]],
])("states and actions that are %s", (_, at, placeOf) => {
  // A walk to (1, 1), where a step right costs 1 in the lower row and 3 in the upper one.
  const mdp = exploreMdp({
    start: [at(0, 0)],
    actions: (state) => [at(1, 0), at(0, 1)].filter((_, k) => placeOf(state)[k] === 0),
    outcomes(state, step) {
      const [x, y] = placeOf(state);
      const [right, up] = placeOf(step);
      return [[1, at(x + right, y + up), 1 + 2 * right * y]];
    },
    discount: 0.5,
    objective: "minimize",
  });
  const byState = (...entries) =>
    new Map([at(0, 1), at(1, 0), at(0, 0)].map((state, k) => [state, entries[k]]));
  const rightFirst = (state) => (placeOf(state)[0] === 0 ? at(1, 0) : at(0, 1));
  const upFirst = (state) => (placeOf(state)[1] === 0 ? at(0, 1) : at(1, 0));

  test("key values, a policy and a Q table, by their contents", () => {
    const policy = (first) => byState(at(1, 0), at(0, 1), first);
    const chances = (p) =>
      new Map([
        [at(1, 0), p],
        [at(0, 1), 1 - p],
      ]);
    const q = (last) =>
      new Map([
        [[at(0, 1), at(1, 0)], 3],
        [[at(1, 0), at(0, 1)], 1],
        [[at(0, 0), at(1, 0)], 1.5],
        [[at(0, 0), at(0, 1)], last],
      ]);
    for (const [right, wrong] of [
      [byState(3, 1, 1.5), byState(1, 3, 1.5)],
      [{ policy: policy(at(1, 0)) }, { policy: policy(at(0, 1)) }],
      [policy(at(1, 0)), policy(at(0, 1))],
      [{ policy: policy(chances(1)) }, { policy: policy(chances(0.5)) }],
      [{ q: q(2.5) }, { q: q(2) }],
    ])
      expect(verdicts(mdp, right, wrong)).toEqual(["pass", "fail"]);
    expect(() => verify(mdp, byState(3, 1, 1.5).set(at(0, 0), 2))).toThrow(/given twice/);
  });

  test("go to a policy that is a function, which is not asked at the end", () => {
    const asked = [];
    expect(verdicts(mdp, rightFirst, { policy: upFirst })).toEqual(["pass", "fail"]);
    evaluatePolicy(mdp, (state) => asked.push(state) && rightFirst(state));
    expect(asked).toEqual(mdp.states.slice(0, 3));
    expect(evaluate(mdp, upFirst).values[0].toFraction()).toBe("5/2");
    expect(() => verify(mdp, (state) => state.no.such)).toThrow(
      /the policy threw in state ".0, 0.|"{x: 0, y: 0}"/,
    );
  });

  test("are a policy as solve gives them", () => {
    const { policy, optimalActions } = solve(mdp);
    expect(verdicts(mdp, { policy }, { policy: optimalActions })).toEqual(["pass", "pass"]);
  });

  test("are never taken for a row of probabilities where they are illegal", () => {
    for (const step of [at(1, 0), at(2, 2)])
      expect(() => evaluate(mdp, () => step)).toThrow(/has the actions/);
  });
});

/** A gambler with 1, 2 or 3 stakes up to what is needed for 4. Bold play is best. */
const gambler = exploreMdp({
  start: [1, 2, 3],
  actions: (capital) => [1, 2].filter((stake) => stake <= Math.min(capital, 4 - capital)),
  outcomes: (capital, stake) => [
    [0.25, capital + stake, Number(capital + stake === 4)],
    [0.75, capital - stake, 0],
  ],
  discount: 1,
  objective: "maximize",
});

test("no number in a claim about an explored model is a position", () => {
  expect(verdicts(gambler, (capital) => Math.min(capital, 4 - capital))).toEqual(["pass"]);
  for (const stake of [0, -1]) expect(() => evaluate(gambler, () => stake)).toThrow(InputError);
  const shifted = new Map([1, 2, 3, 4, 5].map((capital) => [capital, 0]));
  expect(() => verify(gambler, shifted)).toThrow(/no state 5/);
});

describe.each([[[0, 1, 2]], [["a", "b", "c"]]])("sets of the actions %j", (actions) => {
  const [a, b, c] = actions;
  const model = (rewards) =>
    createMdp({
      discount: 0,
      actions,
      choices: rewards.flatMap((row, state) =>
        row.map((reward, k) => ({ state, action: actions[k], reward, stop: 1 })),
      ),
    });

  test.each([
    [
      [
        [1, 1, 0],
        [0, 0, 1],
      ],
    ],
    [
      [
        [1, 1, 0],
        [0, 1, 1],
      ],
    ],
    [
      [
        [1, 1, 1],
        [1, 1, 1],
      ],
    ],
    [
      [
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
  ])("pass as solve gives them for the rewards %j", (rewards) => {
    const { optimalActions } = solve(model(rewards));
    const sets = optimalActions.map((own) => new Set(own));
    const claims = [{ policy: optimalActions }, { optimalActions }, sets, (state) => sets[state]];
    expect(verdicts(model(rewards), ...claims)).toEqual(claims.map(() => "pass"));
  });

  test("fail if one of the actions is not optimal", () => {
    const mdp = model([
      [1, 1, 0],
      [0, 0, 1],
    ]);
    expect(
      verify(mdp, {
        policy: [
          [a, b],
          [b, c],
        ],
      }),
    ).toMatchObject({
      policy: { verdict: "fail", suboptimalStates: [1] },
      notes: [{ code: "policy-of-sets" }],
    });
  });

  test("do not displace rows of probabilities or of action values", () => {
    const mdp = model([
      [1, 1, 0],
      [0, 0, 1],
    ]);
    expect(
      verdicts(mdp, {
        policy: [
          [0, 1, 0],
          [0, 0, 1],
        ],
      }),
    ).toEqual(["pass"]);
    expect(
      evaluate(mdp, [
        [2, 1, 0],
        [0, 1, 2],
      ]).notes,
    ).toMatchObject([{ code: "greedy-policy" }]);
  });
});

describe("an illegal action", () => {
  const bold = (capital) => Math.min(capital, 4 - capital);
  const illegal = (mdp, claim, options) => verify(mdp, claim, options).policy.illegalActions;

  test("fails the policy in an explored model, and leaves the values to be judged", () => {
    const { values } = solve(gambler);
    const policy = (capital) => (capital === 3 ? 2 : bold(capital));
    expect(verify(gambler, { values, policy })).toMatchObject({
      verdict: "fail",
      values: { verdict: "pass" },
      policy: { optimal: false, worstState: 3, illegalActions: [{ state: 3, action: 2 }] },
    });
    expect(() => verify(gambler, { values, policy }, { evaluate: true })).toThrow(InputError);
    expect(() => expect(policy).toBeOptimalPolicy(gambler)).toThrow(
      /not legal[^]*action 2 in state 3/,
    );
  });

  test.each([
    [0, 0],
    [undefined, null],
    [new Set([2, 7]), 7],
    [[1, 2, 7], 7],
    [
      new Map([
        [2, 0.5],
        [7, 0.5],
      ]),
      7,
    ],
  ])("is named, case %#", (decision, action) => {
    const policy = (capital) => (capital === 2 ? decision : 1);
    for (const options of [{}, { from: 2 }, { horizon: 2 }].filter(
      ({ from }) => !from || action !== null,
    ))
      expect(illegal(gambler, policy, options)).toEqual([{ state: 2, action }]);
  });

  test("fails in any other model too, unless it is no action of the model at all", () => {
    const mdp = createMdp({
      discount: 0,
      choices: [
        ["x", "go"],
        ["x", "stay"],
        ["y", "go"],
      ].map(([state, action]) => ({ state, action, reward: 1, stop: 1 })),
    });
    for (const policy of [
      ["go", "stay"],
      [
        [1, 0],
        [0.5, 0.5],
      ],
    ])
      expect(illegal(mdp, { policy })).toEqual([{ state: "y", action: "stay" }]);
    expect(() => verify(mdp, { policy: ["go", "fly"] })).toThrow(InputError);
  });
});
