import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { COMMAND, findPython, run, scratch } from "../support/command.js";

const file = scratch();
const python = findPython();
const SOLVERS = pathToFileURL(
  file("solvers.mjs", readFileSync("proofs-tests/support/float-solvers.ts")),
);

let adapters = 0;
/** A solver's command. `body` runs for each `model`, before the right answer is printed. */
const adapter = (body) => [
  process.execPath,
  file(
    `adapter-${adapters++}.mjs`,
    `import { improve } from "${SOLVERS}"; import fs from "node:fs"; import { createInterface } from "node:readline";
    for await (const line of createInterface({ input: process.stdin })) {
      const model = JSON.parse(line);
      ${body};
      console.log(JSON.stringify(improve(model)));
    }`,
  ),
];
const FEW = ["--suite", "smallest", "--runs", "8"];
const audited = (command, ...flags) => {
  const { status, stdout, stderr } = run(["audit", "--json", ...flags, "--", ...command]);
  return { status, stderr, ...(stdout && JSON.parse(stdout)) };
};
const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout);

test("the audit runs where require() cannot load an ES module, as on Node 20.1", () => {
  const flag = "--no-experimental-require-module";
  const env = process.allowedNodeEnvironmentFlags.has(flag) && { NODE_OPTIONS: flag };
  const { status, stdout } = run(["audit", ...FEW, "--", ...adapter("")], {
    env: { ...process.env, ...env },
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^PASS/)]);
});

test.each([
  ["an empty name", "", /ERR_INVALID_ARG_VALUE/],
  ["a path through a file", `${file("solvers.mjs")}/solver`, /ENOTDIR/],
  ["a file that is no program", file("solvers.mjs"), /EACCES/],
])("%s cannot be started, which is exit 2", (_, program, reason) => {
  expect(audited([program])).toEqual({ status: 2, stderr: expect.stringMatching(reason) });
});

test("chatter on either stream is passed over", () => {
  const noisy = adapter(
    'console.log("iteration 1\\n".repeat(20000)); console.error("x".repeat(200000))',
  );
  expect(audited(noisy, ...FEW)).toMatchObject({ status: 0, verdict: "pass" });
});

test("a solver that dies is restarted, and its last words are kept", () => {
  const dying = adapter(
    'if (model.R.length === 2) { console.error("two is too many"); process.exit(9); }',
  );
  const { status, suites, counterexamples } = audited(dying, ...FEW);
  expect([status, suites[0].passed > 0, counterexamples.length]).toEqual([1, true, 1]);
  expect(counterexamples[0]).toMatchObject({
    outcome: "crash",
    output: expect.stringContaining("too many"),
  });
});

test.each([
  ["hangs", "for (;;);"],
  ["floods its output", 'for (;;) try { fs.writeSync(1, "x".repeat(60000)); } catch {}'],
])("a solver that %s is stopped, and leaves no process", (_, forever) => {
  const log = file(`pids-${adapters}`);
  const stuck = adapter(
    `if (model.R.length > 1) { fs.appendFileSync("${log}", process.pid + " "); ${forever} }`,
  );
  const { status, counterexamples } = audited(
    stuck,
    "--suite",
    "smallest",
    "--runs",
    "4",
    "--timeout",
    "0.4",
  );
  expect([status, counterexamples[0].model.R.length]).toEqual([1, 2]);
  expect(counterexamples[0].outcome).not.toBe("fail");
  expect(readFileSync(log, "utf8").trim().split(" ").filter(isRunning)).toEqual([]);
});

test("an interrupt takes the solver with it", async () => {
  const log = file("interrupted");
  const stuck = adapter(`fs.writeFileSync("${log}", String(process.pid)); for (;;);`);
  const child = spawn(process.execPath, [
    COMMAND,
    "audit",
    "--",
    "sh",
    "-c",
    '"$@"; true',
    "-",
    ...stuck,
  ]);
  await vi.waitUntil(() => existsSync(log) && readFileSync(log, "utf8"), 60_000);
  child.kill("SIGINT");
  await once(child, "exit");
  await vi.waitFor(() => expect(isRunning(readFileSync(log, "utf8"))).toBe(false), 10_000);
});

