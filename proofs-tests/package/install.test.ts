// Installs the package outside the checkout, as a user would. It needs git, and npm's cache or a network.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { writeDocumentedPrograms } from "./documented-programs.js";
import { hiddenTypes } from "./hidden-types.js";
import { FOREST, scratch } from "../support/command.js";

const file = scratch();
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)|VITEST)/.test(name)),
);
const sh = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
const install = (folder, ...what) =>
  sh(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...what);

let tarball;
beforeAll(() => {
  const repository = file("repository");
  for (const path of sh(".", "git", "ls-files", "--cached", "--others", "--exclude-standard")
    .trim()
    .split("\n")) {
    if (existsSync(path)) cpSync(path, join(repository, path));
  }
  sh(repository, "git", "init", "-q");
  sh(repository, "git", "add", ".");
  sh(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Snapshot",
  );
  const printed = sh(".", "npm", "pack", "--json", "--pack-destination", file("."));
  [tarball] = JSON.parse(printed.slice(printed.search(/^\[/m)));
});

test("the tarball is small, holds only the build, and passes publint", () => {
  expect(tarball.size).toBeLessThan(1_800_000);
  expect(
    tarball.files
      .map(({ path }) => path)
      .filter((path) => !path.startsWith("dist/"))
      .sort(),
  ).toEqual(["LICENSE", "README.md", "package.json"]);
  sh(".", "npx", "publint", "--strict", file(tarball.filename));
});

const CONSUMER = `
import { createMdp, primalDual, solve, type Fraction, type Solution } from "exact-mdp";
import { audit } from "exact-mdp/audit";
import { arbitraryMdp } from "exact-mdp/fast-check";
import { readModel } from "exact-mdp/node";
import "exact-mdp/vitest";
import * as fc from "fast-check";
import { expect, test } from "vitest";

test("the matchers", async () => {
  expect((await audit(({ R }) => R.map(() => 0), { runs: 1 })).verdict).toBe("fail");
  const mdp = createMdp({ discount: "9/10", P: [[[0, 1], [1, 0]], [[1, 0], [0, 1]]], c: [[1, 2], [3, 4]] });
  const { policy }: Solution = solve(mdp);
  expect([14.7368, 15.2632]).toSolveMdp(mdp, { tolerance: 1e-3 });
  expect(policy).toBeOptimalPolicy(mdp);
  await expect(Promise.resolve(policy)).resolves.toBeOptimalPolicy(mdp);
  expect(primalDual(mdp)).toFollowPrimalDual(mdp, { tolerance: 0 });
  const theta: Fraction = [...primalDual(mdp)][1].theta;
  expect(() => expect([theta]).toEqual([])).toThrow("100/19");
  expect(createMdp({ objective: "minimize", discount: 0.5, P: [[[1]]], R: [[2]] }).objective).toBe("minimize");
  expect(createMdp(mdp.toArrays())).toEqual(mdp);
  // @ts-expect-error A matcher takes a model.
  expect(() => expect(policy).toBeOptimalPolicy("mdp")).toThrow();
  expect(() => readModel("missing")).toThrow();
  fc.assert(fc.property(arbitraryMdp(), (each) => void expect(solve(each)).toSolveMdp(each, { judge: "values" })), { numRuns: 5 });
});
`;

const OWN = ["typescript", "vitest", "fast-check", "@types/node"].map(
  (name) => `${name}@${manifest.devDependencies[name]}`,
);
// The newer majors need a newer Node, which the package "node" supplies to npx.
const NEWER = [OWN[0], "vitest@5", "fast-check@5", "@types/node@24", "node@24"];

describe.each([
  ["tarball", NEWER],
  ["git URL", OWN],
])("installed from a %s, and then beside %j", (source, neighbours) => {
  const folder = file(source.replace(" ", "-"));
  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{"type": "module", "private": true}');
    install(
      folder,
      source === "tarball" ? file(tarball.filename) : `git+${pathToFileURL(file("repository"))}`,
    );
  });

  test("the command refutes the forest claim, and writes its page", () => {
    const words = ["verify", ...FOREST.map((path) => resolve(path)), "--html", "page.html"];
    const { status, stdout } = spawnSync(join(folder, "node_modules/.bin/exact-mdp"), words, {
      cwd: folder,
      encoding: "utf8",
    });
    expect([
      status,
      stdout.includes("constant-offset"),
      existsSync(join(folder, "page.html")),
    ]).toEqual([1, true, true]);
  });

  test("the library solves Example 2 without vitest or fast-check", () => {
    expect(
      ["vitest", "fast-check"].filter((name) => existsSync(join(folder, "node_modules", name))),
    ).toEqual([]);
    const script =
      'import { solve, twoStateExample } from "exact-mdp"; console.log(solve(twoStateExample()).values[0].toFraction())';
    expect(sh(folder, process.execPath, "--input-type=module", "-e", script)).toBe("280/19\n");
  });

  test("every type that a public function names can be imported", () => {
    expect(hiddenTypes(join(folder, "node_modules/exact-mdp"))).toEqual([]);
  });

  test("a TypeScript consumer type-checks, and runs the matchers", () => {
    install(folder, ...neighbours);
    writeFileSync(join(folder, "consumer.test.ts"), CONSUMER);
    sh(
      folder,
      "npx",
      "tsc",
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "consumer.test.ts",
    );
    expect(sh(folder, "npx", "vitest", "run", "--no-color")).toMatch(/1 passed/);
  });

  test("the manual's programs and the examples compile under strict TypeScript", () => {
    const sources = writeDocumentedPrograms(join(folder, "manual"));
    expect(sources.length).toBeGreaterThan(15);
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node"];
    const compiled = spawnSync("npx", ["tsc", ...flags, ...sources], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    expect([compiled.stdout, compiled.status]).toEqual(["", 0]);
  });
});

