// The checker's theorem is not empty: each of these certificates says something false, or lacks its proof.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check } from "./checker.js";

const stored = (name) => readFileSync(`proofs-tests/formats/certificate-1/${name}.txt`, "utf8");

/** The text with some whole lines replaced, each at the last place where it fits. */
function forged(name, ...changes) {
  return changes.reduce((text, [old, now]) => {
    const at = text.lastIndexOf(`\n${old}\n`);
    expect(at, old).toBeGreaterThan(0);
    return `${text.slice(0, at)}\n${now}${text.slice(at + old.length + 1)}`;
  }, stored(name));
}

test.each([
  ["discounted", "proved: values pass\nproved: policy fail"],
  ["evaluated", "proved: values fail"],
  ["reach", "proved: values fail\nproved: policy pass"],
  ["until", "proved: values pass\nproved: policy fail"],
])("the stored certificate %s is proved", (name, said) => {
  expect(check(stored(name))).toEqual({ status: 0, said });
  expect(check(stored(name).replaceAll("\n", "\r\n"))).toEqual({ status: 0, said });
});

const ON_OPTIMUM = "the bounds on the optimum break a rule in state";
const ON_POLICY = "the bounds on the policy break a rule in state";

describe("the checker does not prove", () => {
  test.each([
    [
      "a pass called a failure",
      "discounted",
      [["values pass", "values fail"]],
      "values fail: the bounds show a failure in no state",
    ],
    [
      "a failure called a pass",
      "discounted",
      [["policy fail", "policy pass"]],
      "policy pass: the bounds do not show a pass in state 0",
    ],
    [
      "a failure of values called a pass",
      "reach",
      [["values fail", "values pass"]],
      "values pass: the bounds do not show a pass in state 0",
    ],
    [
      "a pass of a policy called a failure",
      "reach",
      [["policy pass", "policy fail"]],
      "policy fail: the bounds show a failure in no state",
    ],
    [
      "a pass of a claim that was moved",
      "discounted",
      [["10.05", "10.11"]],
      "values pass: the bounds do not show a pass in state 0",
    ],
    [
      "a failure of a claim that was moved",
      "reach",
      [["0.49", "0.5"]],
      "values fail: the bounds show a failure in no state",
    ],
    [
      "a failure of a policy that was mended",
      "discounted",
      [["claimed policy\n1", "claimed policy\n0"]],
      `policy fail: ${ON_POLICY} 0`,
    ],
    [
      "a pass within a raised lower bound",
      "discounted",
      [
        ["10.05", "20"],
        ["0 0 9.99 10.01", "0 0 20"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a pass within a lowered upper bound",
      "discounted",
      [
        ["10.05", "5"],
        ["0 0 9.99 10.01", "0 0 5"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a pass of a policy within lowered bounds",
      "discounted",
      [
        ["0 0 11", "0 0 10"],
        ["policy fail", "policy pass"],
      ],
      `policy pass: ${ON_POLICY} 0`,
    ],
    [
      "a pass whose evidence passes over the best action",
      "discounted",
      [
        ["10.05", "11"],
        ["0 0 9.99 10.01", "1 0 11"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a pass once the best action is dropped",
      "discounted",
      [
        ["state 0 2\n1 0 0 1", "state 0 1"],
        ["claimed policy\n1", "claimed policy\n0"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "bounds that rest on an action that does not exist",
      "discounted",
      [["0 0 9.99 10.01", "2 0 9.99 10.01"]],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "anything at a discount of 1",
      "discounted",
      [["discount 0.9", "discount 1"]],
      "values pass: the discount or a tolerance is out of range",
    ],
    [
      "a failure of a Q table that was mended",
      "evaluated",
      [["nan 11", "10.9 11"]],
      "values fail: the bounds show a failure in no state",
    ],
    [
      "a probability that only a loop supports",
      "reach",
      [
        ["0.49", "1"],
        ["1 1 1/2", "0 1 1"],
        ["values fail", "values pass"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a probability with a false rank",
      "reach",
      [["1 1 1/2", "1 0 1/2"]],
      `values fail: ${ON_OPTIMUM} 0`,
    ],
    [
      "a probability where another state pays",
      "reach",
      [["0 0 2 1", "1 0 2 1"]],
      "values fail: the model or the policy is not valid in state 2",
    ],
    [
      "a total of 0 in a loop that costs nothing",
      "until",
      [
        ["claimed values\n3", "claimed values\n0"],
        ["1 1 claimed", "0 1 claimed"],
      ],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a total with a false rank",
      "until",
      [["1 1 claimed", "1 0 claimed"]],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "an infinite total where the target can be reached",
      "until",
      [["claimed values\n3", "claimed values\ninfinite"]],
      `values pass: ${ON_OPTIMUM} 0`,
    ],
    [
      "a finite total where the target is missed",
      "until",
      [
        ["0\ninfinite", "0\n7"],
        ["0 0 infinite\nbounds on policy", "0 0 7\nbounds on policy"],
      ],
      `values pass: ${ON_OPTIMUM} 2`,
    ],
    [
      "a total with a negative payoff",
      "until",
      [["0 0 0 1", "-1 0 0 1"]],
      "values pass: the model or the policy is not valid in state 0",
    ],
  ])("%s", (_, name, changes, reason) => {
    const { status, said } = check(forged(name, ...changes));
    expect([status, said]).toEqual([1, expect.stringContaining(`not proved: ${reason}`)]);
  });
});

describe("the checker names the line of", () => {
  const row = "2 0 1 3 0 0";
  test.each([
    ["a negative probability", [row, "2 0 1 4 0 -1"], 'line 11: expected digits, found "-1"'],
    [
      "a row above 1, which needs a negative chance of stopping",
      [row, "2 -1 1 3"],
      'line 11: expected digits, found "-1"',
    ],
    ["a row without weight", [row, "2 0 1 0"], "line 11: the weights are all 0"],
    [
      "a state that does not exist",
      [row, "2 0 2 3"],
      'line 11: expected a state below 2, found "2"',
    ],
    [
      "an action that was dropped",
      [`1 0 0 1\n${row}`, row],
      'line 11: expected digits, found "state"',
    ],
    [
      "a policy's action that does not exist",
      ["claimed policy\n1", "claimed policy\n2"],
      'line 18: expected an action below 2, found "2"',
    ],
    [
      "an exponent",
      ["10.05", "1e999999999999"],
      'line 15: expected digits, found "1e999999999999"',
    ],
    ["a division by 0", ["10.05", "1/0"], 'line 15: expected a denominator above 0, found "1/0"'],
    [
      "a number that is too long",
      ["10.05", "1".repeat(1_000_001)],
      "line 15: a number has over 1000000 digits",
    ],
    [
      "a count that is too large",
      ["states 2", "states 100000001"],
      'line 8: expected a count from 1 to 100000000, found "100000001"',
    ],
    [
      "a count that the file does not bear out",
      ["states 2", "states 100000000"],
      'line 14: expected "state", found "claimed values"',
    ],
    [
      "a conclusion on what is not claimed",
      ["claimed values\n10.05\n10\nclaimed policy", "claimed policy"],
      "line 23: the claim has no values",
    ],
    ["a second certificate", ["end", "end\nend"], "line 28: text follows the end"],
  ])("%s", (_, change, said) => {
    expect(check(forged("discounted", change))).toEqual({
      status: 2,
      said: expect.stringContaining(said),
    });
  });

  test("another version, and a line that never ends", () => {
    expect(check(stored("reach").replace("1", "2")).said).toMatch(
      /^line 1: expected "exact-mdp certificate 1"/,
    );
    expect(check(Buffer.alloc(100_000_001, "7")).said).toBe(
      "line 1: the line has over 100000000 bytes",
    );
  });

  test("a cut, wherever it falls", () => {
    const text = stored("until");
    for (let length = 0; length < text.length; length += 7) {
      const part = text.slice(0, length);
      const said = `line ${part.split("\n").length}: the file ends too soon`;
      expect(check(part)).toEqual({ status: 2, said });
    }
  });
});
