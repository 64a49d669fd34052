// Questions of reachability the plain way, by trying every policy. It shares no code with the solvers.
import { createMdp, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { eliminate, plain, sum } from "./reference.js";

const SPLITS = [["1"], ["1"], ["1/2", "1/2"], ["1/3", "2/3"], ["1/10", "3/10", "3/5"]];

/** Tiny models rich in free loops and traps. State 0 is the target, and a successor past the last stops. */
export const trapModels = fc
  .integer({ min: 2, max: 5 })
  .chain((size) => {
    const to = fc.oneof(
      { arbitrary: fc.nat(size - 1), weight: 15 },
      { arbitrary: fc.constant(size), weight: 1 },
    );
    const choice = fc.record({
      reward: fc.constantFrom(0, 0, 0, 1, "5/2"),
      split: fc.constantFrom(...SPLITS),
      to: fc.array(to, { minLength: 3, maxLength: 3 }),
    });
    return fc.array(fc.array(choice, { minLength: 1, maxLength: 3 }), {
      minLength: size,
      maxLength: size,
    });
  })
  .map((states) => {
    const choices = states.flatMap((own, state) =>
      own.map(({ reward, split, to }, action) => {
        const chance = (j) => sum(split.filter((_, k) => to[k] === j).map((p) => F(p)));
        const next = Object.fromEntries(states.map((_, j) => [j, chance(j)]));
        return { state, action: "abc"[action], reward, next, stop: chance(states.length) };
      }),
    );
    return createMdp({ discount: 1, states: states.length, choices });
  });

/** Each state's choices, with their payoffs as `reward`. */
export const choicesOf = (mdp) =>
  plain(mdp).map((own) => own.map((choice) => ({ ...choice, reward: choice.cost.neg() })));

/** The solution of v = r + P·v on the states that `isOpen`, with `outside` elsewhere. */
function solveOn(taken, isOpen, reward, outside) {
  const matrix = taken.map(({ row }, i) => row.map((p, j) => F(+(i === j)).sub(isOpen(i) ? p : 0)));
  return eliminate(
    matrix,
    taken.map((choice, i) => (isOpen(i) ? reward(choice) : F(outside(i)))),
  );
}

/** What one choice in each state is worth: Fractions, and Infinity. */
export function worthOf(taken, { until, avoid = [] }) {
  const leads = taken.map((_, i) => i === 0);
  for (let round = 0; round < taken.length; round++)
    taken.forEach(
      ({ row }, i) => (leads[i] ||= !avoid.includes(i) && row.some((p, j) => p.n > 0n && leads[j])),
    );
  const chance = solveOn(
    taken,
    (i) => i > 0 && leads[i],
    () => F(0),
    (i) => +(i === 0),
  );
  if (!until) return chance;
  const isSure = (i) => chance[i].equals(1);
  const totals = solveOn(
    taken,
    (i) => i > 0 && isSure(i),
    ({ reward }) => reward,
    () => 0,
  );
  return totals.map((x, i) => (isSure(i) ? x : Infinity));
}

const isBelow = (a, b) => a !== Infinity && (b === Infinity || a.lt(b));

/** The least or greatest worth in each state, over every way to take one of its choices. */
export function extremeOf(table, question, maximises) {
  const all = table.reduce((list, own) => list.flatMap((t) => own.map((c) => [...t, c])), [[]]);
  return all
    .map((taken) => worthOf(taken, question))
    .reduce((best, v) => best.map((x, i) => (isBelow(x, v[i]) === maximises ? v[i] : x)));
}

export const spelt = (values) => Array.from(values, (x) => x.toFraction?.() ?? String(x));

/** The four questions, and one with states to avoid. */
export const QUESTIONS = ["minimize", "maximize"].flatMap((objective) => [
  { reach: [0], objective },
  { reach: [0], avoid: [1], objective },
  { until: [0], objective },
]);
