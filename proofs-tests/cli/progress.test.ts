// What a terminal shows during long work. Named pipes hold the command up, so no test depends on its speed.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { twoStateExample } from "exact-mdp";
import { expect, test } from "vitest";
import { COMMAND, scratch } from "../support/command.js";

const file = scratch();
const ERASE_LINE = "\r\x1b[K";
const hasScript = spawnSync("script", ["--version"]).status === 0;

function namedPipe(name) {
  execFileSync("mkfifo", [file(name)]);
  return file(name);
}

/** Runs the command on a terminal. `shows` waits for a pattern, and `ended` gives all that was shown. */
function onTerminal(...words) {
  const line = [process.execPath, COMMAND, ...words].map((word) => `'${word}'`).join(" ");
  const child = spawn("script", ["-qec", line, "/dev/null"], {
    env: { ...process.env, TERM: "xterm" },
  });
  let shown = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (shown += text));
  return {
    shows: (pattern) => expect.poll(() => shown, { timeout: 30_000 }).toMatch(pattern),
    ended: new Promise((done) => child.on("close", (status) => done({ status, shown }))),
  };
}

test.runIf(hasScript)(
  "work that reports nothing still shows a clock, and a slow solve names the quicker way",
  async () => {
    const model = namedPipe("model.json");
    const page = namedPipe("page.html");
    const terminal = onTerminal("solve", model, "--html", page);
    await terminal.shows(/reading, \d+ s/);
    await writeFile(model, JSON.stringify(twoStateExample()));
    await terminal.shows(/"exact-mdp approximate" is quicker.*\r\nworking, \d+ s/);
    await readFile(page);

    const { status, shown } = await terminal.ended;
    expect(status).toBe(0);
    expect(shown.split("approximate")).toHaveLength(2);
    expect(shown.split(ERASE_LINE).at(-1)).toMatch(/^Solved exactly/);
  },
);

test.runIf(hasScript)("an error takes the place of the line", async () => {
  const model = namedPipe("bad.json");
  const terminal = onTerminal("solve", model);
  await terminal.shows(/reading, \d+ s/);
  await writeFile(model, "{");
  const { status, shown } = await terminal.ended;
  expect(status).toBe(2);
  expect(shown.split(ERASE_LINE).at(-1)).toMatch(/^exact-mdp: /);
});

test("Ctrl-C in the middle of a file leaves the old one, and no draft", () => {
  mkdirSync(file("out"));
  const target = file("out/page.html", "old");
  const program = `
    import { writeWhole } from "${pathToFileURL("dist/node/output.js")}";
    function* pieces() {
      yield "half";
      process.kill(process.pid, "SIGINT");
      for (;;);
    }
    writeWhole(process.argv[2], pieces());`;
  const { signal, stderr } = spawnSync(process.execPath, [file("write.mjs", program), target]);
  expect([signal, String(stderr)]).toEqual(["SIGINT", ""]);
  expect(readdirSync(file("out"))).toEqual(["page.html"]);
  expect(readFileSync(target, "utf8")).toBe("old");
});
