import { createMdp, parseModel, solve } from "exact-mdp";
import { describe, expect, test } from "vitest";
import { texts } from "../support/reference.js";

const choices = (source, options = {}) =>
  parseModel(source, { discount: 0.5, ...options }).toJSON().choices;
const codes = (mdp) => mdp.notes.map(({ code }) => code);

describe("JSON", () => {
  test("bare numbers are read to any length, or as doubles if asked", () => {
    const source = '{"discount": 0.99999999999999999999, "P": [[[1]]], "R": [1e-8]}';
    expect(texts(solve(parseModel(source)).values)).toEqual(["1000000000000"]);
    expect(() => parseModel(source, { numbers: "double" })).toThrow(/discount is 1/);
    expect(choices('{"P": [[[1]]], "R": [0.1]}', { numbers: "double" })[0].reward).toBe(
      "3602879701896397/36028797018963968",
    );
  });

  test("an infinite payoff marks an unavailable action, whose row is not looked at", () => {
    expect(choices('{"Q": [[[1], [NaN]]], "R": [[5, -Infinity]]}')).toHaveLength(1);
    expect(choices('{"P": [[[7]], [[1]]], "c": [[Infinity], [1]]}')).toMatchObject([{ action: 1 }]);
  });

  test("a row of zeros is unavailable or stops, as the caller says", () => {
    const source = '{"P": [[[1]], [[0]]], "R": [[1, 2]]}';
    expect(choices(source, { emptyRows: "unavailable" })).toHaveLength(1);
    expect(choices(source, { emptyRows: "stop" })[1]).toMatchObject({ reward: "2", stop: "1" });
  });

  test("the shapes decide the layout where they can, and else the key does, with a note", () => {
    const stateFirst = [[[1, 0]], [[1, 0]]];
    expect(createMdp({ discount: 0.5, P: stateFirst, R: [[1, 2]] })).toMatchObject({
      states: [0, 1],
      actions: [0],
      notes: [],
    });
    const square = {
      discount: 0.5,
      P: [
        [
          [1, 0],
          [1, 0],
        ],
        [
          [0, 1],
          [0, 1],
        ],
      ],
      R: [0, 0],
    };
    expect(codes(createMdp(square))).toEqual(["layout-assumed"]);
    expect(createMdp(square).toJSON().choices[1].next).toEqual({ 1: "1" });
    expect(createMdp(square, { layout: "state-first" }).toJSON().choices[1].next).toEqual({
      0: "1",
    });
  });

  test("a field that is not used is noted", () => {
    expect(codes(parseModel('{"discount": 0.5, "P": [[[1]]], "R": [1], "author": 9}'))).toEqual([
      "ignored-fields",
    ]);
  });

  test("a Gymnasium table may be nested lists, and one successor may recur", () => {
    expect(choices("[[[[0.25, 0, 4, false], [0.25, 0, 0, false], [0.5, 0, 2, true]]]]")).toEqual([
      { state: 0, action: 0, reward: "2", next: { 0: "1/2" }, stop: "1/2", stopsIn: { 0: "1/2" } },
    ]);
  });
});
