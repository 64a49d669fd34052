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
