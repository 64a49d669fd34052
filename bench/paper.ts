/** `check --tolerance` on a run in doubles, beside `trace` on the same model. */
import { foldedLadder, garnet, primalDual, toNumber, type Mdp } from "exact-mdp";
import { doubles, save } from "./models.js";
import type { Part, Row } from "./part.js";
import { exactMdp, shown, timesText } from "./process.js";

/** The exact run rounded to doubles, so that it passes, and every step is replayed. */
function runInDoubles(mdp: Mdp): object[] {
  return Array.from(primalDual(mdp), ({ v, direction, theta, entering, leaving }) => ({
    v: v.map(toNumber),
    direction: direction.map(toNumber),
    theta: toNumber(theta),
    entering,
    leaving,
  }));
}

function row(name: string, make: (quick: boolean) => Mdp): Row {
  return {
    name,
    prepare(quick) {
      const mdp = make(quick);
      const model = save("traced.json", JSON.stringify(mdp));
      const run = save("run.json", JSON.stringify(runInDoubles(mdp)));
      return {
        command: exactMdp("check", model, run, "--tolerance", "1e-6"),
        yardsticks: [{ command: exactMdp("trace", model) }],
        cells: (check, trace) => [shown(check), shown(trace), timesText(check, trace)],
      };
    },
  };
}

export const FLOAT_RUNS: Part = {
  headings: ["model", "check --tolerance", "trace", "ratio"],
  rows: [
    row("Garnet, 20 states", () => garnet({ states: 20 })),
    row("Garnet, 150 states", (quick) => garnet({ states: quick ? 60 : 150 })),
    row("Garnet in doubles, 60 states", (quick) => doubles(quick ? 30 : 60)),
    row("folded ladder, 12 levels", (quick) => foldedLadder({ levels: quick ? 9 : 12 })),
  ],
};
