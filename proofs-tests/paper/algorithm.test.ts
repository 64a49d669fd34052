import {
  forest,
  garnet,
  InputError,
  LimitError,
  primalDual,
  solveLinearProgram,
  toFraction as F,
  twoStateExample,
} from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { traceOf } from "../../src/paper-api/trace.js";
import { exchangeModel, model, raggedMdp } from "../support/models.js";
import { backup, costsOf, least, plain, sum, texts } from "../support/reference.js";

/** Section 3.3 as the paper prints it, with a full elimination for each direction. */
function* byTheBook(mdp, start) {
  const table = plain(mdp);
  const pairs = table.flatMap((own, i) =>
    own.map((choice) => ({ ...choice, i, name: [mdp.states[i], choice.action] })),
  );
  const H = table.map(() => null);
  for (let v = start; H.includes(null);) {
    const outside = { cost: F(1), row: table.map(() => F(0)) };
    const direction = costsOf(
      mdp,
      H.map((pair) => (pair ? { cost: F(0), row: pair.row } : outside)),
    );
    const slack = (pair) => backup(mdp, pair, v).sub(v[pair.i]);
    const rate = (pair) => direction[pair.i].sub(backup(mdp, { ...pair, cost: F(0) }, direction));
    const K = pairs.filter((pair) => rate(pair).gt(F(0)));
    const theta = least(K.map((pair) => slack(pair).div(rate(pair))));
    const minimizers = K.filter((pair) => slack(pair).div(rate(pair)).equals(theta));
    const names = (set) => set.filter(Boolean).map(({ name }) => name);
    const J = names(pairs.filter((pair) => slack(pair).n === 0n));
    const leaving = H[minimizers[0].i]?.name ?? null;
    yield {
      v,
      J,
      H: names(H),
      direction,
      theta,
      minimizers: names(minimizers),
      entering: minimizers[0].name,
      leaving,
    };
    v = v.map((x, i) => x.add(theta.mul(direction[i])));
    H[minimizers[0].i] = minimizers[0];
  }
}

const printed = ({ v, J, H, direction, theta, minimizers, entering, leaving }) => ({
  v: texts(v),
  J,
  H,
  direction: texts(direction),
  theta: theta.toFraction(),
  minimizers,
  entering,
  leaving,
});

test("every step equals that of a second implementation, which shares no code", () => {
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      const steps = [...primalDual(mdp)];
      expect(steps.map(printed)).toEqual([...byTheBook(mdp, steps[0].v)].map(printed));
    }),
    {
      numRuns: 100,
      examples: [
        [garnet({ states: 12 })],
        [garnet({ states: 7, discount: `0.${"9".repeat(20)}` })],
      ],
    },
  );
});

test("an exchange replaces a pair of H, and the pair that left stays tight for one step", () => {
  const [, second, third] = primalDual(exchangeModel);
  expect(second).toMatchObject({ entering: [0, 1], leaving: [0, 0] });
  expect(third).toMatchObject({
    J: [
      [0, 0],
      [0, 1],
    ],
    H: [[0, 1]],
    lemmas: { 2: "holds" },
  });
});

test("Lemma 4, by a second witness: the simplex method finds the same, unique, DRP optimum", () => {
  let compared = 0;
  fc.assert(
    fc.property(raggedMdp, (mdp) => {
      const table = plain(mdp);
      for (const { J, direction, lemmas } of primalDual(mdp)) {
        if (lemmas[4] !== "holds") continue;
        const rates = J.map(([i, u]) =>
          table[i]
            .find((c) => c.action === u)
            .row.map((p, j) => F(i === j ? 1 : 0).sub(p.mul(mdp.discount))),
        );
        // With J as its only constraints and c = 0, the first DRP of a program is this one.
        const { ray } = solveLinearProgram({
          A: table.map((_, j) => rates.map((rate) => rate[j])),
          b: table.map(() => 1),
          c: J.map(() => 0),
        });
        expect(texts(ray)).toEqual(texts(direction));
        compared++;
      }
    }),
  );
  expect(compared).toBeGreaterThan(100);
});

test("the general method of Section 2 takes the same steps on a model without ties", () => {
  const mdp = garnet({ states: 6, successors: 2, actions: 3, seed: 3 });
  const pairs = plain(mdp).flatMap((own, i) => own.map((choice) => ({ ...choice, i })));
  const A = mdp.states.map((j) =>
    pairs.map(({ i, row }) => F(i === j ? 1 : 0).sub(row[j].mul(mdp.discount))),
  );
  const general = solveLinearProgram({
    A,
    b: mdp.states.map(() => 1),
    c: pairs.map(({ cost }) => cost),
  });
  const { steps, values } = traceOf(mdp);
  expect(general.steps.map((s) => [texts(s.direction), s.theta, s.unique])).toEqual(
    steps.map((s) => [texts(s.direction), s.theta, true]),
  );
  expect(general.dual).toEqual(values);
});

test("the witnesses are the paper's: y sums the direction, and h counts visits", () => {
  const [, step] = primalDual(twoStateExample());
  expect([step.y, step.h, step.nextDirection].map(texts)).toEqual([
    ["1", "19/10"],
    ["9/10", "1"],
    ["0", "0"],
  ]);
  expect(sum(step.direction)).toEqual(step.y[1]);
});

test("the start is 0 for positive costs, and otherwise (min c − 1)/(1 − γ)", () => {
  const first = (mdp, options) => texts(primalDual(mdp, options).next().value.v);
  expect(first(model("9/10", [0, 0, 1, 0]))).toEqual(["0"]);
  expect(first(model("9/10", [0, 0, 0, 0]))).toEqual(["-10"]);
  expect(first(model("9/10", [0, 0, 0, 0]), { start: "zero" })).toEqual(["0"]);
  expect(() => primalDual(forest(), { start: "zero" })).toThrow(InputError);
});

test("it reports progress, and stops at its limit with an error", () => {
  const done = [];
  expect([
    ...primalDual(exchangeModel, { maxIterations: 3, onProgress: (p) => done.push(p.done) }),
  ]).toHaveLength(3);
  expect(done).toEqual([0, 1, 1]);
  expect(() => [...primalDual(exchangeModel, { maxIterations: 2 })]).toThrow(LimitError);
});
