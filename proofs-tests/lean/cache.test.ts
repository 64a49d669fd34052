// The first use of the checker, with scripts in place of Lean. The tests in kernel/ use the real one.
import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { builtChecker } from "../../src/node/checker-build.js";
import { runChecker } from "../../src/node/checker.js";
import { FOREST, run, scratch } from "../support/command.js";

const file = scratch();
const quiet = { onStart() {}, onProgress() {} };
afterEach(() => vi.unstubAllEnvs());

/** A new cache, with a Lean that runs `script` for each module, and a linker whose program runs `checker`. */
function cacheWith(name, script, checker = "") {
  const tools = file(`${name}/exact-mdp/lean-4.33.0/bin`);
  mkdirSync(tools, { recursive: true });
  const write = (tool, text) =>
    writeFileSync(join(tools, tool), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  write("lean", `[ "$1" = --print-prefix ] && echo somewhere && exit\n${script}\nexit 0`);
  write("leanc", `[ "$1" = -o ] || exit 0\nprintf '#!/bin/sh\\n${checker}' > "$2"; chmod +x "$2"`);
  vi.stubEnv("XDG_CACHE_HOME", file(name));
  return () =>
    readdirSync(file(`${name}/exact-mdp`)).filter((entry) => entry.startsWith("checker"));
}

test("without Lean, the message gives the command that installs it", () => {
  const env = { PATH: file("nowhere"), XDG_CACHE_HOME: file("empty") };
  const command = `micromamba create -y -p ${file("empty")}/exact-mdp/lean-4.33.0 -c conda-forge lean4=4.33.0\n`;
  for (const words of [
    ["recheck", FOREST[0]],
    ["verify", ...FOREST, "--proved"],
  ]) {
    const { status, stdout, stderr } = run(words, { env });
    expect([status, stdout, stderr.slice(-command.length)]).toEqual([3, "", command]);
  }
});

test("two first uses at once leave one whole checker, which is built again only if it is lost", async () => {
  const built = cacheWith("twice", "", "echo proved: values pass");
  const killed = file("twice/exact-mdp/checker-0-draft-0");
  mkdirSync(killed);
  utimesSync(killed, 0, 0);
  const listener = { onStart: vi.fn(), onProgress: vi.fn() };
  const [first, second] = await Promise.all([builtChecker(listener), builtChecker(listener)]);
  expect([second, built().length, listener.onStart.mock.calls.length]).toEqual([first, 1, 2]);
  const { done, total } = listener.onProgress.mock.lastCall[0];
  expect(done).toBe(total);
  expect((await runChecker(await builtChecker(listener), ["text"])).outcome).toBe("proved");
  expect(listener.onStart).toHaveBeenCalledTimes(2);
  expect(readdirSync(dirname(first))).toContain("Meaning.lean");
  rmSync(first);
  expect((await runChecker(await builtChecker(listener), [])).outcome).toBe("proved");
});

test("if Lean refuses the theorem, there is no checker", async () => {
  const built = cacheWith("refused", '[ "$1" != Theorem.lean ] || { echo no good; exit 1; }');
  await expect(builtChecker(quiet)).rejects.toThrow(
    /could not build .*\n {2}no good\n[^]*micromamba/,
  );
  expect(built()).toEqual([]);
});

test("a checker that ends without an answer has proved nothing", async () => {
  cacheWith("silent", "", "exit 0");
  await expect(runChecker(await builtChecker(quiet), [])).rejects.toThrow("gave no answer");
});
