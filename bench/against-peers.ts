import { garnet, slipperyGrid, type Mdp } from "exact-mdp";
import { doubles, save, shortestPathGrid } from "./models.js";
import type { Part } from "./part.js";
import { FLINT, GLPK, isAvailable, QSOPT, type Peer } from "./peers.js";
import { exactMdp, printedBy, shown } from "./process.js";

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

export const PEERS: Part = {
  headings: ["work", "exact-mdp", "peers", "fastest peer's time ÷ ours"],
  rows: ROWS.map(([method, name, make, wanted]) => ({
    name: `${method}, ${name}`,
    prepare() {
      const mdp = make();
      const file = save("model.json", JSON.stringify(mdp));
      const peers = wanted.filter(isAvailable);
      return {
        command: exactMdp("solve", file, "--method", method, "--json"),
        yardsticks: () => peers.map((peer) => ({ command: peer.command(mdp, file) })),
        cells(ours, ...theirs) {
          const { values } = JSON.parse(printedBy(ours)) as { values: string[] };
          const dissenter = peers.find((peer, k) => !peer.agrees(values, printedBy(theirs[k])));
          if (dissenter) throw new Error(`${dissenter.name} has another answer for ${name}`);
          if (peers.length === 0) return [shown(ours), "missing", ""];
          const ratio = Math.min(...theirs.map(({ seconds }) => seconds)) / ours.seconds;
          const others = peers.map((peer, k) => `${peer.name} ${shown(theirs[k])}`).join("; ");
          return [shown(ours), others, `${ratio.toPrecision(2)}×`];
        },
      };
    },
  })),
};
