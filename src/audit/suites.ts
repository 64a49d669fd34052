/** The suites of the audit. Each aims at one way in which solvers fail. */
import { range } from "../common/data.js";
import { foldedLadder } from "../families/folded-ladder.js";
import { forest } from "../families/forest.js";
import { garnet } from "../families/garnet.js";
import { slipperyGrid } from "../families/slippery-grid.js";
import { stoppingTrap } from "../families/stopping-trap.js";
import {
  certainRow,
  Random,
  DISCOUNTS,
  draftOf,
  drawPlain,
  drawPlan,
  EASY_DISCOUNTS,
  SLOW_DISCOUNTS,
  withGaps,
  withRewards,
  withRows,
  type Draft,
} from "./draw.js";
import { buildPlan, episodic, EPISODIC } from "./plans.js";
import type { AuditModel } from "./protocol.js";
import { statesWithin, withinPrecision, withinScope, type Scope } from "./scope.js";

/** A named group of random models. */
export interface Suite {
  readonly name: string;
  /** How many models it has by default. */
  readonly runs: number;
  /** Whether it is run only when it is named. A sound solver in doubles passes all the others. */
  readonly byName?: boolean;
  /** Model number `run`. `unit` is the largest power of two within the tolerance. */
  draw(random: Random, run: number, unit: number, scope: Scope): Draft;
}

function someSize(random: Random, discounts?: readonly number[]): Draft {
  return drawPlain(random, random.between(2, 9), random.between(2, 4), discounts);
}

function absorbing(random: Random): Draft {
  const draft = drawPlain(random, random.between(2, 12), random.between(1, 3));
  const sinks = range(random.between(1, 2)).map(() => random.between(0, draft.R.length - 1));
  const paid = random.pick([0, 0, 1, -1]);
  const elsewhere = random.pick([undefined, undefined, -1]);
  const sunk = withRows(draft, (row, state) =>
    sinks.includes(state) ? certainRow(row.length, state) : row,
  );
  return withRewards(sunk, (old, state) => (sinks.includes(state) ? paid : (elsewhere ?? old)));
}

/** Every action leads from each group of states to the next, round a ring. */
function periodic(random: Random): Draft {
  const period = random.between(2, 5);
  const size = period * random.between(1, 3);
  return withRows(drawPlain(random, size, random.between(1, 3)), (row, state) => {
    const moved = row.map(() => 0);
    row.forEach((p, next) => (moved[next - (next % period) + ((state + 1) % period)] += p));
    return moved;
  });
}

/** A long corridor with a prize at its end, where a small sure reward tempts at every step. */
function corridor(random: Random, discount: number): Draft {
  const size = random.between(4, 30);
  const states = range(size);
  const prize = random.between(2, 16);
  return {
    P: [
      states.map((state) => certainRow(size, state)),
      states.map((state) => certainRow(size, Math.min(state + 1, size - 1))),
    ],
    R: states.map((state) => (state === size - 1 ? [prize, prize] : [1, 0])),
    discount,
  };
}

function slow(random: Random, run: number, unit: number): Draft {
  const discount = random.pick(SLOW_DISCOUNTS);
  const sticky = (row: number[], state: number): number[] =>
    row.map((p, next) => p / 16 + (next === state ? 15 / 16 : 0));
  const makers = [
    () =>
      draftOf(
        stoppingTrap({ threshold: unit * random.pick([1, 2 ** -2, 2 ** 7, 2 ** 13]), discount }),
      ),
    () => withRows(someSize(random, [discount]), sticky),
    () => corridor(random, discount),
    () =>
      draftOf(
        forest({ states: random.between(2, 12), fire: random.pick([0.125, 2 ** -6]), discount }),
      ),
  ];
  return makers[run % makers.length]();
}

function large(random: Random, run: number): Draft {
  const states = run % 10 === 9 ? 100 : random.between(10, 50);
  const discount = random.pick(DISCOUNTS);
  const seed = random.seed();
  const width = Math.round(Math.sqrt(states));
  const mdp =
    run % 3 === 1
      ? slipperyGrid({ width, slip: 0.25, discount, seed })
      : garnet({ states, actions: random.between(2, 5), discount, seed });
  const offset = random.pick([0, 50, 1000]);
  return withRewards(draftOf(mdp), (reward) => reward + offset);
}

