// recheck and --proved, as users run them.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { FOREST, run } from "../../support/command.js";
import "./checker.js";
import { file } from "./lean.js";

const IN_THE_MANUAL = "proofs-tests/lean/kernel/forest-rechecked.txt";
const GAMBLER = ["examples/prism/gambler.tra", "--reach", "rich", "--maximize"];
const ITS_CLAIM = [
  "--values",
  "examples/prism/values.txt",
  "--policy",
  "examples/prism/strategy.txt",
];

test.each([
  [["verify", ...FOREST], 1, readFileSync(IN_THE_MANUAL, "utf8")],
  [
    ["verify", ...GAMBLER, ...ITS_CLAIM, "--from-start"],
    1,
    "proved: values fail\nproved: policy pass\n",
  ],
  [["solve", ...GAMBLER], 0, "proved: values pass\nproved: policy pass\n"],
])("recheck proves the certificate of %j", (words, status, ending) => {
  expect(run([...words, "--certificate", file("verdict.txt")]).status).toBe(status);
  const rechecked = run(["recheck", file("verdict.txt")]);
  expect([rechecked.status, rechecked.stdout.slice(-ending.length)]).toEqual([0, ending]);
});

test("recheck says what was asked, and exits with 1 or 2 if it is not proved or is malformed", () => {
  const text = readFileSync("proofs-tests/formats/certificate-1/discounted.txt", "utf8");
  expect(run(["recheck", "-"], { input: text }).stdout).toMatch(
    /^question: the least total at a discount of 9\/10\n[^]*^tolerance: 1\/10 \+ 0 ×/m,
  );
  const flipped = run(["recheck", file("flipped.txt", text.replace("fail", "pass")), "--json"]);
  expect([flipped.status, JSON.parse(flipped.stdout)]).toEqual([
    1,
    {
      version: 1,
      proved: false,
      conclusions: [
        { part: "values", verdict: "pass", proved: true },
        {
          part: "policy",
          verdict: "pass",
          proved: false,
          reason: "the bounds do not show a pass in state 0",
        },
      ],
    },
  ]);
  const cut = run(["recheck", file("cut.txt", text.slice(0, -4))]);
  expect([cut.status, cut.stdout]).toEqual([2, ""]);
  expect(cut.stderr).toMatch(/cut\.txt: line 28: the file ends too soon/);
});

test.each([
  [[], 1],
  [["--tolerance", "100"], 0],
])("--proved keeps the verdict with %j, and adds to the report", (flags, status) => {
  const words = ["verify", ...FOREST, ...flags];
  const proved = run([...words, "--json", "--proved"]);
  const plain = JSON.parse(run([...words, "--json"]).stdout);
  expect([proved.status, JSON.parse(proved.stdout)]).toEqual([status, { ...plain, proved: true }]);
  expect(run([...words, "--proved"]).stdout.replace(run(words).stdout, "")).toMatch(/^\nProved: /);
});

/** Each replaces a function, which is `sound`, when the variable FAULT names it. */
const FAULTS = [
  {
    // Bounds are compared with a tolerance that is far too wide.
    module: "certificate/compare.ts",
    name: "compareBounds",
    code: "(found, truth, t) => sound(found, truth, { ...t, absolute: { num: 1000n, den: 1n } })",
    claim: [FOREST[1]],
  },
  {
    // No action of a policy is ever found to be at fault.
    module: "question/policy.ts",
    name: "statesTaking",
    code: "() => []",
    claim: ["--policy", file("policy.json", "[1, 1, 1]")],
  },
  {
    // One part that passes is taken for a pass of the whole.
    module: "certificate/findings.ts",
    name: "worstVerdict",
    code: '(verdicts) => (verdicts.includes("pass") ? "pass" : sound(verdicts))',
    claim: [FOREST[1]],
  },
];

test("a fault in the TypeScript that turns FAIL into PASS ends in exit code 70", async () => {
  const planting = ({ onLoad }) => {
    for (const { module, name, code } of FAULTS) {
      onLoad({ filter: new RegExp(`src/${module}$`) }, ({ path }) => ({
        loader: "ts",
        contents: `${readFileSync(path, "utf8")}
          if (process.env.FAULT === "${name}") ${name} = ((sound) => ${code})(${name});`,
      }));
    }
  };
  await build({
    entryPoints: ["src/cli/main.ts"],
    outfile: file("faulty.cjs"),
    bundle: true,
    platform: "node",
    define: { PACKAGE_VERSION: '"0"' },
    plugins: [{ name: "faults", setup: planting }],
  });
  for (const { name, claim } of FAULTS) {
    const verify = (FAULT, ...flags) =>
      spawnSync(process.execPath, [file("faulty.cjs"), "verify", FOREST[0], ...claim, ...flags], {
        encoding: "utf8",
        env: { ...process.env, FAULT },
      });
    const caught = verify(name, "--proved");
    expect([verify("none").status, verify(name).status, caught.status], name).toEqual([1, 0, 70]);
    expect([caught.stdout, caught.stderr]).toEqual([
      "",
      expect.stringContaining("the proved checker"),
    ]);
  }
});
