import { createMdp, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";

const read = (row, options = { normalize: true }) =>
  createMdp(
    { discount: 0.5, choices: [{ state: 0, action: 0, cost: 1, next: { ...row } }] },
    options,
  );
const noteOf = (mdp) => mdp.notes.find(({ code }) => code === "rows-normalized");

test("each weight is divided by the sum exactly, and the doubles follow", () => {
  const weight = fc.oneof(
    fc.integer({ min: 1, max: 1e9 }),
    fc.double({ min: 1e-200, max: 1e200, noNaN: true }),
  );
  fc.assert(
    fc.property(fc.array(weight, { minLength: 1, maxLength: 5 }), (row) => {
      const mdp = read(row);
      const total = row.reduce((sum, x) => sum.add(F(x)), F(0));
      const [{ next }] = mdp.choices();
      row.forEach((x, k) => {
        expect(next.get(k).equals(F(x).div(total))).toBe(true);
        expect(modelOf(mdp).table.probability[k]).toBeCloseTo(x / row.reduce((a, b) => a + b), 14);
      });
    }),
    { numRuns: 30 },
  );
});

test("no weight is taken for a simple fraction", () => {
  const [{ next }] = read(["0.1428571428571428", "0.857142857142857"]).toJSON().choices;
  expect(next[0]).toBe("714285714285714/4999999999999999");
});

test("counts are refused without the option, and probabilities are doubted with it", () => {
  expect(() => read([6, 8], {})).toThrow(/sum to 14, not 1.*`normalize: true`/);
  expect(() => read([0.75, 0.75], {})).toThrow(/not 1. Correct them.$/);
  expect(noteOf(read([6, 8], { normalize: true, strict: true })).message).toMatch(/which was 14/);
  expect(() => read([0.6, 0.3], { normalize: true, strict: true })).toThrow(
    /look like probabilities/,
  );
  expect(() => read([6, -1])).toThrow(/-1 is negative/);
  expect(() => read(["1e400", 1])).toThrow(/Scale it down/);
});
