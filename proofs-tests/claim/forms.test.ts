// One true and one false claim, saved in every form, must get the same two verdicts.
import {
  garnet,
  InputError,
  parseClaim,
  solve,
  toNumber,
  twoStateExample,
  verify,
} from "exact-mdp";
import fc from "fast-check";
import { gzipSync } from "fflate";
import { expect, test } from "vitest";
import { run, scratch } from "../support/command.js";
import { backup, plain } from "../support/reference.js";
import { bytesOf, npy, npz, pickle, printed } from "../support/writers.js";

const json = JSON.stringify;
const lines = (rows, gap = ",") => `${rows.map((row) => [row].flat().join(gap)).join("\n")}\n`;
const grid = (list) => [list.slice(0, 4), list.slice(4)];
const oneHot = (policy) => policy.map((u) => [0, 1, 2].map((k) => Number(k === u)));
const plusOne = (policy) => policy.map((u) => u + 1);
const cell = (state) => [state >> 2, state % 4];
const byPair = (q, key) => new Map(q.flatMap((row, i) => row.map((x, u) => [key(i, u), x])));
const whole = (list) => npy(list, { type: "<i8" });

// Each has the parts that it holds, its writer, and any options that it needs.
const FORMS = {
  ...Object.fromEntries(
    ["util", "U", "J", "cost_to_go", "value_function", "Optimal_Value", "stateValues"].map(
      (key) => [
        `the key ${key}`,
        ["values policy", ({ v, pi }) => json({ [key]: v, best_actions: pi })],
      ],
    ),
  ),
  "a list": ["values", ({ v }) => json(v)],
  "a gzipped list": ["values", ({ v }) => gzipSync(bytesOf(json(v)))],
  "keys by state": ["values policy", ({ v, pi }) => json({ V: { ...v }, pi: { ...pi } })],
  lines: ["values", ({ v }) => lines(v)],
  "one row": ["values", ({ v }) => lines([v])],
  "headings in words": [
    "values policy",
    ({ v, pi }) =>
      lines([["State_Index", "Optimal Value", "bestAction"], ...v.map((x, i) => [i, x, pi[i]])]),
  ],
  "two bare columns": [
    "values policy",
    ({ v, pi }) =>
      lines(
        v.map((x, i) => [x, pi[i]]),
        " ",
      ),
  ],
  "an index and values": ["values", ({ v }) => lines(v.map((x, i) => [i, x]))],
  "a grid in JSON": ["values", ({ v }) => json(grid(v))],
  "a grid in text": ["values", ({ v }) => lines(grid(v), "\t")],
  "grids in .npz": [
    "values policy",
    ({ v, pi }) => npz({ V: npy(grid(v), { fortran: true }), policy: whole(grid(pi)) }),
  ],
  "a Q table under a key": ["q", ({ q }) => json({ q_table: q })],
  "a bare Q table in JSON": ["q", ({ q }) => json(q)],
  "a bare Q table in .npy": ["q", ({ q }) => npy(q)],
  "a bare Q table in text": ["q", ({ q }) => lines(q, " ")],
  "a Q table from pandas": [
    "q",
    ({ q }) => lines([["", "left", "up", "right"], ...q.map((row, i) => [i, ...row])]),
  ],
  "a policy file": ["policy", ({ pi }) => lines(pi), {}, { part: "policy" }],
  "one-hot rows": ["policy", ({ pi }) => json({ policy: oneHot(pi) })],
  "a pickled list": ["values", ({ v }) => pickle(v)],
  "a pickled dict of parts": ["values policy", ({ v, pi }) => pickle({ V: v, pi, episodes: 9 })],
  "a pickled dict of rows": ["q", ({ q }) => pickle(new Map(q.entries()))],
  "a pickled dict by state and action": ["q", ({ q }) => pickle(byPair(q, (i, u) => [i, u]))],
  "a pickled dict by cell and action": ["q", ({ q }) => pickle(byPair(q, (i, u) => [cell(i), u]))],
  "JSON by row, column and action": [
    "q",
    ({ q }) => json(Object.fromEntries(byPair(q, (i, u) => `(${cell(i).join(", ")}, ${u})`))),
  ],
  "values by cell": ["values", ({ v }) => pickle(new Map(v.map((x, i) => [cell(i), x])))],
  "a printed vector": ["values", ({ v }) => printed(v)],
  "a printed grid under a title": ["values", ({ v }) => `V after 9 sweeps:\n${printed(grid(v))}`],
  "the repr of a Q table": ["q", ({ q }) => `array(${printed(q, ",")}, dtype=float64)`],
  "a printed policy that its title names": ["policy", ({ pi }) => `Policy: ${printed(pi)}`],
  "Q with three axes": ["q", ({ q }) => npy(grid(q))],
  "Q with four axes": ["q", ({ q }) => json(grid(q).map((row) => [row.slice(0, 2), row.slice(2)]))],
  records: [
    "values policy",
    ({ v, pi }) => json(v.map((value, state) => ({ state, value, action: pi[state] })).reverse()),
  ],
  "JSON after comments": ["values", ({ v }) => `// V[0] {x}\n/* a\n[1] */\n# b\n${json({ v })}`],
  "JSON in a code fence": [
    "values",
    ({ v }) => `See [1]:\n\`\`\`json\n${json({ v })}\n\`\`\`\nBye`,
  ],
  "PRISM's strategy": ["policy", ({ pi }) => lines([...pi.entries()], "=")],
  "Storm's result": ["values", ({ v }) => json(v.map((x, s) => ({ s, v: x })))],
  "Storm's scheduler": [
    "policy",
    ({ pi }) => json(pi.map((u, s) => ({ s, c: [{ index: 3 * s + u, prob: 1 }] }))),
  ],
  "a policy from 1": ["policy", ({ pi }) => json({ policy: plusOne(pi) }), { indexBase: 1 }],
};

