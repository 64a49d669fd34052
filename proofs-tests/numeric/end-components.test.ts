// The searches that undo a chain of loops in one pass, against their definitions.
import { createMdp, solveReachability, solveUntil, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PLAIN_ROUNDS } from "../../src/criteria/reachability/graph.js";
import { modelOf } from "../../src/model/mdp.js";
import { endComponents, FIRST_SEARCH, reachedFrom } from "../../src/model/graph.js";
import { componentSolver, MOST_IDLE_ROUNDS } from "../../src/numeric/by-components.js";
import { texts } from "../support/reference.js";

const evenly = (targets) => Object.fromEntries(targets.map((j) => [j, `1/${targets.length}`]));

function modelFrom(count, pairs) {
  const choices = pairs.map(([state, targets], action) => ({
    state,
    action,
    cost: 1,
    next: evenly(targets),
  }));
  return createMdp({ discount: 1, states: count, choices });
}

/** Drops a pair whenever some successor cannot get back to its state, until none is dropped. */
function byDefinition(table, allows) {
  const lasting = table.stops.map((stop, pair) => Number(!stop && allows(pair)));
  const from = (state) => reachedFrom(table, [state], (pair) => lasting[pair] === 1);
  const successors = (pair) =>
    table.next.subarray(table.firstEntry[pair], table.firstEntry[pair + 1]);
  const leaves = (pair) => successors(pair).some((next) => !from(next)[table.state[pair]]);
  for (let pair; (pair = lasting.findIndex((lasts, a) => lasts && leaves(a))) >= 0;)
    lasting[pair] = 0;
  const states = new Set(table.state.filter((_, pair) => lasting[pair]));
  const classes = [...states].map((state) => [...states].filter((j) => from(state)[j]).join());
  return { lasting, classes: [...new Set(classes)].sort() };
}

function expectAsDefined(mdp, allows = () => true) {
  const { table } = modelOf(mdp);
  const { lasting, classes } = endComponents(table, allows);
  const sorted = classes.map((states) => states.toSorted((a, b) => a - b).join()).sort();
  expect({ lasting, classes: sorted }).toEqual(byDefinition(table, allows));
}

/** Rings in a line. Each but the two at the ends has a fair step to the rings beside it. */
function chainOfRings(count, size) {
  const pairs = [];
  for (let first = 0; first < count * size; first += size) {
    for (let k = 0; k < size; k++) pairs.push([first + k, [first + ((k + 1) % size)]]);
    if (first > 0 && first < (count - 1) * size) pairs.push([first, [first - size, first + size]]);
  }
  return modelFrom(count * size, pairs);
}

test("end components are those of the definition, on random graphs whose steps are short", () => {
  const size = 14;
  const near = fc.uniqueArray(fc.integer({ min: -2, max: 2 }), { minLength: 1, maxLength: 2 });
  const pair = fc.tuple(fc.nat(size - 1), near);
  fc.assert(
    fc.property(
      fc.array(pair, { minLength: size, maxLength: 3 * size }),
      fc.nat(40),
      (drawn, barred) => {
        const pairs = drawn.map(([i, steps]) => [i, steps.map((step) => (i + step + size) % size)]);
        expectAsDefined(modelFrom(size, pairs), (a) => a !== barred);
      },
    ),
    { numRuns: 150 },
  );
});

test.each([1, FIRST_SEARCH / 2 - 1, FIRST_SEARCH / 2 + 1, 2 * FIRST_SEARCH + 1])(
  "and on a chain of rings of %i states",
  (size) => expectAsDefined(chainOfRings(7, size)),
);

test.each(
  [1, 3].flatMap((size) => [PLAIN_ROUNDS + 1, PLAIN_ROUNDS + 9].map((count) => [size, count])),
)("on rings of %i, %i in a line, only the last surely reaches the end", (size, count) => {
  const mdp = chainOfRings(count, size);
  const ring = (state) => Math.floor(state / size);
  const last = [(count - 1) * size];
  const chances = solveReachability(mdp, { reach: last, objective: "maximize" }).values;
  expect(texts(chances)).toEqual(texts(mdp.states.map((i) => F(ring(i)).div(count - 1))));
  const totals = solveUntil(mdp, { until: last, objective: "minimize" }).values;
  expect(totals.map((x) => x === "Infinity")).toEqual(mdp.states.map((i) => ring(i) < count - 1));
});

test("a policy that all but never ends is given up after a few linear solves", () => {
  // A walk that drifts away from its end takes some 10^190 steps to get there.
  const choices = Array.from({ length: 200 }, (_, state) => ({
    state,
    action: 0,
    cost: 1,
    ...(state === 0
      ? { next: { 1: 0.9 }, stop: 0.1 }
      : { next: { [state - 1]: 0.1, [Math.min(state + 1, 199)]: 0.9 } }),
  }));
  const { table } = modelOf(createMdp({ discount: 1, states: 200, choices }));
  let solves = 0;
  const improve = componentSolver(table, false, 2 ** -47, { onProgress: () => solves++ });
  improve(table, { values: new Float64Array(200), policy: table.firstPair.slice(0, -1) });
  expect(solves).toBe(MOST_IDLE_ROUNDS);
});
