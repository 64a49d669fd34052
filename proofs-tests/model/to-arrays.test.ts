import { createMdp, garnet } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { raggedMdp } from "../support/models.js";

test("a model's own arrays give it back, with every digit", () => {
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      expect(createMdp(mdp.toArrays())).toEqual(mdp);
      const halved = createMdp(mdp.toArrays(), { discount: "1/2" });
      expect(halved.toJSON()).toEqual({ ...mdp.toJSON(), discount: "1/2" });
    }),
    { numRuns: 30 },
  );
});

test.each(["cost", "reward"])(
  "a copy of the arrays gives the same %ss, stops and terminal states",
  (payoff) => {
    const mdp = createMdp({
      discount: 0.9,
      states: 3,
      actions: 3,
      choices: [
        { state: 0, action: 0, [payoff]: 1.5, next: { 1: 0.25 }, stop: 0.75 },
        { state: 0, action: 2, [payoff]: -2, stop: 1 },
        { state: 1, action: 1, [payoff]: 0, next: { 0: "1/3", 2: "2/3" } },
      ],
    });
    const copy = createMdp(structuredClone(mdp.toArrays()));
    expect(copy.toJSON()).toEqual(mdp.toJSON());
    expect(copy.notes.map(({ code }) => code)).toContain("rows-stop");
  },
);

test("arrays that were changed give the changed model", () => {
  const arrays = garnet({ states: 2, actions: 2, seed: 1 }).toArrays();
  arrays.payoffs[0][1] = 77;
  expect([...createMdp(arrays).choices()][1].payoff.toFraction()).toBe("77");
});

test("a row that sums to less than 1 is told of stop, and one that sums to more is not", () => {
  const native = (p) => () =>
    createMdp({ discount: 0.5, choices: [{ state: 0, action: 0, cost: 1, next: { 0: p } }] });
  expect(native(0.5)).toThrow(/sum to 0.5, not 1.* as stop/);
  expect(() => createMdp({ discount: 0.5, P: [[0.5]], R: [1] })).toThrow(/as stop/);
  expect(native(1.25)).toThrow(/not 1. Correct them. If they are counts[^.]*.$/);
});
