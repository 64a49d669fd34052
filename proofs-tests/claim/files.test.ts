import { parseClaim, twoStateExample, verify } from "exact-mdp";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { bytesOf, npy, npz, rawNpy } from "../support/writers.js";

const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

describe("claims", () => {
  const values = [14.736842105263158, 15.263157894736842];
  const [first, second] = values;
  const q = [
    [first, 16.263157894736842],
    [second, 17.736842105263158],
  ];
  const names = rawNpy("<U1", [2], [48, 0, 0, 0, 48, 0, 0, 0]);

  test.each([
    ["a bare list", JSON.stringify(values), "pass", undefined],
    [
      "keyed JSON",
      JSON.stringify({ v: { 1: second, 0: first }, pi: { 0: 0, 1: 1 } }),
      "pass",
      "fail",
    ],
    ["one number a line", `${first}\n\n${second}\n`, "pass", undefined],
    [
      "lines with decimal commas and a heading",
      `V\n${values.join("\n").replaceAll(".", ",")}`,
      "pass",
      undefined,
    ],
    ["lines that diverged", "nan\n-inf\n", "fail", undefined],
    ["CSV in any order", `Action;State;Value\n0;1;${second}\n0.0;0;${first}`, "pass", "pass"],
    [
      "a CSV of action values",
      `state,action,q\n${q.flatMap((row, i) => row.map((x, u) => [i, u, x])).join("\n")}`,
      "pass",
      "pass",
    ],
    [
      "a CSV of probabilities",
      "state,action,probability\n0,0,50%\n0,1,50%\n1,0,1",
      undefined,
      "fail",
    ],
    ["pandas' index, out of order", `,value\n1,${second}\n0,${first}`, "pass", undefined],
    [
      "pandas' index, with the values swapped",
      `,value\n1,${first}\n0,${second}`,
      "fail",
      undefined,
    ],
    ["a pandas Series", `,0\n0,${first}\n1,${second}`, "pass", undefined],
    ["R's write.csv of a vector", `"","x"\n"1",${first}\n"2",${second}`, "pass", undefined],
    [
      "JSON with its solver's version and a count",
      JSON.stringify({ version: "1.2.0", states: 2, values }),
      "pass",
      undefined,
    ],
    [
      ".npz with byte strings",
      npz({ policy: rawNpy("|S2", [2], [48, 0, 48, 0]) }),
      undefined,
      "pass",
    ],
    [".npy", npy(values), "pass", undefined],
    ["a column in .npy", npy(values.map((x) => [x])), "pass", undefined],
    [".npz", npz({ V: npy(values), sigma: npy([0, 0], { type: "<i4" }) }), "pass", "pass"],
    [".npz with a Q table", npz({ Q: npy(q, { fortran: true }) }), "pass", "pass"],
    [".npz with names", npz({ policy: names }), undefined, "pass"],
    [
      ".npz with one-hot rows",
      npz({
        policy: npy(
          [
            [1, 0],
            [0, 1],
          ],
          { type: "|u1" },
        ),
      }),
      undefined,
      "fail",
    ],
  ])("%s", (_, source, onValues, onPolicy) => {
    const result = verify(twoStateExample(), parseClaim(source));
    expect([result.values?.verdict, result.policy?.verdict]).toEqual([onValues, onPolicy]);
  });

  test("a claim keeps every digit that it was written with", () => {
    const claim = parseClaim(
      "[14.73684210526315789473684210526, 15.26315789473684210526315789474]",
    );
    expect(verify(twoStateExample(), claim, { tolerance: "1e-28" }).verdict).toBe("pass");
  });
});

describe("a binary file that is not read is called what it is", () => {
  const TORCH_MAGIC = "\x80\x02\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19.";
  const wrapped = rawNpy("|O", [], latin1("\x80\x02K\x01."));

  test.each([
    [
      "torch.save",
      zipSync({ "q/data.pkl": bytesOf("."), "q/data/0": bytesOf("") }),
      /from torch\.save.*numpy\.save/,
    ],
    ["torch.save without zip", latin1(`${TORCH_MAGIC}\x80\x02M\xe9\x03.`), /from torch\.save/],
    [
      "a pickled tensor",
      latin1("\x80\x02ctorch._utils\n_rebuild_tensor_v2\n)R."),
      /PyTorch tensor.*numpy\.save/,
    ],
    ["the pickle inside torch.save's zip", latin1("\x80\x02K\x01Q."), /stored outside it/],
    ["two arrays", Uint8Array.of(...npy([1, 2]), ...npy([0, 1])), /several arrays.*savez/],
    ["objects, then an array", Uint8Array.of(...wrapped, ...npy([0, 1])), /several arrays/],
    ["half an array", npy([1, 2]).subarray(0, -8), /cut short/],
  ])("%s", (_, bytes, message) => expect(() => parseClaim(bytes)).toThrow(message));

  test("an array of StringDType is read as text", () => {
    const array = "cnumpy._core.multiarray\n_reconstruct\n)R";
    const dtype = "cnumpy._core._internal\n_convert_to_stringdtype_kwargs\nK\x01\x85R";
    const state = `(K\x01K\x02\x85${dtype}\x89](\x8c\x04swap\x8c\x04stayet`;
    const file = rawNpy("|O", [2], latin1(`\x80\x04${array}${state}b.`));
    expect(parseClaim(file, { part: "policy" }).policy).toEqual(["swap", "stay"]);
  });
});
