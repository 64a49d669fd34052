// Files that Python and NumPy themselves wrote. These tests are skipped where NumPy is missing.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { createMdp, parseClaim, verify } from "exact-mdp";
import { beforeAll, describe, expect, test } from "vitest";
import { COMMAND, scratch } from "../support/command.js";

const python = ["python3", "/usr/bin/python3"].find(
  (program) => spawnSync(program, ["-c", "import numpy"]).status === 0,
);
const file = scratch();
const read = (name) => parseClaim(readFileSync(file(name)));

/** At discount 0, the optimal Q table is the table of rewards. One of them is raised by `bonus`. */
const model = (bonus) =>
  createMdp({
    discount: 0,
    choices: Array.from({ length: 36 }, (_, k) => ({
      state: Math.floor(k / 3),
      action: k % 3,
      reward: (k - 4) / 4 + (k === 22 ? bonus : 0),
      next: { 0: 1 },
    })),
  });

describe.skipIf(!python)("what Python saves", () => {
  beforeAll(() => {
    const run = spawnSync(python, ["proofs-tests/claim/save_tables.py", file("")]);
    expect(String(run.stderr)).toBe("");
  });

  test("every pickle and every printed form of a Q table is read to the last digit", () => {
    const names = readdirSync(file("")).filter((name) => /\.(pkl|np[yz]|txt)$/.test(name));
    expect(names).toHaveLength(106);
    const models = [model(0), model(1e-12)];
    for (const name of names) {
      const verdicts = models.map((mdp) => verify(mdp, read(name), { tolerance: 0 }).verdict);
      expect([name, ...verdicts]).toEqual([name, "pass", "fail"]);
    }
  });

  test("integers of any size are exact", () => {
    expect(read("integers.data").values).toEqual([-(2n ** 32n) - 1n, 2n ** 70n, -70000, 65535, -3]);
  });

  test.each([
    ["agent", /"__main__.Agent".*pickle\.dump\(Q/],
    ["date", /"datetime.date"/],
    ["command", /io\.open"/],
    ["cycle", /levels of nesting/],
    ["repeated", /repeats its own parts/],
    ["complex", /type is "c16"/],
    ["old", /protocol 0 or 1/],
    ["two", /after its first pickle/],
    ["cut", /line 4, column 8: .*threshold/],
  ])("%s is refused, and nothing is run", (name, message) => {
    expect(() => read(`${name}.refused`)).toThrow(message);
    expect(existsSync(file("ran"))).toBe(false);
  });
});

describe.skipIf(!python)("the example that learns a lake", () => {
  const folder = scratch();
  const learn = (...episodes) => {
    chmodSync(
      folder("exact-mdp", `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`),
      0o755,
    );
    const { status, stdout } = spawnSync(
      python,
      [resolve("examples/python/learn_lake.py"), ...episodes],
      {
        cwd: folder(""),
        env: { ...process.env, PATH: folder("") + delimiter + process.env.PATH, FORCE_COLOR: "0" },
      },
    );
    return [status, String(stdout).replace(/\s+/g, " ")];
  };

  test("fails as a table, and passes as a policy from the start", () => {
    // The shortest way takes eight steps, and 0.9 ** 7 is 0.4782969.
    const report = /FAIL.*never-updated.*passes all the same.*PASS.*policy is worth 0\.478297/;
    expect(learn()).toEqual([0, expect.stringMatching(report)]);
  });

  test("fails from the start too after three episodes", () => {
    const report = /fails from the model's start too.*policy is worth 0,.*never-updated/;
    expect(learn("3")).toEqual([1, expect.stringMatching(report)]);
  });
});
