import { createMdp, forest, twoStateExample, verify } from "exact-mdp";
import { describe, expect, test } from "vitest";

const example = twoStateExample();
const right = [280 / 19, 290 / 19];

describe.each(["exact", "bounds"])("with method %s", (method) => {
  const codes = (mdp, claim) => verify(mdp, claim, { method }).diagnoses.map(({ code }) => code);
  const square = createMdp({
    discount: 0.5,
    P: [
      [
        [1, 0],
        [0, 1],
      ],
      [
        [1, 0],
        [0, 1],
      ],
    ],
    R: [
      [0, 1],
      [5, 7],
    ],
  });
  const episode = createMdp(
    { 0: { 0: [[1, 1, 3, true]] }, 1: { 0: [[1, 0, 0, false]] } },
    { discount: 0.5 },
  );

  test.each([
    ["constant-offset", forest(), { values: [5.93215488, 9.38815488, 13.38815488] }],
    ["opposite-sign", example, { values: right.map((x) => -x) }],
    ["opposite-objective", example, { values: [37, 40] }],
    ["transposed-payoffs", square, { values: [10, 14] }],
    ["ignored-termination", episode, { values: [4, 2] }],
    ["values-of-claimed-policy", example, { values: [30, 40], policy: [1, 1] }],
    ["not-finite", example, { values: [NaN, 1] }],
  ])("%s is found, and is dropped once it stops being true", (code, mdp, claim) => {
    expect(codes(mdp, claim)).toEqual(
      code === "constant-offset" ? ["stopped-early", code] : [code],
    );
    expect(
      codes(mdp, { ...claim, values: claim.values.with(0, (claim.values[0] || 0) + 2.7) }),
    ).toEqual([]);
  });
});
