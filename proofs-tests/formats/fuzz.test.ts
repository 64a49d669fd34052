// For a long run: SEED=1 npm run fuzz
import { forest, InputError, parseClaim, parseModel, verify } from "exact-mdp";
import fc from "fast-check";
import { gzipSync } from "fflate";
import { createTar } from "nanotar";
import { expect, test } from "vitest";
import { parseJson, parseJsonPlainly } from "../../src/formats/json.js";
import { runs } from "../support/seed.js";
import {
  asCsv,
  asDrn,
  asGymnasium,
  bytesOf,
  compressed,
  npy,
  npz,
  withDecimals,
} from "../support/writers.js";

const mdp = forest();
const { P, payoffs: R } = mdp.toArrays();
const POMDP = `discount: 0.9 values: cost states: a b actions: 2 observations: x y start: 0.5 0.5
T: 0 identity T: 1 : a reset T: 1 : b 0.25 0.75 O: * uniform O: 1 : a : x 1 O: 1 : a : y 0
R: * : * : * : * 1 R: 1 : a : * 2 3 R: 0 : b 1 2 3 4`;

const TRA = "# Transitions (MDP)\n2 3 4\n0 0 0 1/4 go\n0 0 1 0.75 go\n0 1 1 1\n1 0 1 1\n";
const COMPANIONS = {
  "m.lab": '# Labels\n0="init" 1="goal"\n0: 0\n1: 0 1\n',
  "m.srew": '# Reward structure "time"\n2 2\n0 1/2\n1 3\n',
  "m.trew": '# Reward structure "time"\n2 3 3\n0 0 0 2\n0 0 1 1/3\n1 0 1 1\n',
};

const MODELS = {
  ".tra": bytesOf(TRA),
  "Storm's .tra": bytesOf("dtmc\n0 0 0.5\n0 1 0.5\n1 1 1\n"),
  "start and labels": bytesOf(
    JSON.stringify({ start: [0.5, 0.5, 0], labels: { init: [0], goal: [1, 2] }, P, R }),
  ),
  "native JSON": bytesOf(JSON.stringify(mdp)),
  "JSON arrays": bytesOf(JSON.stringify({ P, R })),
  "JSON pairs": bytesOf(
    JSON.stringify({
      Q: [
        [1, 0],
        [0, 1],
      ],
      R: [1, 2],
      s_indices: [0, 1],
      a_indices: [0, 0],
    }),
  ),
  Gymnasium: bytesOf(asGymnasium(mdp)),
  CSV: bytesOf(withDecimals(asCsv(mdp))),
  Cassandra: bytesOf(POMDP),
  DRN: bytesOf(asDrn(mdp)),
  ".npz": npz({ P: npy(P), R: npy(R) }),
  "compressed rows": bytesOf(JSON.stringify(compressed(P, R))),
  "terminal states": bytesOf(JSON.stringify({ T: P, rewards: R, terminals: [0], horizon: 3 })),
  tar: createTar([{ name: "model.drn", data: asDrn(mdp), attrs: { mtime: 0 } }]),
  gzip: gzipSync(bytesOf(asCsv(mdp)), { mtime: 0 }),
};
const CLAIMS = {
  JSON: bytesOf(
    '{"states": [0, 1, 2], "V": [1, 2.5, NaN], "policy": [0, [0.5, 0.5], {"cut": 1}], "q": [[1, 2], [3, 4], [5, 6]]}',
  ),
  CSV: bytesOf("state;value;action\n0;1,5;wait\n1;2;cut\n2;1.234,5;wait\n"),
  "CSV of pairs": bytesOf(
    "state,action,q\n0,wait,1\n0,cut,1\n1,wait,1\n1,cut,1\n2,wait,1\n2,cut,1\n",
  ),
  "a bare Q table": bytesOf(",wait,cut\n0,1.5,2\n1,3,4\n2,5,6\n"),
  "bare columns": bytesOf("1.5 0\n2.5 1\n3.5 0\n"),
  ".npy": npy([[1], [2], [3]], { fortran: true }),
};

