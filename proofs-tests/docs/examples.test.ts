// Runs every example in the manual. A console block is commands and their output, a js block is
// followed by its output, and any other code names the tested file that it is from or is saved as.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import * as library from "exact-mdp";
import { readModel } from "exact-mdp/node";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/common/limits.js";
import { traceOf } from "../../src/paper-api/trace.js";
import { polygonChart } from "../../src/report/html/polygon.js";
import { CHART_STYLE } from "../../src/report/html/style.js";
import { COMMAND, findPython, run, scratch } from "../support/command.js";

const read = (path) => readFileSync(path, "utf8");
const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const BLOCK =
  /(?:<!-- (from|saved as) (\S+) -->\n\n)?```(\w*)\n([^]*?)```\n(?:\n```text\n[^]*?```\n)?/g;

const file = scratch();
// The folder is laid out as if this package and vitest had been installed in it.
const BIN = file("node_modules/.bin");
mkdirSync(BIN, { recursive: true });
file("package.json", "{}");
chmodSync(
  file("node_modules/.bin/exact-mdp", `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`),
  0o755,
);
// The real npx takes half a second to find a program that is already on the PATH.
chmodSync(file("node_modules/.bin/npx", '#!/bin/sh\nexec "$@"\n'), 0o755);
symlinkSync(resolve("."), file("node_modules/exact-mdp"));
for (const name of [
  "examples",
  "node_modules/vitest",
  "node_modules/.bin/vitest",
  "node_modules/.bin/tsx",
])
  symlinkSync(resolve(name), file(name));
const env = {
  ...process.env,
  PATH: BIN + delimiter + process.env.PATH,
  FORCE_COLOR: "0",
  NO_COLOR: "1",
};
const shell = (command) =>
  spawnSync("bash", ["-c", `exec 2>&1; ${command}`], { cwd: file("."), env, encoding: "utf8" })
    .stdout;

/** The block as it should stand in the page. */
function rerun(block, relation, path, language, code) {
  if (relation === "from") {
    expect(read(path)).toContain(code);
  } else if (relation === "saved as") {
    file(path, code);
  } else if (language === "console") {
    return `\`\`\`console\n${code
      .match(/^\$ .*\n/gm)
      .map((line) => line + shell(line.slice(2)))
      .join("")}\`\`\`\n`;
  } else if (language === "js") {
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
      env,
      encoding: "utf8",
    });
    return `\`\`\`js\n${code}\`\`\`\n\n\`\`\`text\n${stdout}${stderr}\`\`\`\n`;
  } else if (language !== "mermaid") {
    // Setting up is what .ci/run does.
    expect([language, code.replace(/^(npm|pip|mkdir) .*\n/gm, "")]).toEqual(["sh", ""]);
  }
  return block;
}

function expectCurrent(path, text) {
  if (process.env.UPDATE_DOCS) writeFileSync(path, text);
  expect(read(path)).toBe(text);
}

describe.each(PAGES)("%s", (page) => {
  test("shows what its examples really print", () =>
    expectCurrent(page, read(page).replace(BLOCK, rerun)));

  test("links to files and headings that exist", () => {
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(target), target).toBe(true);
      if (anchor)
        expect(read(target).replaceAll("`", "")).toMatch(
          new RegExp(`^#+ ${anchor.replaceAll("-", " ").replaceAll("s ", "'?s ")}$`, "im"),
        );
    }
  });
});

test("the picture of Example 2 is the one that the code draws", () => {
  const mdp = readModel("examples/two-states.json");
  const svg = polygonChart(mdp, traceOf(mdp), false).text;
  expectCurrent("docs/two-states.svg", `${svg.replace(">", `><style>${CHART_STYLE}</style>`)}\n`);
});

test("the manual names every export, flag and limit", () => {
  const manual = PAGES.map(read).join("");
  const flags = [
    "solve",
    "verify",
    "evaluate",
    "trace",
    "convert",
    "audit",
    "paper",
    "check",
    "approximate",
    "discounts",
    "recheck",
  ].flatMap((command) => run([command, "--help"]).stdout.match(/--[a-z-]+/g));
  const limits = Object.values(LIMITS).map((limit) => `${limit.toLocaleString("en-US")} `);
  expect(
    [...Object.keys(library), ...flags, ...limits].filter((name) => !manual.includes(name)),
  ).toEqual([]);
});

test("npm start shows the refutation, and succeeds", () => {
  expect(spawnSync("npm", ["start"], { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("constant-offset"),
  });
});

const python = findPython();

test.runIf(python)("the Python recipes pass, where pytest and SciPy are installed", () => {
  expect(
    shell(`${python} -B -m pytest -q --color=no -p no:cacheprovider examples/python/test_save.py`),
  ).toMatch(/^\d+ passed in/m);
});

test("no page says that the paper conjectures a bound, since it only asks a question", () => {
  const prose = (page) => read(page).replace(/(?<!`)`[^`\n]+`/g, "");
  expect(PAGES.filter((page) => /conjectur/i.test(prose(page)))).toEqual([]);
});
