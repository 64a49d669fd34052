// Once fractions are long, steps move by substitution, and comparisons are settled by float bounds.
import { garnet, primalDual, slipperyGrid, toFraction as F } from "exact-mdp";
import { expect, test } from "vitest";
import { SUBSTITUTION_BITS } from "../../src/paper/algorithm/move.js";
import { backup, least, plain, texts } from "../support/reference.js";

test.each([
  ["Garnet", garnet({ states: 16, actions: 2, discount: "0.987654321987" })],
  ["a grid", slipperyGrid({ width: 4, slip: "0.123456789123" })],
])("on %s, each step equals the plain Fraction one, with short numbers and with long", (_, mdp) => {
  const steps = [...primalDual(mdp)];
  const choices = plain(mdp).flatMap((own, i) => own.map((choice) => [i, choice]));
  steps.slice(0, -1).forEach(({ v, direction, theta, J }, k) => {
    const slacks = choices.map(([i, choice]) => backup(mdp, choice, v).sub(v[i]));
    const rates = choices.map(([i, choice]) =>
      direction[i].sub(backup(mdp, { ...choice, cost: F(0) }, direction)),
    );
    expect(J).toEqual(
      choices.filter((_, a) => slacks[a].n === 0n).map(([i, { action }]) => [i, action]),
    );
    expect(theta).toEqual(
      least(slacks.flatMap((slack, a) => (rates[a].gt(0) ? slack.div(rates[a]) : []))),
    );
    expect(texts(steps[k + 1].v)).toEqual(texts(v.map((x, i) => x.add(theta.mul(direction[i])))));
  });
  const isLong = steps.map(({ v }) => v.some(({ d }) => d >> BigInt(SUBSTITUTION_BITS) > 0n));
  expect(new Set(isLong).size).toBe(2);
});
