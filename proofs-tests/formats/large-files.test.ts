// Each reader has a path for long files. Here it is forced on short ones, and held to the plain path.
import { createMdp, InputError, parseModel, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromFloat } from "../../src/exact/float.js";
import { fraction } from "../../src/exact/fraction.js";
import { readCsv } from "../../src/formats/csv/model.js";
import { parseModelJson } from "../../src/formats/json.js";
import { EAGER_OUTCOMES } from "../../src/model/build/repair.js";
import { modelOf } from "../../src/model/mdp.js";
import { accuracyOf } from "../../src/model/table.js";
import { raggedMdp } from "../support/models.js";
import { asCsv, asGymnasium, withDecimals } from "../support/writers.js";

const options = { discount: 0.5 };
const outcome = (read) => {
  try {
    const mdp = read();
    return [mdp.toJSON(), mdp.notes];
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
};
const damaged = (texts) =>
  fc
    .tuple(
      texts,
      fc.noBias(fc.nat()),
      fc.constantFrom(undefined, undefined, "", ...'0.e-,\n" x', "\r\n"),
    )
    .map(([text, at, insert]) =>
      insert === undefined
        ? text
        : text.slice(0, at % text.length) + insert + text.slice((at % text.length) + 1),
    );

const doubleRows = fc
  .array(
    fc.tuple(
      fc.double({ min: 1e-30, max: 0.5, noNaN: true }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map(
    (rows) =>
      `state,action,next,probability,cost\n${rows.map(([p, cost], i) => `${i},a,0,${p},${cost}\n${i},a,${i},${1 - p},${cost.toPrecision(19)}\n`).join("")}`,
  );

test("CSV rows read in columns equal those read one by one", () => {
  fc.assert(
    fc.property(
      damaged(
        fc.oneof(
          doubleRows,
          raggedMdp.map((mdp) => withDecimals(asCsv(mdp))),
        ),
      ),
      fc.constantFrom("decimal", "double"),
      (text, numbers) => {
        const [quick, plain] = [0, Infinity].map((from) =>
          outcome(() => readCsv(text, { ...options, numbers }, from)),
        );
        expect(quick).toEqual(plain);
      },
    ),
    { numRuns: 400 },
  );
});

test("JSON read a piece at a time equals JSON read whole", () => {
  const wide = fc.integer({ min: 15, max: 40 }).map((count) =>
    createMdp({
      discount: 0.5,
      choices: Array.from({ length: count }, (_, i) => ({
        state: i,
        action: 0,
        cost: i / 7,
        next: { [(i * i) % count]: 1 },
      })),
    }),
  );
  const texts = fc
    .oneof(raggedMdp, wide)
    .chain((mdp) => fc.constantFrom(JSON.stringify(mdp), asGymnasium(mdp)));
  fc.assert(
    fc.property(damaged(texts), (text) => {
      const [quick, plain] = [0, Infinity].map((from) =>
        outcome(() => createMdp(parseModelJson(text, from), options)),
      );
      expect(typeof plain === "string" ? typeof quick : quick).toEqual(
        typeof plain === "string" ? "string" : plain,
      );
    }),
    { numRuns: 300 },
  );
});

// Rows that need repair, repeat a successor or stop, with payoffs that cancel.
const awkwardPair = fc
  .tuple(
    fc.array(
      fc.tuple(
        fc.oneof(fc.constant(1), fc.double({ min: 1e-18, max: 1, noNaN: true })),
        fc.nat(2),
        fc.constantFrom(1e15, -1e15, 0.1, -1 / 3, 0),
        fc.boolean(),
      ),
      { minLength: 1, maxLength: 7 },
    ),
    fc.constantFrom(17, 17, 15, 7),
  )
  .map(([outcomes, digits]) => {
    const total = outcomes.reduce((sum, [weight]) => sum + weight, 0);
    return outcomes.map(([weight, ...rest]) => [
      Number((weight / total).toPrecision(digits)),
      ...rest,
    ]);
  });

test.each(["decimal", "double"])(
  "as %s, a large table's pairs are exact, and its doubles are as near as the rounding proof assumes",
  (numbers) => {
    const pairs = fc.sample(awkwardPair, 300);
    const tableWith = (padding) => {
      const filler = Array.from({ length: padding }, () => [[1, 0, 0, false]]);
      return parseModel(
        JSON.stringify({ P: [pairs, [[[1, 0, 0, false]], ...filler], [[[1, 0, 0, false]]]] }),
        { ...options, numbers },
      );
    };
    const [small, large] = [0, EAGER_OUTCOMES].map(tableWith);
    expect(large.toJSON().choices.slice(0, 300)).toEqual(small.toJSON().choices.slice(0, 300));

    const exactly = (x) => fraction(fromFloat(x));
    for (const { table } of [small, large].map(modelOf)) {
      const accuracy = exactly(accuracyOf(table));
      for (let pair = 0; pair < 300; pair++) {
        const { cost, row } = table.exact(pair);
        let moved = F(0);
        for (let k = table.firstEntry[pair]; k < table.firstEntry[pair + 1]; k++) {
          const p = F(`${row.weights[row.next.indexOf(table.next[k])]}/${row.total}`);
          moved = moved.add(p.sub(exactly(table.probability[k])).abs());
        }
        const allowed = accuracy.mul(2).mul(exactly(Math.abs(table.costSize[pair])));
        expect([
          moved.lte(accuracy),
          fraction(cost).sub(exactly(table.cost[pair])).abs().lte(allowed),
        ]).toEqual([true, true]);
      }
    }
  },
);
