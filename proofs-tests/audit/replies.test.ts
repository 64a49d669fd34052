import { createMdp, verify } from "exact-mdp";
import { audit } from "exact-mdp/audit";
import { expect, test } from "vitest";
import { auditPage } from "../../src/report/html/audit.js";
import { markup } from "../../src/report/html/markup.js";
import { auditText } from "../../src/report/text/audit.js";
import { actionValues, improve, iterate } from "../support/float-solvers.js";

const RUN = { command: ["solver"], judging: {} };
const FEW = { suite: "smallest", runs: 9 };
const outcomes = async (solver) => (await audit(solver, FEW)).suites[0];
const saved = (round) => (model) => ({ values: improve(model).values.map(round) });

test.each(
  [false, [false], "", [""], null, [], 0, 1e-9].flatMap((said) => [
    { skip: said },
    { error: said },
  ]),
)("%j beside an answer is no skip and no crash", async (extra) => {
  expect(await outcomes((m) => ({ ...improve(m), ...extra }))).toMatchObject({ passed: 9 });
});

test.each([[true], [[true]], ["why"], [["why"]]])("%j makes a skip, or a crash", async (said) => {
  const saying = (key) => (m) => (m.R.length === 1 ? { [key]: said } : improve(m));
  expect(await outcomes(saying("skip"))).toMatchObject({ passed: 6, skipped: 3 });
  expect(await outcomes(saying("error"))).toMatchObject({ passed: 6, crashed: 3 });
});

test("a bare number stands for a list of one, and is still judged", async () => {
  const bare = (x) => (!Array.isArray(x) ? x : x.length === 1 ? bare(x[0]) : x.map(bare));
  const solver = (offset) => (m) => {
    const { values, policy } = improve(m);
    const q = values.map((_, i) => actionValues(m, values, i));
    return { values: bare(values.map((x) => x + offset)), policy: bare(policy), q: bare(q) };
  };
  expect(await outcomes(solver(0))).toMatchObject({ passed: 9 });
  expect(await outcomes(solver(1))).toMatchObject({ failed: 9 });
});

test.each([
  ["6 significant digits", saved((x) => +x.toPrecision(6)), "relativeTolerance", "1e-5"],
  ["float32", saved(Math.fround), "relativeTolerance", "1e-7"],
  ["3 decimal places", saved((x) => +x.toFixed(3)), "tolerance", "1e-3"],
])(
  "for values saved to %s, the advised tolerance passes the whole run",
  async (_, solver, option, size) => {
    const { diagnoses } = await audit(solver, { runs: 8 });
    const flag = option === "tolerance" ? "--tolerance" : "--relative-tolerance";
    expect(diagnoses.flatMap(({ message }) => message.match(/--[a-z-]+ [\d.e-]+/g) ?? [])).toEqual([
      `${flag} ${size}`,
    ]);
    expect((await audit(solver, { runs: 8, [option]: size })).verdict).toBe("pass");
  },
);

test("--float32 is advised to a solver that passes with it, and to no other", async () => {
  const advice = async (solver) =>
    (await audit(solver, { suite: "square", runs: 6 })).diagnoses[0].message;
  const spoiled = (m) => saved((x) => Math.fround(x) + (m.tolerance > 1e-6 ? 1 : 0))(m);
  expect(await advice(saved(Math.fround))).toContain("--float32");
  expect(await advice(spoiled)).toMatch(/^(?!.*--float32).*--relative-tolerance/);
});

test("a solver that is a function gets no shell commands to replay", async () => {
  const report = await audit(
    saved((x) => x + 1),
    FEW,
  );
  for (const render of [auditText, auditPage]) {
    expect(render(report, RUN)).toContain("replay");
    expect(render(report, { ...RUN, command: [] })).not.toContain("replay");
  }
});

test("no tolerance is advised if one failure, outside the sample, would still fail", async () => {
  const rounding = saved((x) => +x.toPrecision(6));
  let count = 0;
  const solver = (m) => (++count === 30 ? saved((x) => x + 1e6)(m) : rounding(m));
  const { diagnoses } = await audit(solver, { suite: "square", runs: 30 });
  expect(diagnoses).toMatchObject([
    { code: "rounded", message: expect.not.stringContaining("--") },
  ]);
});