// The package "node" supplies that version. conda-forge has no build of 20.0.0.
const OLDEST = `${/^>=(\d+)$/.exec(manifest.engines.node)[1]}.0.0`;

describe(`on Node ${OLDEST}, the oldest that engines admits`, () => {
  const folder = file("oldest");
  const oldest = join(folder, "node_modules/node/bin/node");
  // With no PATH and an empty cache, recheck finds no Lean, whatever this machine has.
  const bare = { PATH: "", HOME: folder, XDG_CACHE_HOME: folder };
  const runOn = (node, ...words) => {
    const { status, stdout, stderr } = spawnSync(node, words, {
      cwd: folder,
      env: bare,
      encoding: "utf8",
    });
    return { status, stdout, stderr };
  };
  const command = (node, words) =>
    runOn(node, "node_modules/exact-mdp/dist/exact-mdp.cjs", ...words);

  const [model, claim] = FOREST.map((path) => resolve(path));
  const page = ["--html", "page.html"];
  const zeros = `require("readline").createInterface(process.stdin).on("line", (line) =>
    console.log(JSON.stringify({ values: JSON.parse(line).R.map(() => 0) })))`;
  /** The exit code of each use, and its words. */
  const USES = [
    [0, "solve", model, ...page, "--lean", "proof.lean"],
    [0, "approximate", model],
    [3, "recheck", claim],
    [1, "verify", model, claim, ...page],
    [0, "evaluate", model, claim, ...page],
    [1, "audit", "--runs", "1", ...page, "--", oldest, "-e", zeros],
    [0, "discounts", model, ...page],
    [0, "trace", model, "--arithmetic", "fast", ...page],
    [1, "check", model, file("zeros.json", '{"values": [0, 0, 0]}')],
    [1, "check", model, file("run.json", '[{"entering": [0, 0]}]'), "--tolerance", "1e-6", ...page],
    [0, "convert", model, "--to", "lp"],
    [0, "paper", "--symbolic"],
  ];

  beforeAll(() => {
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{"type": "module", "private": true}');
    install(folder, file(tarball.filename), `node@${OLDEST}`);
    expect(runOn(oldest, "--version").stdout).toBe(`v${OLDEST}\n`);
  });

  test("every command is tried", () => {
    const listing = command(oldest, ["--help"]).stdout.split("Commands:")[1].split("\n\n")[0];
    const names = listing.match(/(?<=^ {2})[a-z]+/gm).filter((name) => name !== "help");
    expect(new Set(USES.map(([, name]) => name))).toEqual(new Set(names));
  });

  test.each(USES)("exit code %i and the usual output come from %s", (status, ...words) => {
    expect(command(oldest, words)).toEqual({ ...command(process.execPath, words), status });
  });

  test.each(["", "/node", "/audit", "/lean"])("exact-mdp%s can be imported", (entry) => {
    const loaded = runOn(oldest, "--input-type=module", "-e", `import "exact-mdp${entry}"`);
    expect(loaded).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
