/** The other exact solvers: how to run each, and how to confirm that its answer is ours. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { solve, toFraction, toNumber, type Label, type Mdp } from "exact-mdp";
import { save } from "./models.js";
import { exactMdp, folder, runOnce } from "./process.js";

type Choice = ReturnType<Mdp["choices"]> extends Iterable<infer Item> ? Item : never;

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

/** Whether a peer can be run. If not, this says how to install it. */
export function isAvailable(peer: Peer): boolean {
  if (peer.isInstalled()) return true;
  console.log(`${peer.name} is missing. On Debian: apt-get install ${peer.packages}`);
  return false;
}

/** A row of I − γP with its payoff in one more column, scaled to integers. */
function integerRow(mdp: Mdp, { state, payoff, next }: Choice): [Label, string][] {
  const [zero, one] = [0, 1].map(toFraction);
  const row = new Map(Array.from(next, ([target, p]) => [target, p.mul(mdp.discount).neg()]));
  row.set(state, one.add(row.get(state) ?? zero)).set(mdp.states.length, payoff);
  const unit = [...row.values()].reduce((common, x) => common.gcd(x));
  return Array.from(row, ([column, x]) => [column, x.div(unit).toFraction()]);
}

/** The same program at a discount of 1, which is sound where the costs are positive and the last state is the goal. */
function shortestPathProgram(mdp: Mdp): string {
  const rows = Array.from(mdp.choices(), (choice, k) => {
    const row = integerRow(mdp, choice);
    const terms = row.slice(0, -1).map(([j, x]) => `${x.startsWith("-") ? x : `+${x}`} v${j}`);
    return ` c${k}: ${terms.join(" ")} <= ${row[row.length - 1][1]}\n`;
  });
  const each = (line: (i: Label) => string): string => mdp.states.map(line).join("");
  return (
    `Maximize\n total:\n${each((i) => ` + v${i}\n`)}Subject To\n${rows.join("")}` +
    ` goal: v${mdp.states.length - 1} <= 0\nBounds\n${each((i) => ` v${i} free\n`)}End\n`
  );
}

function linearProgram(mdp: Mdp, modelFile: string): string {
  if (mdp.discount.equals(1)) return save("model.lp", shortestPathProgram(mdp));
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
  command: (mdp, modelFile) => [
    "esolver",
    "-L",
    "-O",
    join(folder, "qsopt.sol"),
    linearProgram(mdp, modelFile),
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
  command: (mdp, modelFile) => [
    "glpsol",
    "--xcheck",
    "--lp",
    linearProgram(mdp, modelFile),
    "-w",
    join(folder, "glpk.sol"),
  ],
  // It checks its basis exactly, and then prints doubles.
  agrees(values) {
    const found = [...readFileSync(join(folder, "glpk.sol"), "utf8").matchAll(/^j \d+ \w (\S+)/gm)];
    return values.every(
      (x, i) => Math.abs(Number(found[i]?.[1]) - toNumber(x)) <= 1e-9 * Math.abs(toNumber(x)),
    );
  },
};

const FLINT_PROGRAM = join(folder, "flint-solve");

/** (I − γP) v = c for the optimal policy, with each row scaled to integers. */
function optimalSystem(mdp: Mdp): string {
  const { policy } = solve(mdp);
  const column = new Map(mdp.states.map((state, i) => [state, i]));
  const lines = [...mdp.choices()].flatMap((choice) => {
    const i = column.get(choice.state) as number;
    if (choice.action !== policy[i]) return [];
    return integerRow(mdp, choice).map(([j, x]) => `${i} ${column.get(j) ?? j} ${x}`);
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
