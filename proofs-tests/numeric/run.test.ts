import { spawnSync } from "node:child_process";
import { garnet, slipperyGrid } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FLOATS } from "../../src/numeric/kernels/arithmetic.js";
import * as KERNELS from "../../src/numeric/kernels/entries.js";
import { LEAST_BYTES, MOST_BYTES, run, runCompiled } from "../../src/numeric/kernels/run.js";
import { divisorOf } from "../../src/numeric/linear/divisor.js";
import { factor } from "../../src/numeric/linear/lu.js";
import { toFloatMatrix } from "../../src/numeric/linear/matrix.js";
import { constraintOf } from "../../src/model/constraint.js";
import { floatModelOf } from "../../src/numeric/float-model.js";
import { modelOf } from "../../src/model/mdp.js";
import { firstGuess } from "../../src/numeric/float-solve.js";
import { COMMAND, run as command, scratch } from "../support/command.js";

/** Runs a kernel both ways, and returns the outcome that they must share. */
function expectSameBits(name, given, changed) {
  const [plain, compiled] = [structuredClone(changed), structuredClone(changed)];
  const outcome = KERNELS[name](given, plain);
  expect(runCompiled(name, given, compiled)).toBe(outcome);
  expect(compiled).toEqual(plain);
  return outcome;
}

const tables = fc
  .record({
    states: fc.integer({ min: 5, max: 90 }),
    successors: fc.integer({ min: 1, max: 5 }),
    discount: fc.constantFrom("1/2", "0.95", "0.987654321987654321"),
    seed: fc.nat(1000),
  })
  .map((options) => modelOf(garnet(options)).table);

test("dense factors have the same bits in WebAssembly, in floats and modulo a prime", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.nat(23), fc.constantFrom(FLOATS, 7, 1000003), fc.nat(), (size, prime, seed) => {
      const entry = (_, k) =>
        k % (size + 1) === 0 ? 999 : Math.round(40 * Math.sin(seed + k * k));
      const entries = Float64Array.from({ length: size * size }, entry);
      outcomes.add(expectSameBits("factorDense", { size, prime }, entries));
    }),
  );
  expect([...outcomes].sort()).toEqual([false, true]);
});

test("sweeps have the same bits in WebAssembly", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(tables, fc.nat(30), (table, rounds) => {
      const model = floatModelOf(table);
      outcomes.add(
        expectSameBits("sweepRounds", { model, rounds, accuracy: 1e-9 }, firstGuess(model)),
      );
    }),
    { numRuns: 40 },
  );
  expect([...outcomes].sort()).toEqual([false, true]);
});

test("a replayed sweep has the same bits in WebAssembly, in place and not", () => {
  fc.assert(
    fc.property(tables, fc.nat(1), (table, inPlace) => {
      const [optimum, before] = [Math.sin, Math.cos].map((wave) =>
        Float64Array.from({ length: table.stateCount }, (_, i) => 100 * wave(i * i)),
      );
      expectSameBits(
        "replaySweep",
        { model: floatModelOf(table), optimum, before, inPlace },
        { values: before.slice(), progress: new Float64Array(5) },
      );
    }),
    { numRuns: 40 },
  );
});

test("long division has the same bits in WebAssembly, and gives up if its factors are wrong", () => {
  fc.assert(
    fc.property(tables, fc.constantFrom(16, 28, 36), (table, digitBits) => {
      const size = table.stateCount;
      const matrix = Array.from({ length: size }, (_, i) =>
        constraintOf(table, table.firstPair[i]),
      );
      const [right, wrong] = [1, 2].map((scale) =>
        toFloatMatrix(matrix, (x, row) => (scale * Number(x)) / Number(row.diagonal)),
      );
      const divisor = divisorOf(matrix, digitBits);
      const division = {
        limbs: new Float64Array(divisor.firstLimb[size]),
        estimate: new Float64Array(size),
        digits: new Float64Array(size),
        gathered: new Float64Array(size),
        places: new Float64Array(12 * size).fill(17, 0, size),
      };
      const outcomes = [right, wrong].map((floats) =>
        expectSameBits(
          "divide",
          { divisor, factors: factor(floats, FLOATS, 1e9).factors },
          division,
        ),
      );
      expect(outcomes).toEqual([true, false]);
    }),
    { numRuns: 30 },
  );
});

test.each([LEAST_BYTES / 2, 2 * LEAST_BYTES, MOST_BYTES - LEAST_BYTES, MOST_BYTES + LEAST_BYTES])(
  "a kernel gives the same result on %i bytes",
  (bytes) => {
    const entries = new Float64Array(bytes / 8);
    entries.set([4, -1, -2, 4.5]);
    entries[entries.length - 1] = 7;
    expect(run("factorDense", { size: 2, prime: FLOATS }, entries)).toBe(true);
    expect([...entries.slice(0, 4), entries.at(-1)]).toEqual([0.25, -1, -0.5, 0.25, 7]);
  },
);

const file = scratch();

test.each([
  ["WebAssembly is missing", 'exec "$0" --no-expose-wasm "$@"'],
  ["address space is limited", 'ulimit -v 4000000; exec "$0" "$@"'],
])("the command gives the same solution where %s", (_, script) => {
  const words = ["solve", file("grid.json", JSON.stringify(slipperyGrid({ width: 16 }))), "--json"];
  const { stdout } = command(words);
  expect(JSON.parse(stdout).method).toBe("accelerated");
  expect(
    spawnSync("bash", ["-c", script, process.execPath, COMMAND, ...words], { encoding: "utf8" }),
  ).toMatchObject({ status: 0, stdout });
});