test("no tolerance is advised if the solver would fail once it was given that one", async () => {
  const solver = (m) => saved((x) => +x.toFixed(3) + (m.tolerance > 1e-6 ? 1 : 0))(m);
  const { diagnoses } = await audit(solver, { runs: 8 });
  expect(diagnoses[0]).toMatchObject({
    code: "rounded",
    message: expect.not.stringContaining("--tolerance"),
  });
});

test.each([
  ["other-discount", (m) => improve({ ...m, discount: 0.9 })],
  [
    "opposite-objective",
    (m) => saved((x) => -x)({ ...m, R: m.R.map((row) => row.map((r) => -r)) }),
  ],
  ["values-of-claimed-policy", (m) => improve(m, { rounds: 1 })],
])("the cause %s offers no flag that only verify has", async (code, solver) => {
  const { diagnoses } = await audit(solver, { suite: "square", runs: 12 });
  expect(diagnoses[0]).toMatchObject({ code, message: expect.stringMatching(/^(?!.*--).*\w\.$/) });
});

test("a cause says in how many failures it was found, of how many examined, out of how many", async () => {
  const capped = (m) => iterate(m, (_, sweeps) => sweeps === 5);
  const text = async (runs) =>
    auditText(await audit(capped, { suite: "square", runs }), RUN).replace(/\s+/g, " ");
  expect(await text(20)).toMatch(/Found in \d of the 8 failures that were examined, out of 20\./);
  expect(await text(4)).toMatch(/Found in \d of the 4 failures\./);
});

test("a cause names the failure that it describes, and holds it whole", async () => {
  const report = await audit((m) => improve({ ...m, discount: 0.9 }), { suite: "square", runs: 4 });
  const [{ example, observed }] = report.diagnoses;
  const { P, R, discount } = example.model;
  const again = verify(createMdp({ P, R, discount }, { layout: "action-first" }), example.claim);
  expect(again.diagnoses[0].observed).toBe(observed);
  for (const render of [auditText, auditPage]) {
    expect(render(report, RUN).replace(/\s+/g, " ")).toContain(
      `describes one on ${R.length} states, ${P.length} actions, discount ${discount} (from the suite square).`,
    );
  }
});

test("the report states the scope and every tolerance", async () => {
  const judging = { relativeTolerance: "1e-9" };
  const report = await audit((m) => improve(m), {
    ...FEW,
    ...judging,
    minStates: 2,
    maxDiscount: 0.9,
    nonNegative: true,
  });
  expect(auditText(report, { ...RUN, judging }).replace(/\s+/g, " ")).toMatch(
    /relative tolerance of 1e-9.*at least 2 states, a discount of at most 0.9 and no negative reward/,
  );
});

test("a pass says which part it does not cover", async () => {
  let count = 0;
  const headline = async (solver) => auditText(await audit(solver, FEW), RUN).replace(/\s+/g, " ");
  const only = (part, m) => ({ [part]: improve(m)[part] });
  expect(await headline((m) => improve(m))).not.toContain("vouch");
  expect(await headline((m) => only("policy", m))).toMatch(
    /the policy, at.*vouch for the values\./,
  );
  expect(await headline((m) => only(count++ % 2 ? "policy" : "values", m))).toMatch(
    /different parts.*vouch for the values or the policy/,
  );
});

test("a page spells out escape and direction characters, wherever they stand", async () => {
  const raw = "\u001b[31m\u202ered\u2066\u0007";
  const spelled = "\\u001b[31m\\u202ered\\u2066\\u0007";
  const report = await audit((m) => (m.R.length === 1 ? { error: raw } : improve(m)), FEW);
  const counterexamples = report.counterexamples.map((each) => ({
    ...each,
    output: `one\n\t${raw}`,
  }));
  const page = auditPage({ ...report, counterexamples }, { ...RUN, command: [raw] });
  expect([..."\u001b\u202e\u2066\u0007"].filter((each) => page.includes(each))).toEqual([]);
  expect(page).toContain(`one\n\t${spelled}`);
  expect(markup`<b title="${raw}">${[raw]}</b>`.text).toBe(`<b title="${spelled}">${spelled}</b>`);
});
