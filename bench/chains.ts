/** What an occupancy costs, beside the values of a model of the same size. */
import { join } from "node:path";
import { garnet } from "exact-mdp";
import { save } from "./models.js";
import type { Part, Row, Trial } from "./part.js";
import { exactMdp, folder, pythonWith, runOnce, shown, timesText } from "./process.js";

const WRITER = join(import.meta.dirname, "occupancies.py");

function beside(command: readonly string[], yardstick: readonly string[]): Trial {
  return {
    command,
    yardsticks: [{ command: yardstick }],
    cells: (ours, theirs) => [shown(ours), shown(theirs), timesText(ours, theirs)],
  };
}

function stationary(quick: boolean): Trial {
  const states = quick ? 400 : 1000;
  const mdp = garnet({ states, actions: 1, seed: 1 });
  const { choices } = mdp.toJSON();
  const bare = choices.map(({ state, action, next }) => ({ state, action, next }));
  const chain = save("chain.json", JSON.stringify({ states, choices: bare }));
  return beside(
    exactMdp("solve", chain, "--average", "--occupancy", "--json"),
    exactMdp("solve", save("paying.json", JSON.stringify(mdp)), "--json"),
  );
}

function verifying(name: string, states: number, actions: number, ...flags: string[]): Row {
  return {
    name: `verify ${name}, ${states.toLocaleString("en-US")} states`,
    prepare(quick) {
      const python = pythonWith("scipy");
      if (!python) return undefined;
      runOnce([python, WRITER, folder, String(quick ? states / 4 : states), String(actions)]);
      const verify = exactMdp("verify", "model.npz", "--json");
      return beside([...verify, ...flags], [...verify, "--values", "values.npy"]);
    },
  };
}

export const CHAINS: Part = {
  headings: ["occupancy", "exact-mdp", "discounted values", "ratio"],
  rows: [
    { name: "solve for the stationary distribution, 1,000 states", prepare: stationary },
    verifying("a table of visits", 250_000, 4, "--occupancy", "visits.npy"),
    verifying("a stationary distribution", 100_000, 1, "--average", "--occupancy", "shares.npy"),
  ],
};
