/** The other exact solvers: how to run each, and how to confirm that its answer is ours. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve, toFraction, toNumber, type Mdp } from "exact-mdp";
import { save } from "./models.js";
import { exactMdp, folder, runOnce } from "./process.js";

export interface Peer {
  readonly name: string;
  /** The Debian packages that provide it. */
  readonly packages: string;
  isInstalled(): boolean;
  command(mdp: Mdp, modelFile: string): string[];
  agrees(values: readonly string[], printed: string): boolean;
}

function exists(program: string): boolean {
  return spawnSync(program, ["-h"]).error === undefined;
}

function linearProgram(modelFile: string): string {
  return save(
    "model.lp",
    readFileSync(runOnce(exactMdp("convert", modelFile, "--to", "lp")).output, "utf8"),
  );
}

/** QSopt_ex garbles a number past about 4,000 characters, so only this many are compared. */
const SOUND_CHARACTERS = 3900;

export const QSOPT: Peer = {
  name: "QSopt_ex",
  packages: "qsopt-ex",
  isInstalled: () => exists("esolver"),
  command: (_, modelFile) => [
    "esolver",
    "-L",
    "-O",
    join(folder, "qsopt.sol"),
    linearProgram(modelFile),
  ],
  agrees(values) {
    const [variables] = readFileSync(join(folder, "qsopt.sol"), "latin1").split("REDUCED COST");
    const found = new Map(
      Array.from(variables.matchAll(/v(\d+) = (-?[\d/]+)/g), ([, i, x]) => [Number(i), x]),
    );
    return values.every(
      (x, i) => (found.get(i) ?? "0").slice(0, SOUND_CHARACTERS) === x.slice(0, SOUND_CHARACTERS),
    );
  },
};

export const GLPK: Peer = {
  name: "GLPK",
  packages: "glpk-utils",
  isInstalled: () => exists("glpsol"),
  command: (_, modelFile) => [
    "glpsol",
    "--xcheck",
    "--lp",
    linearProgram(modelFile),
    "-w",
    join(folder, "glpk.sol"),
  ],
  // It checks its basis exactly, and then prints doubles.
  agrees(values) {
    const found = [...readFileSync(join(folder, "glpk.sol"), "utf8").matchAll(/^j \d+ \w (\S+)/gm)];
    return values.every((x, i) => Math.abs(Number(found[i]?.[1]) / toNumber(x) - 1) < 1e-9);
  },
};

const FLINT_PROGRAM = join(folder, "flint-solve");

/** (I − γP) v = c for the optimal policy, with each row scaled to integers. */
function optimalSystem(mdp: Mdp): string {
  const { policy } = solve(mdp);
  const [zero, one] = [0, 1].map(toFraction);
  const lines = [...mdp.choices()].flatMap(({ state, action, payoff, next }) => {
    if (action !== policy[Number(state)]) return [];
    const row = new Map(Array.from(next, ([target, p]) => [target, p.mul(mdp.discount).neg()]));
    row.set(state, one.add(row.get(state) ?? zero)).set(mdp.states.length, payoff);
    const unit = [...row.values()].reduce((common, x) => common.gcd(x));
    return Array.from(row, ([column, x]) => `${state} ${column} ${x.div(unit).toFraction()}`);
  });
  return `${mdp.states.length}\n${lines.join("\n")}\n`;
}

export const FLINT: Peer = {
  name: "FLINT",
  packages: "libflint-dev gcc",
  isInstalled: () =>
    spawnSync("cc", [
      "-O2",
      join(import.meta.dirname, "flint-solve.c"),
      "-o",
      FLINT_PROGRAM,
      "-lflint",
      "-lgmp",
    ]).status === 0,
  command: (mdp) => [FLINT_PROGRAM, save("system.txt", optimalSystem(mdp))],
  agrees: (values, printed) => printed === `${values[0]}\n${values.at(-1)}\n`,
};
