/** What a Q table for a target costs to judge, beside the values of the same model. */
import { save } from "./models.js";
import type { Part, Row } from "./part.js";
import { exactMdp, shown, timesText } from "./process.js";

const ACTIONS = [0, 1, 2, 3];

/** The outcomes of an action on a slippery grid. With the chance `leak` it falls into a pit, the state after the last cell. */
function outcomes(side: number, leak: number, cell: number, action: number): [number, number][] {
  const pit = side * side;
  if (cell >= pit - 1) return [[cell, 1]];
  const within = (k: number): number => Math.min(Math.max(k, 0), side - 1);
  const move = (way: number): number =>
    within(Math.floor(cell / side) + [0, 1, 0, -1][way % 4]) * side +
    within((cell % side) + [-1, 0, 1, 0][way % 4]);
  const moves: [number, number][] = [
    [move(action + 3), 1 / 8],
    [move(action), 3 / 4 - leak],
    [move(action + 1), 1 / 8],
  ];
  return leak ? [...moves, [pit, leak]] : moves;
}

function rowOf(flag: "--reach" | "--until"): Row {
  const isChance = flag === "--reach";
  return {
    name: `grid 200×200, ${flag}`,
    prepare(quick) {
      const side = quick ? 70 : 200;
      const goal = side * side - 1;
      const leak = isChance ? 1 / 1024 : 0;
      const states = Array.from({ length: goal + (isChance ? 2 : 1) }, (_, cell) =>
        ACTIONS.map((action) => ({
          cost: isChance || cell === goal ? 0 : 1 + ((cell * 7 + action * 3) % 9),
          next: outcomes(side, leak, cell, action),
        })),
      );
      const values = states.map((_, cell): number => (isChance && cell === goal ? 1 : 0));
      const rowAt = (cell: number): number[] =>
        states[cell].map(({ cost, next }) => next.reduce((x, [to, p]) => x + p * values[to], cost));
      for (let change = 1; change > 1e-12;) {
        change = 0;
        for (let cell = goal - 1; cell >= 0; cell--) {
          const best = (isChance ? Math.max : Math.min)(...rowAt(cell));
          change = Math.max(change, Math.abs(best - values[cell]));
          values[cell] = best;
        }
      }
      const lines = states.flatMap((own, cell) =>
        own.flatMap(({ cost, next }, action) =>
          next.map((to) => [cell, action, ...to, cost].join()),
        ),
      );
      const file = save("target.csv", `state,action,next,probability,cost\n${lines.join("\n")}\n`);
      const verify = (name: string, claim: object): string[] => [
        ...exactMdp("verify", file, save(`${name}.json`, JSON.stringify(claim)), "--json"),
        ...[flag, String(goal), isChance ? "--maximize" : "--minimize", "--judge", "values"],
      ];
      return {
        command: verify("q", { q: states.map((_, cell) => rowAt(cell)) }),
        yardsticks: [{ command: verify("values", { values }) }],
        cells: (ours, theirs) => [shown(ours), shown(theirs), timesText(ours, theirs)],
      };
    },
  };
}

export const REACHING: Part = {
  headings: ["verify", "a Q table", "the values", "ratio"],
  rows: [rowOf("--reach"), rowOf("--until")],
};
