import { parseModel } from "exact-mdp";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";

const choices = (...actions) =>
  JSON.stringify({ choices: actions.map((action) => ({ state: 0, action, next: { 0: 1 } })) });
const HEAD = "state,action,next,probability\n";
const SOURCES = [
  ["arrays", '{"P": [[1]]}', '{"P": [[[1]], [[1]]]}'],
  ["native JSON", choices("a"), choices("a", "b")],
  ["CSV", `${HEAD}0,a,0,1`, `${HEAD}0,a,0,1\n0,b,0,1`],
];

test.each(SOURCES)("%s may leave out payoffs that the question does not need", (_, chain, mdp) => {
  const occupancy = { average: true, occupancy: true };
  for (const question of [{ reach: "0" }, { until: "0", steps: true }]) {
    expect(modelOf(parseModel(chain, question)).lacksPayoffs).toBe(true);
    expect(parseModel(mdp, { ...question, objective: "minimize" }).actions).toHaveLength(2);
  }
  expect(modelOf(parseModel(chain, occupancy)).lacksPayoffs).toBe(true);
  expect(() => parseModel(mdp, occupancy)).toThrow(/has no payoffs/);
  expect(() => parseModel(chain, { until: "0" })).toThrow(/has no payoffs/);
  expect(() => parseModel(chain, { average: true, steps: true })).toThrow(/Name that with `until`/);
});

test.each([
  [
    /generator matrix .* its rows sum to 0/,
    {
      Q: [
        [0, 0],
        [2, -2],
      ],
    },
  ],
  [
    /generator matrix .* its columns sum to 0/,
    {
      P: [
        [-3, 2],
        [3, -2],
      ],
    },
  ],
  [
    /probability -0.5 is negative/,
    {
      P: [
        [-0.5, 1.5],
        [0, 1],
      ],
    },
  ],
])(
  "the rates of a continuous-time chain are called so, and nothing else is: %s",
  (message, source) => {
    expect(() => parseModel(JSON.stringify(source), { discount: 0.5 })).toThrow(message);
  },
);
