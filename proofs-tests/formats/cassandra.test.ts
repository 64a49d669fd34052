import { parseModel } from "exact-mdp";
import { describe, expect, test } from "vitest";

const choices = (source, options = {}) =>
  parseModel(source, { discount: 0.5, ...options }).toJSON().choices;

describe("Cassandra", () => {
  const mdp = (body, head = "") =>
    choices(`values: reward states: a b c actions: go ${head}\n${body}`);
  const rows = (body, head = "") => mdp(body, head).map(({ next }) => next);
  const rewards = (body, head = "") =>
    mdp(`T: go identity ${body}`, head).map(({ reward }) => reward);

  test("the last statement wins, however general", () => {
    expect(rows("T: go : a : b 1 T: * identity T: 0 : 2 0.5 0.5 0")).toEqual([
      { a: "1" },
      { b: "1" },
      { a: "1/2", b: "1/2" },
    ]);
    expect(rows("T: * uniform T: * : * : * 0 T:go:*:c 1 # T: go identity")).toEqual(
      Array(3).fill({ c: "1" }),
    );
    expect(rewards("R: go : a : a 5 R: * : * : * 1 R: go : * : b 2")).toEqual(["1", "2", "1"]);
  });

  test.each([
    ["", { a: "1/3", b: "1/3", c: "1/3" }],
    ["start: 0.5 0 0.5", { a: "1/2", c: "1/2" }],
    ["start: 1", { b: "1" }],
    ["start: a c", { a: "1/2", c: "1/2" }],
    ["start: 0 1 2", { a: "1/3", b: "1/3", c: "1/3" }],
    ["start include: b", { b: "1" }],
    ["start exclude: b", { a: "1/2", c: "1/2" }],
  ])("reset follows %j", (head, expected) =>
    expect(rows("T: go : * reset", head)[0]).toEqual(expected),
  );

  test("an MDP's rewards come as a number, a row or a matrix", () => {
    expect(rewards("R: go 1 0 0  0 2 0  0 0 3 R: go : b 0 7 0 R: go : c : c : * 9")).toEqual([
      "1",
      "7",
      "9",
    ]);
  });

  test("a POMDP's rewards are averaged over observations, whose rows are repaired", () => {
    const body =
      "O: go : * 0.333333 0.666666 R: go : a : * : y 3 R: go : b : b 3 6 R: go : c 0 0 0 0 9 0";
    expect(rewards(body, "observations: x y")).toEqual(["2", "5", "3"]);
  });

  test("wildcards over ten billion cells are not expanded", () => {
    const text =
      "values: cost states: 100000 actions: 1 T: * : * : * 0 T: * identity R: * : * : * 1";
    expect(parseModel(text, { discount: 0.5 }).toSparseArrays().next).toHaveLength(100_000);
  });
});
