import { readFileSync } from "node:fs";
import { garnet, slipperyGrid, type Mdp } from "exact-mdp";
import { doubles, save, shortestPathGrid } from "./models.js";
import { FLINT, GLPK, QSOPT, type Peer } from "./peers.js";
import { exactMdp, printHeadings, printRow, shown, sideBySide } from "./process.js";

const ROWS: readonly (readonly [method: string, name: string, make: () => Mdp, peers: Peer[]])[] = [
  ["accelerated", "Garnet 300", () => garnet({ states: 300 }), [QSOPT, GLPK]],
  ["accelerated", "doubles 150", () => doubles(150), [QSOPT, GLPK]],
  ["accelerated", "grid 30×30", () => slipperyGrid({ width: 30 }), [QSOPT, GLPK]],
  ["accelerated", "Garnet 1,000", () => garnet({ states: 1000 }), [FLINT]],
  ["accelerated", "shortest paths 30×30", () => shortestPathGrid(30), [QSOPT, GLPK]],
  ["primal-dual", "Garnet 200", () => garnet({ states: 200 }), [QSOPT]],
  ["primal-dual", "grid 20×20", () => slipperyGrid({ width: 20 }), [QSOPT]],
  ["accelerated", "Garnet 20", () => garnet({ states: 20 }), [QSOPT, GLPK]],
];

export function againstPeers(): void {
  const installed = [QSOPT, GLPK, FLINT].filter((peer) => {
    if (peer.isInstalled()) return true;
    console.log(`${peer.name} is missing. On Debian: apt-get install ${peer.packages}`);
    return false;
  });
  printHeadings("work", "exact-mdp", "peers", "fastest peer's time ÷ ours");
  for (const [method, name, make, wanted] of ROWS) {
    const mdp = make();
    const file = save("model.json", JSON.stringify(mdp));
    const peers = wanted.filter((peer) => installed.includes(peer));
    const commands = peers.map((peer) => peer.command(mdp, file));
    const [ours, ...theirs] = sideBySide([
      exactMdp("solve", file, "--method", method, "--json"),
      ...commands,
    ]);

    const { values } = JSON.parse(readFileSync(ours.output, "utf8")) as { values: string[] };
    const dissenter = peers.find(
      (peer, k) => !peer.agrees(values, readFileSync(theirs[k].output, "utf8")),
    );
    if (dissenter) throw new Error(`${dissenter.name} has another answer for ${name}`);
    const ratio = Math.min(...theirs.map(({ seconds }) => seconds)) / ours.seconds;
    const others = peers.map((peer, k) => `${peer.name} ${shown(theirs[k])}`).join("; ");
    printRow(
      `${method}, ${name}`,
      shown(ours),
      others || "missing",
      others && `${ratio.toPrecision(2)}×`,
    );
  }
}
