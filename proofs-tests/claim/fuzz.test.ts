// For a long run: SEED=1 npm run fuzz
import { createMdp, forest, InputError, parseClaim, verify } from "exact-mdp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../support/seed.js";
import { bytesOf, pickle, printed } from "../support/writers.js";

const mdp = forest();
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const DTYPE = "cnumpy\ndtype\n\x8c\x02u1\x89\x88\x87R(K\x03\x8c\x01|NNNtb";
const ARRAY = "cnumpy.core.multiarray\n_reconstruct\ncnumpy\nndarray\nK\x00\x85C\x01b\x87R";

const CLAIMS = {
  "pickled dict": pickle({ V: [1.5, 2, 3], Q: new Map([[[0, "cut"], 1.5]]) }),
  "pickled array": latin1(`\x80\x04${ARRAY}(K\x01K\x03K\x02\x86${DTYPE}\x88C\x06abcdeftb.`),
  "pickled buffer": latin1(
    `\x80\x05cnumpy._core.numeric\n_frombuffer\n(C\x06abcdef${DTYPE}K\x02K\x03\x86\x8c\x01KK\x01K\x00\x86tR.`,
  ),
  "pickled objects": latin1(
    `\x80\x04${ARRAY}(K\x01K\x03\x85${DTYPE.replace("u1", "O8")}\x89](K\x01\x8a\x01\x02K\x03etb.`,
  ),
  "pickled defaultdict": latin1(
    "\x80\x04ccollections\ndefaultdict\ncbuiltins\nfloat\n\x85R\x94(K\x00" +
      `cnumpy.core.multiarray\nscalar\n${DTYPE}C\x01a\x86R\x94K\x01h\x01u.`,
  ),
  "printed array": bytesOf(
    "Q table:\narray([[1. , 2.5],\n [3.e-02, -4.],\n [nan, 6.]], dtype=float32)",
  ),
  "printed dict": bytesOf("{(0, 'cut'): np.float64(1.5), (np.int64(1), 'wait'): 2}"),
  "fenced JSON": bytesOf('Here:\n```json\n// V\n{"V": [1, 2, 3]}\n```\n'),
  records: bytesOf(JSON.stringify([0, 1, 2].map((state) => ({ state, value: 1, action: "cut" })))),
  "PRISM strategy": bytesOf("0=cut\n1=1\n2=1\n"),
  "PRISM vector": bytesOf("0:(0,true)=1.0E-5\n1:(1,true)=2.0\n2:(2,true)=Infinity\n"),
  "Storm result": bytesOf('[{"s":0,"v":1},{"s":1,"v":null},{"s":2,"v":3}]'),
  "Storm scheduler": bytesOf(
    '[{"s":0,"c":[{"index":0,"prob":0.5},{"index":1,"prob":0.5}]},{"s":{"x":1},"c":[{"index":3}]},{"s":2,"c":[{"index":5}]}]',
  ),
};

const WORDS = [..."[]{}(),:=.-#\n 019\"'", "null", "[]", "{}", "...", "99999999999"].map(bytesOf);
const INSTRUCTIONS = [..."(]})tuesabRN01.\x85\x86\x94", "h\x00", "h\x01", "J\xff\xff\xff\x7f"].map(
  latin1,
);
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat()),
    remove: fc.constantFrom(0, 0, 1, 1, 2, 9, 1e9),
    insert: fc.oneof(fc.constantFrom(...WORDS, ...INSTRUCTIONS), fc.uint8Array({ maxLength: 1 })),
  }),
  { minLength: 1, maxLength: 3 },
);

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test.each(Object.keys(CLAIMS))("a damaged %s gives a verdict or an InputError", (form) => {
  expect(verify(mdp, parseClaim(CLAIMS[form])).verdict).toBe("fail");
  fc.assert(
    fc.property(edits, (all) => {
      const bytes = all.reduce(
        (data, { at, remove, insert }) => data.toSpliced(at % (data.length + 1), remove, ...insert),
        [...CLAIMS[form]],
      );
      attempt(() => verify(mdp, parseClaim(Uint8Array.from(bytes))));
    }),
    { numRuns: runs(200) },
  );
});

test("a pickle that is cut short at any byte is refused", () => {
  for (const [form, bytes] of Object.entries(CLAIMS)) {
    if (!form.startsWith("pickled")) continue;
    for (let length = 2; length < bytes.length; length++)
      expect(() => parseClaim(bytes.subarray(0, length))).toThrow(/cut short/);
  }
});

test("a pickle whose shared parts double 60 times is refused", () => {
  const levels = Array.from({ length: 60 }, (_, k) => `h${String.fromCharCode(k)}\x86\x94`);
  expect(() => parseClaim(latin1(`\x80\x04K\x01\x94${levels.join("")}.`))).toThrow(/repeats/);
});

test("a printed array, however it is pasted, is read rightly or refused", () => {
  const number = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.double({ min: -9, max: 9, noNaN: true }),
  );
  const table = fc.array(fc.array(number, { minLength: 2, maxLength: 2 }), {
    minLength: 3,
    maxLength: 3,
  });
  const mishaps = [
    (text) => text,
    (text) => `In [3]: Q\nOut[3]: ${text}`,
    (text) => `>>> print(Q)\n${text}\n>>> `,
    (text) => `state values, run 2\n${text}`,
    (text) => `"${text}"`,
    (text) => JSON.stringify(text),
    (text) => JSON.stringify({ q: text }),
    (text) => `q\n"${text}"\n`,
    (text) => text.replaceAll("\n", "\r\n"),
    (text) => text.replaceAll("\n", ""),
    (text) => text.replaceAll("\n", "\n\n"),
    (text) => text.replaceAll(" ", "\u00a0"),
    (text) => text.replaceAll(" ", "\t"),
    (text) => text.replaceAll("-", "\u2212"),
    (text) => text.replaceAll(".", ","),
    (text) => text.replace(/^/gm, "> "),
    (text) => text.replace(/^/gm, "# "),
    (text) => text.replace(/.{11}/g, "$&\n"),
    (text) => text.slice(1),
    (text) => text.slice(0, -1),
    (text) => text.slice(0, text.lastIndexOf("\n")),
    (text) => text.slice(text.indexOf("\n")),
    (text) => `${text}\n${text}`,
  ];
  let read = 0;
  fc.assert(
    fc.property(
      table,
      fc.constantFrom("", ","),
      fc.constantFrom(...mishaps),
      (q, comma, mishap) => {
        // At discount 0, the only Q table that passes is that of the rewards.
        const model = createMdp({ P: [0, 1].map(() => q.map(() => [1, 0, 0])), R: q, discount: 0 });
        const text = mishap(printed(q, comma));
        const result = attempt(() =>
          verify(model, parseClaim(text, { part: "q" }), { tolerance: 0 }),
        );
        if (result) read++;
        expect(result?.verdict ?? "pass").toBe("pass");
      },
    ),
    { numRuns: runs(300) },
  );
  expect(read).toBeGreaterThan(60);
});