const WORDS = [
  ...'[]{}",:;*-.#%@$/\n 019',
  "null",
  "1e9",
  "99999999999",
  "[]",
  "{}",
  "true",
  "__proto__",
  "uniform",
  "T:",
  "state",
  "NaN",
];
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat()),
    remove: fc.constantFrom(0, 1, 1, 1, 2, 9, 1e9),
    insert: fc.oneof(
      fc.constantFrom("", ...WORDS).map(bytesOf),
      fc.uint8Array({ minLength: 1, maxLength: 2 }),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);
const mutated = (bytes) =>
  edits.map((all) =>
    Uint8Array.from(
      all.reduce(
        (data, { at, remove, insert }) => data.toSpliced(at % (data.length + 1), remove, ...insert),
        [...bytes],
      ),
    ),
  );

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
const options = { discount: 0.5, objective: "maximize" };

test.each(Object.keys(MODELS))("a damaged %s model gives a model or an InputError", (format) => {
  const whole = parseModel(MODELS[format], options).toJSON();
  const checksummed = format === ".npz" || format === "gzip";
  fc.assert(
    fc.property(mutated(MODELS[format]), (bytes) => {
      const read = attempt(() => parseModel(bytes, options));
      if (read && format === "start and labels") read.toJSON();
      if (read && checksummed) expect(read.toJSON().choices).toEqual(whole.choices);
    }),
    { numRuns: runs(400) },
  );
});

test.each(Object.keys(COMPANIONS))("a damaged %s gives a model or an InputError", (name) => {
  const read = (bytes) =>
    parseModel(TRA, { ...options, companions: { ...COMPANIONS, [name]: bytes } }).toJSON();
  expect(read(COMPANIONS[name]).choices[0].reward).toBe("5/4");
  fc.assert(
    fc.property(mutated(bytesOf(COMPANIONS[name])), (bytes) => void attempt(() => read(bytes))),
    { numRuns: runs(400) },
  );
});

test.each(Object.keys(CLAIMS))("a damaged %s claim gives a verdict or an InputError", (format) => {
  expect(verify(mdp, parseClaim(CLAIMS[format])).verdict).toBe("fail");
  fc.assert(
    fc.property(
      mutated(CLAIMS[format]),
      (bytes) => void attempt(() => verify(mdp, parseClaim(bytes))),
    ),
    { numRuns: runs(400) },
  );
});

test("a file cut short at any byte is refused, or has lost no pair, where its format can tell", () => {
  for (const format of ["native JSON", "compressed rows", "DRN", ".tra", ".npz", "tar", "gzip"]) {
    const bytes = MODELS[format];
    for (let length = 0; length < bytes.length; length++) {
      const read = attempt(() => parseModel(bytes.subarray(0, length), options));
      if (read) expect(read.toJSON()).toEqual(parseModel(bytes, options).toJSON());
    }
  }
});

test("the JSON parser accepts what JSON.parse does, and reads it alike", () => {
  const plain = (value, like) => {
    if (Array.isArray(value)) return value.map((item, k) => plain(item, like[k]));
    if (value && typeof value === "object")
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, plain(item, like[key])]),
      );
    return typeof like === "number" ? Number(value) : value;
  };
  fc.assert(
    fc.property(fc.json({ stringUnit: "binary" }), (text) => {
      expect(JSON.stringify(plain(parseJsonPlainly(text), JSON.parse(text)))).toBe(
        JSON.stringify(JSON.parse(text)),
      );
    }),
    { numRuns: runs(300) },
  );
});

test("the shortcut through JSON.parse changes no value and no refusal", () => {
  const edges = [
    '{"a": 1, "a": 2}',
    '{"a:": 1}',
    "[0.1234567890123]",
    "[0.12345678901234]",
    "[-0.1234567890123]",
    "[9007199254740993]",
    "1e400",
    "[1E-400]",
    "[".repeat(64) + "]".repeat(64),
    "[".repeat(65) + "]".repeat(65),
  ];
  const texts = fc.oneof(
    fc.json(),
    mutated(MODELS["native JSON"]).map((bytes) => new TextDecoder().decode(bytes)),
  );
  fc.assert(
    fc.property(texts, (text) => {
      const [quick, plainly] = [parseJson, parseJsonPlainly].map((parse) =>
        attempt(() => JSON.stringify(parse(text))),
      );
      expect(quick).toBe(plainly);
    }),
    { numRuns: runs(400), examples: edges.map((text) => [text]) },
  );
});
