import { garnet, parseModel } from "exact-mdp";
import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { asCassandra, asCsv, asDrn, bytesOf, withDecimals } from "../support/writers.js";

const mdp = garnet({ states: 6, actions: 2, successors: 3 });
const read = (source, options = {}) =>
  parseModel(source, { discount: 0.95, objective: "minimize", ...options });
const csv = withDecimals(asCsv(mdp));
const utf16 = (text) => Buffer.from(text, "utf16le");

const ENCODINGS = {
  "a byte-order mark": (text) => bytesOf(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "empty lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "trailing spaces": (text) => text.replaceAll("\n", "  \n"),
  "no final newline": (text) => text.trimEnd(),
  "gzip in two members": (text) =>
    Buffer.concat([text.slice(0, 40), text.slice(40)].map((part) => gzipSync(bytesOf(part)))),
};

describe.each([
  ["JSON", JSON.stringify(mdp, null, 1)],
  ["CSV", csv],
  ["Cassandra", asCassandra(mdp)],
  ["DRN", asDrn(mdp)],
])("%s", (_, text) => {
  test.each(Object.keys(ENCODINGS))("with %s reads as the clean file does", (name) => {
    expect(read(ENCODINGS[name](text)).toJSON()).toEqual(mdp.toJSON());
  });
});

const lines = csv.trimEnd().split("\n");
const cells = (change) => lines.map((line, row) => change(line.split(","), row)).join("\n");
const SHEETS = {
  "semicolons and decimal commas": csv.replaceAll(",", ";").replaceAll(".", ","),
  tabs: csv.replaceAll(",", "\t"),
  "columns lined up with spaces": cells((row) => row.map((cell) => cell.padEnd(14)).join("")),
  "quoted decimal commas": cells((row) =>
    row.map((cell) => `"${cell.replace(".", ",")}"`).join(","),
  ),
  "padding around quotes": cells((row) => row.map((cell) => `"${cell}"`).join(", ")),
  percentages: csv.replace(/0\.\d+/g, (p) => `${(p * 100).toFixed(1)}%`),
  "a shouting, padded header": csv.replace(
    /.*/,
    " STATE , Action,Next State,PROB ,Cost,Terminated",
  ),
  "a title, and Excel's sep line": `sep=,\nMy model: state, action and so on\n,,,,,\n${csv}`,
  "numpy.savetxt's header and floats": `# ${cells((row, k) => row.map((cell, j) => (k && j < 3 ? Number(cell).toExponential(18).replace("e+", "e+0") : cell)).join(","))}`,
  "pandas' index and float labels": cells((row, k) =>
    [k ? k - 1 : "", k ? `${row[0]}.0` : row[0], ...row.slice(1)].join(","),
  ),
  "columns and rows in another order": [
    lines[0],
    ...lines.slice(1).sort((a, b) => a.split(",")[3] - b.split(",")[3]),
  ]
    .map((line) => line.split(",").reverse().join(","))
    .join("\n"),
  "empty cells at the ends": `${csv.replaceAll("\n", ",,\n")},,,,,,,\n`,
};

test.each(Object.keys(SHEETS))("a CSV with %s reads as the clean file does", (name) => {
  expect(read(SHEETS[name]).toJSON()).toEqual(mdp.toJSON());
});

describe("1,234 and 1.234 follow the other numbers in the file", () => {
  const costs = (delimiter, ...written) => {
    const rows = written.map((cost, k) => [0, k, 0, 1, `"${cost}"`].join(delimiter));
    return read([["s", "a", "to", "p", "cost"].join(delimiter), ...rows].join("\n"))
      .toJSON()
      .choices.map(({ cost }) => cost);
  };
  test.each([
    [",", ["1.250"], ["5/4"]],
    [",", ["1,250", "0.5"], ["1250", "1/2"]],
    [";", ["1,250", "0,5"], ["5/4", "1/2"]],
    [";", ["1.250", "0,5"], ["1250", "1/2"]],
    [";", ["1.250", "1.000.000"], ["1250", "1000000"]],
    [";", ["1 250,5", "−2", "1'000"], ["2501/2", "-2", "1000"]],
    [",", ["1,234,567.5"], ["2469135/2"]],
    [",", ["($1,250.50)", "-$2", "$-3", "０．５"], ["-2501/2", "-2", "-3", "1/2"]],
    [";", ["2,5 €"], ["5/2"]],
  ])("with %j, %j is %j", (delimiter, written, expected) =>
    expect(costs(delimiter, ...written)).toEqual(expected),
  );

  test.each([
    [",", ["1,250"]],
    [";", ["1.250"]],
    [";", ["1,250", "0,5", "0.5"]],
  ])("with %j, %j is refused", (delimiter, written) => {
    expect(() => costs(delimiter, ...written)).toThrow(
      /row 2: .*decimal mark or a thousands separator/,
    );
  });
});

test("a Windows code page is read, with a note, and another can be named", () => {
  const bytes = Buffer.from("s,a,to,p,r\ncaf\xe9,\x80,caf\xe9,1,1\n", "latin1");
  expect(read(bytes)).toMatchObject({ states: ["café"], actions: ["€"] });
  expect(read(bytes).notes[0].code).toBe("encoding-assumed");
  expect(read(bytes, { encoding: "windows-1251" }).states).toEqual(["cafй"]);
});

test("a file of many chunks, with quotes across their edges, reads whole", () => {
  const rows = Array.from(
    { length: 40_000 },
    (_, i) => `"state, ${i}","a\nb","state, ${(i + 1) % 40_000}",1,${i}.5`,
  );
  const big = read(`s,a,to,p,cost\n${rows.join("\n")}`);
  expect(big.toSparseArrays().payoff).toEqual(Float64Array.from(rows, (_, i) => i + 0.5));
  expect(big.actions).toEqual(["a\nb"]);
});