test.each(Object.keys(FORMS))("%s", (name) => {
  const [parts, write, options = {}, reading = {}] = FORMS[name];
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1000 }), fc.nat(7), (seed, state) => {
      const mdp = garnet({ states: 8, actions: 3, successors: 3, seed });
      const { values, policy: pi } = solve(mdp, { method: "accelerated" });
      const q = plain(mdp).map((own) => own.map((choice) => toNumber(backup(mdp, choice, values))));
      const truth = { v: values.map(toNumber), pi, q };
      const spoiled = {
        values: { v: truth.v.with(state, truth.v[state] + 1e-4) },
        policy: { pi: pi.with(state, (pi[state] + 1) % 3) },
        q: { q: q.with(state, q[state].with(2, q[state][2] + 1e-4)) },
      };
      const verdict = (claim) => verify(mdp, parseClaim(write(claim), reading), options).verdict;
      expect(verdict(truth)).toBe("pass");
      for (const part of parts.split(" "))
        expect(verdict({ ...truth, ...spoiled[part] })).toBe("fail");
    }),
    { numRuns: 5 },
  );
});

const example = twoStateExample();
const right = [280 / 19, 290 / 19];

test("judge, policyTolerance and evaluate change what is asked", () => {
  const claim = { values: [30, 40], policy: [1, 1] };
  const verdict = (options, given = claim) => verify(example, given, options).verdict;
  expect([
    verdict({}),
    verdict({ evaluate: true }),
    verdict({ evaluate: true }, { ...claim, values: right }),
  ]).toEqual(["fail", "pass", "fail"]);
  expect([25, 24].map((policyTolerance) => verdict({ judge: "policy", policyTolerance }))).toEqual([
    "pass",
    "fail",
  ]);
  expect(verify(example, { ...claim, values: right }, { judge: "values" })).toMatchObject({
    verdict: "pass",
    policy: null,
  });
  expect(() => verdict({ judge: "policy" }, right)).toThrow(InputError);
});

