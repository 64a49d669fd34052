import { forest, garnet, InputError, slipperyGrid, solve, stoppingTrap, verify } from "exact-mdp";
import { expect, test } from "vitest";
import { stopsEarly } from "../../examples/oracle/solvers.js";
import { texts } from "../support/reference.js";

test("a Garnet model has distinct successors, thousandths and whole costs, fixed by its seed", () => {
  const mdp = garnet({ states: 30, seed: 7 });
  const choices = [...mdp.choices()];
  expect(choices).toHaveLength(120);
  for (const { next, payoff, stop } of choices) {
    expect([next.size, payoff.d, stop.n]).toEqual([5, 1n, 0n]);
    expect([...next.values()].every((p) => 1000n % p.d === 0n)).toBe(true);
  }
  expect(garnet({ states: 30, seed: 7 }).toJSON()).toEqual(mdp.toJSON());
  expect(garnet({ states: 30, seed: 8 }).toJSON()).not.toEqual(mdp.toJSON());
});

test("a seed gives the same model in every release", () => {
  expect(texts(solve(garnet({ states: 2, actions: 2, discount: "1/2" })).values))
    .toMatchInlineSnapshot(`
    [
      "171542/653",
      "475542/653",
    ]
  `);
  expect(texts(solve(slipperyGrid({ width: 2, height: 1, discount: "1/2" })).values))
    .toMatchInlineSnapshot(`
    [
      "22/3",
      "122/3",
    ]
  `);
});

test("a grid slips sideways, and walls leave the cell unchanged", () => {
  const { choices } = slipperyGrid({ width: 3 }).toJSON();
  expect(choices[4 * 4]).toMatchObject({
    action: "north",
    next: { 1: "4/5", 3: "1/10", 5: "1/10" },
  });
  expect(choices[0].next).toEqual({ 0: "9/10", 1: "1/10" });
});

test("the default forest has the values of the toolbox example", () => {
  expect(texts(solve(forest()).values)).toEqual(["46656/625", "48816/625", "51316/625"]);
});

test("the stopping trap defeats the naive rule in values and in policy", () => {
  const mdp = stoppingTrap({ threshold: 1e-6 });
  const result = verify(mdp, stopsEarly(mdp.toArrays(), 1e-6), { tolerance: 1e-3 });
  expect([result.values.verdict, result.policy.verdict]).toEqual(["fail", "fail"]);
});

test.each([
  () => garnet({ states: 0 }),
  () => garnet({ states: 3, successors: 4 }),
  () => garnet({ states: 3, seed: 0.5 }),
  () => slipperyGrid({ width: 1e5 }),
  () => forest({ fire: 2 }),
  () => stoppingTrap({ threshold: 0 }),
])("impossible parameters are refused (%#)", (make) => expect(make).toThrow(InputError));