/** Every suite. A suite's place in this list is part of its seed, so a new one goes last. */
export const SUITES: readonly Suite[] = [
  {
    name: "smallest",
    runs: 60,
    draw: (random, run) =>
      drawPlain(random, 1 + (run % 3), 1 + (Math.floor(run / 3) % 3), [...DISCOUNTS, 1 - 2 ** -7]),
  },
  {
    name: "square",
    runs: 60,
    draw(random, run, _, scope) {
      const size = statesWithin(2 + (run % 6), scope);
      return drawPlain(random, size, size);
    },
  },
  {
    name: "negative-and-zero",
    runs: 60,
    draw(random, run) {
      const rewards = [
        (r: number) => -1 - Math.abs(r),
        (r: number) => Math.min(r, 0),
        (r: number) => -100 - r,
        (r: number) => Number(r > 15),
        () => 0,
      ];
      return withRewards(someSize(random), rewards[run % rewards.length]);
    },
  },
  { name: "absorbing", runs: 60, draw: absorbing },
  {
    name: "ties",
    runs: 60,
    draw: (random, _, __, scope) =>
      withGaps(random, withinScope(someSize(random, EASY_DISCOUNTS), scope), [0, 0, 1]),
  },
  {
    name: "near-ties",
    runs: 70,
    draw: (random, _, unit, scope) =>
      withGaps(
        random,
        withinScope(someSize(random, EASY_DISCOUNTS), scope),
        [2 ** -8, 2 ** -6, 8, 32, 2 ** 10].map((x) => x * unit),
      ),
  },
  { name: "slow-mixing", runs: 40, draw: slow },
  { name: "periodic", runs: 60, draw: periodic },
  { name: "large", runs: 40, draw: large },

  {
    name: "near-one",
    byName: true,
    runs: 30,
    draw: (random) =>
      someSize(
        random,
        [12, 16, 20, 30].map((bits) => 1 - 2 ** -bits),
      ),
  },
  {
    name: "extreme-scales",
    byName: true,
    runs: 60,
    draw(random, run, _, { float32 }) {
      const most = float32 ? 100 : 300;
      const exponent = (): number => random.pick([-most, -60, -30, 30, 60, most]);
      const common = exponent();
      return withRewards(
        someSize(random),
        (reward) => reward * 2 ** (run % 2 === 0 ? common : exponent()),
      );
    },
  },
  {
    name: "folded",
    byName: true,
    runs: 30,
    draw: (random, run) =>
      draftOf(foldedLadder({ levels: 1 + (run % 15), discount: random.pick([0.5, 0.75]) })),
  },
  {
    name: "undiscounted",
    byName: true,
    runs: 100,
    draw: (random) =>
      draftOf(
        buildPlan(
          episodic(
            drawPlan(random, EPISODIC, random.between(2, 8), random.between(1, 3), 1),
            false,
          ),
        ),
      ),
  },
  {
    name: "average",
    byName: true,
    runs: 100,
    draw: (random, run) => ({
      ...[someSize, periodic, absorbing][run % 3](random),
      discount: 1,
      average: true,
    }),
  },
  {
    name: "horizon",
    byName: true,
    runs: 100,
    draw: (random) => ({
      ...someSize(random, [1, ...EASY_DISCOUNTS]),
      horizon: random.between(1, 12),
    }),
  },
];

/** A model of a suite, as a solver with this scope may be sent it. */
export function confined(draft: Draft, { byName }: Suite, scope: Scope): Draft {
  const scoped = withinScope(draft, scope);
  return byName ? scoped : withinPrecision(scoped, scope);
}

/** The models of a suite, one at a time. They depend on the seed, and not on which other suites run. */
export function* modelsOf(
  suite: Suite,
  seed: number,
  runs: number,
  tolerance: number,
  scope: Scope = {},
): Generator<AuditModel> {
  const random = new Random((seed + 7919 * SUITES.indexOf(suite)) % 2 ** 31);
  const unit = 2 ** Math.min(Math.max(Math.floor(Math.log2(tolerance)), -32), -4);
  // A solver in float32 is asked for no less accuracy than it will be held to.
  const narrowed = Math.fround(
    Math.fround(tolerance) > tolerance ? tolerance * (1 - 2 ** -24) : tolerance,
  );
  for (let run = 0; run < runs; run++) {
    const { P, R, discount, ...criterion } = confined(
      suite.draw(random, run, unit, scope),
      suite,
      scope,
    );
    yield { P, R, discount, tolerance: scope.float32 ? narrowed : tolerance, ...criterion };
  }
}