test.each([
  [["no-such-solver"], /no-such-solver/],
  [adapter("continue"), /flush/],
])("%# a command that gives no claim is bad input", (command, message) => {
  expect(audited(command, "--timeout", "0.2")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each(["{'sweeps': 3}", '{"sweeps": 3}', '{"values": [1, 2, 3, 4]}'])(
  "the stray line %s costs one model, and later replies are paired rightly",
  (stray) => {
    // The real reply is held back until the next model is on its way.
    const solver = adapter(
      `if (model.R.length === 2 && model.P.length === 1) { console.log(${JSON.stringify(stray)}); await new Promise((go) => setTimeout(go, 100)); }`,
    );
    const { suites, counterexamples } = audited(solver, ...FEW, "--min-states", "2", "--runs", "6");
    expect(suites[0]).toMatchObject({ passed: 4, crashed: 2, failed: 0 });
    expect(counterexamples).toHaveLength(1);
  },
);

test.each([
  ['throw new Error("no such module")', /no such module/],
  ['console.log("{}"); continue', /cannot be judged/],
])(
  "an adapter that is broken by %s is started three times, and not told to flush",
  (body, cause) => {
    const log = file(`starts-${adapters}`);
    const { status, stderr } = audited([
      "sh",
      "-c",
      `printf x >> "${log}"; exec "$@"`,
      "-",
      ...adapter(body),
    ]);
    expect([status, readFileSync(log, "utf8")]).toEqual([2, "xxx"]);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/flush/);
  },
);

test("a crash of the adapter's child is a crash, and not a timeout", () => {
  // The child dies on a model of two states. The loop lives on, and waits for the next model.
  const loop = `while read -r line; do case $line in *'[[[1]]]'*) echo '{"policy": 0}';; *) sh -c 'kill -9 $$';; esac; done`;
  const { suites, counterexamples } = audited(
    ["sh", "-c", loop],
    ...FEW,
    "--runs",
    "2",
    "--timeout",
    "0.3",
  );
  expect(suites[0]).toMatchObject({ passed: 1, crashed: 1, timedOut: 0 });
  expect(counterexamples[0]).toMatchObject({
    outcome: "crash",
    error: expect.stringMatching(/code 137/),
  });
});

test("a solver that dies while something else holds its output open has crashed", () => {
  const leaving = adapter(
    `(await import("node:child_process")).spawn("sleep", ["5"], { detached: true, stdio: "inherit" }); process.exit(9)`,
  );
  const { stderr } = audited(leaving, ...FEW, "--runs", "1", "--timeout", "1");
  expect(stderr).toMatch(/first model, the process exited with code 9/);
});

test("the longest timeout does not overflow the timer", () => {
  expect(audited(adapter(""), ...FEW, "--timeout", "1000000")).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("a policy counted from 1 is recognised as that", () => {
  const solver = adapter(
    "console.log(JSON.stringify({ policy: improve(model).policy.map((u) => u + 1) })); continue",
  );
  expect(audited(solver, "--suite", "square", "--runs", "12").diagnoses[0].code).toBe(
    "counted-from-1",
  );
});

test("the flags of the scope reach the models and the report", () => {
  const flags = "--float32 --non-negative --min-states 2 --max-states 2 --max-discount 9/10";
  const narrow = adapter("if (model.R.length !== 2 || model.discount > 0.9) process.exit(1)");
  expect(audited(narrow, ...FEW, ...flags.split(" "))).toMatchObject({
    status: 0,
    scope: { float32: true, nonNegative: true, minStates: 2, maxStates: 2, maxDiscount: 0.9 },
  });
});

test("a saved counterexample fails again under verify", () => {
  const { status, diagnoses } = audited(
    adapter("model.discount /= 2"),
    "--suite",
    "square",
    "--save",
    file("cases"),
  );
  expect([status, diagnoses[0].code]).toEqual([1, "other-discount"]);
  expect(
    run(["verify", file("cases/case-1.model.json"), file("cases/case-1.claim.json")]).status,
  ).toBe(1);
});

test.runIf(python).each(["numpy", "linprog"])("the adapter for %s passes", (name) => {
  expect(audited([python, `examples/audit/with_${name}.py`])).toMatchObject({
    status: 0,
    verdict: "pass",
  });
});

test("the replay command carries a script of several lines to the shell unchanged", () => {
  const command = ["sh", "-c", "echo 'a\\tb' >/dev/null\n\texec \"$@\"", "-"];
  const solver = [...command, ...adapter("model.discount /= 2")];
  const { stdout } = run(["audit", ...FEW, "--", ...solver]);
  const words = /sh -c \$'.*?\.mjs/.exec(stdout)[0];
  const read = spawnSync("bash", ["-c", `printf '%s\\0' ${words}`], { encoding: "utf8" }).stdout;
  expect(read.split("\0")).toEqual([...solver, ""]);
});
