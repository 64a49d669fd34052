// An arrow on a page is a claim about the model, so each way of finding one is tried on models that mislead it.
import { createMdp, slipperyGrid } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { range } from "../../src/common/data.js";
import { modelOf } from "../../src/model/mdp.js";
import { gridLayout } from "../../src/report/html/grid-layout.js";

const UP = [-1, 0];
const RIGHT = [0, 1];
const DOWN = [1, 0];
const LEFT = [0, -1];
const GRID = { grid: { rows: 3, columns: 4 } };
const within = (x, length) => Math.min(Math.max(x, 0), length - 1);

/** Three rows of four cells. `movesOf` gives an action's equally likely moves from a cell. */
function world(actions, movesOf, nameOf = (row, column) => 4 * row + column) {
  const choices = range(12).flatMap((cell) =>
    actions.map((action, k) => {
      const row = Math.floor(cell / 4);
      const moves = movesOf(k, cell);
      const ends = moves.map(([down, right]) =>
        nameOf(within(row + down, 3), within((cell % 4) + right, 4)),
      );
      const share = (end) => `${ends.filter((each) => each === end).length}/${ends.length}`;
      const next = Object.fromEntries(ends.map((end) => [end, share(end)]));
      return { state: nameOf(row, cell % 4), action, cost: 1, next };
    }),
  );
  return modelOf(createMdp({ discount: "1/2", actions, choices }));
}

const NUMBERS = [0, 1, 2, 3];
const ORDER = [LEFT, DOWN, RIGHT, UP];
const NAMES = ["left", "down", "right", "up"];
const firm = (k) => [ORDER[k]];
const directions = (model) => gridLayout(model, GRID).directions;

describe("the transitions", () => {
  test("give numbered actions their directions, in whatever order they come", () => {
    expect(gridLayout(world(NUMBERS, firm), GRID)).toMatchObject({
      directions: ORDER,
      onArrows: "By the model's transitions, action 0 is ←, 1 is ↓, 2 is →, 3 is ↑.",
    });
    expect(directions(world(NUMBERS, (k) => firm(3 - k)))).toEqual(ORDER.toReversed());
  });

  test("give them on ice too, where a slip to either side is as likely as the move", () => {
    const icy = (k) => [3, 0, 1].map((turn) => ORDER[(k + turn) % 4]);
    expect(directions(world(NUMBERS, icy))).toEqual(ORDER);
  });

  test("give none to an action that moves differently from one cell", () => {
    const odd = (k, cell) => (k === 0 && cell === 5 ? [UP, DOWN] : firm(k));
    expect(directions(world(NUMBERS, odd))).toEqual([undefined, DOWN, RIGHT, UP]);
  });

  test("give none to an action that slips to one side only", () => {
    const slanted = (k) => (k === 2 ? [RIGHT, RIGHT, DOWN] : firm(k));
    expect(directions(world(NUMBERS, slanted))).toEqual([LEFT, DOWN, undefined, UP]);
  });

  test("give none at all if two actions would share one", () => {
    const twins = (k) => firm(Math.max(k, 1));
    expect(directions(world(NUMBERS, twins)).filter(Boolean)).toEqual([]);
  });
});

describe("names", () => {
  const still = () => [[0, 0]];

  test.each([
    [["West", "South", "East", "North"], ORDER],
    [["←", "↓", "→", "↑"], ORDER],
    [["L", "D", "R", "U"], ORDER],
    [
      ["left", "wait"],
      [LEFT, undefined],
    ],
    [
      ["s", "d"],
      [undefined, undefined],
    ],
  ])("%j have the directions that they say, and no others", (names, expected) => {
    expect(directions(world(names, still))).toEqual(expected);
  });

  test("give no arrows if the actions move otherwise, and the page says so", () => {
    const layout = gridLayout(world(NAMES.toReversed(), firm), GRID);
    expect(layout.directions).toEqual([]);
    expect(layout.onArrows).toMatch(/do not move as their names say/);
  });
});

describe("states that are pairs", () => {
  test.each([
    [(row, column) => `(${row}, ${column})`, "row a and column b."],
    [(row, column) => `${column},${row}`, "row b and column a."],
    [(row, column) => `[${column + 1}, ${3 - row}]`, "row b from the bottom and column a."],
  ])("are placed so that up is up (%#)", (nameOf, remark) => {
    const model = world(NAMES, firm, nameOf);
    const { rows, columns, stateAt, onCells } = gridLayout(model, {});
    expect([rows, columns, onCells]).toEqual([3, 4, `State (a, b) is in ${remark}`]);
    expect([...stateAt].map((state) => model.states[state])).toEqual(
      range(12).map((cell) => nameOf(Math.floor(cell / 4), cell % 4)),
    );
  });

  test("make no grid if they are scattered, and nor do numbers", () => {
    expect(
      gridLayout(
        world(NAMES, firm, (row, column) => `(${100 * row}, ${column})`),
        {},
      ),
    ).toBeUndefined();
    expect(gridLayout(world(NAMES, firm), {})).toBeUndefined();
  });
});

test("a grid must hold every state, or all but the last", () => {
  const model = modelOf(slipperyGrid({ width: 3 }));
  const layout = (rows, columns) => gridLayout(model, { grid: { rows, columns } });
  expect(layout(2, 4).onCells).toBe("The grid leaves out 1 state.");
  expect(() => layout(2, 5)).toThrow(/has 10 cells, and the model has 9 states/);
  expect(() => layout(1, 7)).toThrow(/has 7 cells/);
});