test("a policy that fits only from 1 is read so, and strict asks for the flag", () => {
  const mdp = garnet({ states: 8, actions: 3 });
  const claim = { policy: plusOne(solve(mdp).policy) };
  expect(verify(mdp, claim)).toMatchObject({ verdict: "pass", notes: [{ code: "index-base-1" }] });
  expect(() => verify(mdp, claim, { strict: true })).toThrow(/`indexBase: 1`/);
  expect(verify(mdp, claim, { strict: true, indexBase: 1 }).verdict).toBe("pass");
});

const file = scratch();
const EXAMPLE = "examples/two-states.json";

test("the headline names a field that looks like a missing part, and strict refuses it", () => {
  const words = [
    "verify",
    EXAMPLE,
    file("odd.json", json({ mystery: [99.5, 98.5], policy: ["swap", "swap"] })),
  ];
  expect(run(words).stdout.split("\n\n")[0].replace(/\s+/g, " ")).toMatch(
    /^PASS: The policy .*values.*mystery/,
  );
  expect(run([...words, "--strict"]).status).toBe(2);
});

test("each part may come in a file of its own", () => {
  const status = (policy) =>
    run([
      "verify",
      EXAMPLE,
      "--values",
      file("v.npy", npy(right)),
      "--policy",
      file("pi.txt", policy),
    ]).status;
  expect([status("swap\nswap\n"), status("swap\nstay\n")]).toEqual([0, 1]);
});

test("strict refuses a copy of a claim, as it does the claim", () => {
  const claim = parseClaim("14,7\n15,3\n");
  const copies = [structuredClone(claim), JSON.parse(json(claim))];
  for (const each of [claim, ...copies]) {
    expect(verify(example, each, { tolerance: 0.1 }).verdict).toBe("pass");
    expect(() => verify(example, each, { tolerance: 0.1, strict: true })).toThrow(/decimal mark/);
  }
});

test("an index column orders a table by stage too", () => {
  const stages = solve(example, { horizon: 3 }).stages.map(({ values }) => values.map(toNumber));
  const verdict = (order) => {
    const rows = [1, 0].map((state, k) => [order[k], ...stages.map((values) => values[state])]);
    const claim = parseClaim(lines([["state", "t0", "t1", "t2"], ...rows]), { part: "values" });
    return verify(example, claim, { horizon: 3 }).verdict;
  };
  expect([verdict([1, 0]), verdict([0, 1])]).toEqual(["pass", "fail"]);
  // Labels that are no states leave the rows in the model's order.
  const square = stages.slice(1).map((values, k) => [`t${k}`, ...values]);
  const claim = parseClaim(lines([["", "x", "y"], ...square]), { part: "values" });
  expect(verify(example, claim, { horizon: 2 }).verdict).toBe("pass");
});

test("an axis of length 1 changes nothing, wherever it is", () => {
  const mdp = garnet({ states: 3, actions: 2 });
  const { values, policy } = solve(mdp);
  const q = plain(mdp).map((own) => own.map((choice) => toNumber(backup(mdp, choice, values))));
  const wrapped = (x, axis) => (axis === 0 ? [x] : x.map((inner) => wrapped(inner, axis - 1)));
  const verdict = (table, part) => verify(mdp, parseClaim(npy(table), { part })).verdict;
  const mixed = policy.map((u) => [1 - u, u]);
  for (const axis of [0, 1, 2]) {
    expect(verdict(wrapped(q, axis))).toBe("pass");
    expect(verdict(wrapped(q.toReversed(), axis), "q")).toBe("fail");
    expect(verdict(wrapped(mixed, axis), "policy")).toBe("pass");
    expect(verdict(wrapped(wrapped(values.map(toNumber), 1), axis))).toBe("pass");
  }
});
