import { createMdp, garnet, parseModel } from "exact-mdp";
import fc from "fast-check";
import { gzipSync } from "fflate";
import { expect, test } from "vitest";
import { modelOf } from "../../src/model/mdp.js";
import { modelJson } from "../../src/report/json.js";
import { anyMdp, arrivingMdp, raggedMdp } from "../support/models.js";
import { asCassandra, asCsv, asDrn, asGymnasium, bytesOf, npy, npz } from "../support/writers.js";

const withoutStops = anyMdp({ stops: false });
const asNative = (mdp) => [...modelJson(modelOf(mdp))].join("");

test.each([
  ["native JSON", asNative, raggedMdp],
  ["CSV", asCsv, anyMdp()],
  ["CSV with arrivals", asCsv, arrivingMdp()],
  ["Gymnasium", asGymnasium, arrivingMdp()],
  ["Cassandra", asCassandra, withoutStops],
  ["DRN", asDrn, withoutStops],
])("a model written as %s reads back equal, gzipped or not", (_, write, models) => {
  fc.assert(
    fc.property(models, fc.boolean(), (mdp, zipped) => {
      const source = zipped ? gzipSync(bytesOf(write(mdp))) : write(mdp);
      expect(
        parseModel(source, { discount: mdp.discount, objective: mdp.objective }).toJSON(),
      ).toEqual(mdp.toJSON());
    }),
  );
});

const garnets = fc
  .record({
    states: fc.integer({ min: 1, max: 6 }),
    actions: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
  })
  .map(garnet);
const swap = (table) => table[0].map((_, k) => table.map((row) => row[k]));
const FORMS = {
  paper: ({ P, payoffs }) => ({ P, c: swap(payoffs) }),
  pymdptoolbox: ({ P, payoffs }) => ({ P, R: payoffs }),
  "pymdptoolbox, by transition": ({ P, payoffs }) => ({
    P,
    R: P.map((rows, u) => rows.map((row, i) => row.map(() => payoffs[i][u]))),
  }),
  QuantEcon: ({ P, payoffs }) => ({ Q: swap(P), R: payoffs }),
  "QuantEcon's pairs": ({ P, payoffs }) => {
    const pairs = payoffs.flatMap((row, i) => row.map((_, u) => [i, u])).reverse();
    const column = (pick) => pairs.map(([i, u]) => pick(i, u));
    return {
      Q: column((i, u) => P[u][i]),
      R: column((i, u) => payoffs[i][u]),
      s_indices: column((i) => i),
      a_indices: column((_, u) => u),
    };
  },
};

test.each(Object.keys(FORMS))(
  "arrays in the habit of %s read back equal, as JSON and as .npz",
  (form) => {
    const storage = fc.record({
      type: fc.constantFrom("<f8", ">f8", "<f4"),
      fortran: fc.boolean(),
    });
    fc.assert(
      fc.property(garnets, storage, fc.constantFrom(0, 6), (mdp, how, level) => {
        const arrays = { ...FORMS[form](mdp.toArrays()), gamma: 0.95 };
        const stored = Object.entries(arrays).map(([key, value]) => [
          key,
          npy(value, key.endsWith("indices") ? { type: "<i8" } : how),
        ]);
        for (const source of [JSON.stringify(arrays), npz(Object.fromEntries(stored), level)]) {
          expect(parseModel(source, { objective: "minimize" }).toJSON()).toEqual(mdp.toJSON());
        }
      }),
      { numRuns: 40 },
    );
  },
);

test("labels in any script, or named like JavaScript's own keys, survive JSON and CSV", () => {
  const label = fc.oneof(
    fc.constantFrom("__proto__", "constructor", "状態", 'say "a, b"', "x\ny", "<b>"),
    fc.string({ unit: "grapheme", minLength: 1 }),
  );
  const labels = fc.uniqueArray(
    label.filter((text) => text === text.trim() && !/^[-\d]/.test(text)),
    { minLength: 3, maxLength: 3 },
  );
  fc.assert(
    fc.property(labels, ([from, to, action]) => {
      const choice = (state, next) => ({ state, action, cost: 1, next: new Map([[next, 1]]) });
      const mdp = createMdp({ discount: 0.5, choices: [choice(from, to), choice(to, from)] });
      for (const write of [asNative, asCsv])
        expect(parseModel(bytesOf(write(mdp)), { discount: 0.5 }).toJSON()).toEqual(mdp.toJSON());
    }),
  );
});
