/** The suites of the audit. Each aims at one way in which solvers fail. */
import { range } from "../common/data.js";
import { foldedLadder } from "../families/folded-ladder.js";
import { forest } from "../families/forest.js";
import { garnet } from "../families/garnet.js";
import { slipperyGrid } from "../families/slippery-grid.js";
import { stoppingTrap } from "../families/stopping-trap.js";
import {
  certainRow,
  Dice,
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
  draw(dice: Dice, run: number, unit: number, scope: Scope): Draft;
}

function someSize(dice: Dice, discounts?: readonly number[]): Draft {
  return drawPlain(dice, dice.between(2, 9), dice.between(2, 4), discounts);
}

function absorbing(dice: Dice): Draft {
  const draft = drawPlain(dice, dice.between(2, 12), dice.between(1, 3));
  const sinks = range(dice.between(1, 2)).map(() => dice.between(0, draft.R.length - 1));
  const [paid, elsewhere] = [dice.pick([0, 0, 1, -1]), dice.pick([undefined, undefined, -1])];
  const sunk = withRows(draft, (row, state) =>
    sinks.includes(state) ? certainRow(row.length, state) : row,
  );
  return withRewards(sunk, (old, state) => (sinks.includes(state) ? paid : (elsewhere ?? old)));
}

/** Every action leads from each group of states to the next, round a ring. */
function periodic(dice: Dice): Draft {
  const period = dice.between(2, 5);
  const size = period * dice.between(1, 3);
  return withRows(drawPlain(dice, size, dice.between(1, 3)), (row, state) => {
    const moved = row.map(() => 0);
    row.forEach((p, next) => (moved[next - (next % period) + ((state + 1) % period)] += p));
    return moved;
  });
}

/** A long corridor with a prize at its end, where a small sure reward tempts at every step. */
function corridor(dice: Dice, discount: number): Draft {
  const size = dice.between(4, 30);
  const states = range(size);
  const prize = dice.between(2, 16);
  return {
    P: [
      states.map((state) => certainRow(size, state)),
      states.map((state) => certainRow(size, Math.min(state + 1, size - 1))),
    ],
    R: states.map((state) => (state === size - 1 ? [prize, prize] : [1, 0])),
    discount,
  };
}

function slow(dice: Dice, run: number, unit: number): Draft {
  const discount = dice.pick(SLOW_DISCOUNTS);
  const sticky = (row: number[], state: number): number[] =>
    row.map((p, next) => p / 16 + (next === state ? 15 / 16 : 0));
  const makers = [
    () =>
      draftOf(
        stoppingTrap({ threshold: unit * dice.pick([1, 2 ** -2, 2 ** 7, 2 ** 13]), discount }),
      ),
    () => withRows(someSize(dice, [discount]), sticky),
    () => corridor(dice, discount),
    () =>
      draftOf(forest({ states: dice.between(2, 12), fire: dice.pick([0.125, 2 ** -6]), discount })),
  ];
  return makers[run % makers.length]();
}

function large(dice: Dice, run: number): Draft {
  const states = run % 10 === 9 ? 100 : dice.between(10, 50);
  const [discount, seed] = [dice.pick(DISCOUNTS), dice.seed()];
  const width = Math.round(Math.sqrt(states));
  const mdp =
    run % 3 === 1
      ? slipperyGrid({ width, slip: 0.25, discount, seed })
      : garnet({ states, actions: dice.between(2, 5), discount, seed });
  const offset = dice.pick([0, 50, 1000]);
  return withRewards(draftOf(mdp), (reward) => reward + offset);
}

/** Every suite. A suite's place in this list is part of its seed, so a new one goes last. */
export const SUITES: readonly Suite[] = [
  {
    name: "smallest",
    runs: 60,
    draw: (dice, run) =>
      drawPlain(dice, 1 + (run % 3), 1 + (Math.floor(run / 3) % 3), [...DISCOUNTS, 1 - 2 ** -7]),
  },
  {
    name: "square",
    runs: 60,
    draw(dice, run, _, scope) {
      const size = statesWithin(2 + (run % 6), scope);
      return drawPlain(dice, size, size);
    },
  },
  {
    name: "negative-and-zero",
    runs: 60,
    draw(dice, run) {
      const rewards = [
        (r: number) => -1 - Math.abs(r),
        (r: number) => Math.min(r, 0),
        (r: number) => -100 - r,
        (r: number) => Number(r > 15),
        () => 0,
      ];
      return withRewards(someSize(dice), rewards[run % rewards.length]);
    },
  },
  { name: "absorbing", runs: 60, draw: absorbing },
  {
    name: "ties",
    runs: 60,
    draw: (dice, _, __, scope) =>
      withGaps(dice, withinScope(someSize(dice, EASY_DISCOUNTS), scope), [0, 0, 1]),
  },
  {
    name: "near-ties",
    runs: 70,
    draw: (dice, _, unit, scope) =>
      withGaps(
        dice,
        withinScope(someSize(dice, EASY_DISCOUNTS), scope),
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
    draw: (dice) =>
      someSize(
        dice,
        [12, 16, 20, 30].map((bits) => 1 - 2 ** -bits),
      ),
  },
  {
    name: "extreme-scales",
    byName: true,
    runs: 60,
    draw(dice, run, _, { float32 }) {
      const most = float32 ? 100 : 300;
      const exponent = (): number => dice.pick([-most, -60, -30, 30, 60, most]);
      const common = exponent();
      return withRewards(
        someSize(dice),
        (reward) => reward * 2 ** (run % 2 === 0 ? common : exponent()),
      );
    },
  },
  {
    name: "folded",
    byName: true,
    runs: 30,
    draw: (dice, run) =>
      draftOf(foldedLadder({ levels: 1 + (run % 15), discount: dice.pick([0.5, 0.75]) })),
  },
  {
    name: "undiscounted",
    byName: true,
    runs: 100,
    draw: (dice) =>
      draftOf(
        buildPlan(
          episodic(drawPlan(dice, EPISODIC, dice.between(2, 8), dice.between(1, 3), 1), false),
        ),
      ),
  },
  {
    name: "average",
    byName: true,
    runs: 100,
    draw: (dice, run) => ({
      ...[someSize, periodic, absorbing][run % 3](dice),
      discount: 1,
      average: true,
    }),
  },
  {
    name: "horizon",
    byName: true,
    runs: 100,
    draw: (dice) => ({ ...someSize(dice, [1, ...EASY_DISCOUNTS]), horizon: dice.between(1, 12) }),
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
  const dice = new Dice((seed + 7919 * SUITES.indexOf(suite)) % 2 ** 31);
  const unit = 2 ** Math.min(Math.max(Math.floor(Math.log2(tolerance)), -32), -4);
  // A solver in float32 is asked for no less accuracy than it will be held to.
  const narrowed = Math.fround(
    Math.fround(tolerance) > tolerance ? tolerance * (1 - 2 ** -24) : tolerance,
  );
  for (let run = 0; run < runs; run++) {
    const { P, R, discount, ...criterion } = confined(
      suite.draw(dice, run, unit, scope),
      suite,
      scope,
    );
    yield { P, R, discount, tolerance: scope.float32 ? narrowed : tolerance, ...criterion };
  }
}
