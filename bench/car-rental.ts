/** Jack's car rental (Sutton and Barto, Example 4.2), whose rows are dense and whose exact values are huge. */
import { createMdp } from "exact-mdp";
import { save } from "./models.js";
import type { Part } from "./part.js";
import { FLINT, isAvailable } from "./peers.js";
import { exactMdp, printedBy, runOnce, shown, timesText } from "./process.js";

const DISCOUNT = 0.9;
const MOST_MOVED = 5;
const PRICE = 10;
const COST_TO_MOVE = 2;

/** A Poisson distribution on 0 to `cap`, where `cap` stands for every count from there up. */
function cappedPoisson(mean: number, cap: number): number[] {
  const chances: number[] = [];
  let rest = 1;
  for (let count = 0, chance = Math.exp(-mean); count < cap; chance *= mean / ++count) {
    chances.push(chance);
    rest -= chance;
  }
  return [...chances, Math.max(rest, 0)];
}

/** For each stock in the morning at one place: the expected rentals, and the chance of each stock at night. */
function place(
  room: number,
  asked: number,
  returned: number,
): { rentals: number; night: number[] }[] {
  return Array.from({ length: room + 1 }, (_, stock) => {
    const night = new Array<number>(room + 1).fill(0);
    let rentals = 0;
    cappedPoisson(asked, stock).forEach((p, out) => {
      rentals += p * out;
      const left = stock - out;
      cappedPoisson(returned, room - left).forEach((q, back) => (night[left + back] += p * q));
    });
    return { rentals, night };
  });
}

interface Choice {
  readonly state: string;
  readonly action: number;
  readonly reward: number;
  readonly next: Record<string, number>;
}

function choicesOf(room: number): Choice[] {
  const first = place(room, 3, 3);
  const second = place(room, 4, 2);
  const choices: Choice[] = [];
  for (let a = 0; a <= room; a++) {
    for (let b = 0; b <= room; b++) {
      for (let moved = -Math.min(b, MOST_MOVED); moved <= Math.min(a, MOST_MOVED); moved++) {
        const here = first[Math.min(a - moved, room)];
        const there = second[Math.min(b + moved, room)];
        const next = here.night.flatMap((p, i) => there.night.map((q, j) => [`${i},${j}`, p * q]));
        choices.push({
          state: `${a},${b}`,
          action: moved + 0,
          reward: PRICE * (here.rentals + there.rentals) - COST_TO_MOVE * Math.abs(moved),
          next: Object.fromEntries(next),
        });
      }
    }
  }
  return choices;
}

export const CAR_RENTAL: Part = {
  headings: ["work", "exact-mdp", "FLINT, one linear system", "our time ÷ FLINT's"],
  rows: [
    {
      name: "solve, car rental",
      prepare(quick) {
        if (!isAvailable(FLINT)) return undefined;
        const choices = choicesOf(quick ? 12 : 20);
        const states = [...new Set(choices.map(({ state }) => state))];
        const file = save("model.json", JSON.stringify({ discount: DISCOUNT, states, choices }));
        let solution: { values: string[]; policy: number[] };
        return {
          command: exactMdp("solve", file),
          yardsticks() {
            solution = JSON.parse(printedBy(runOnce(exactMdp("solve", file, "--json"))));
            const { policy } = solution;
            const taken = choices.filter(
              (each) => each.action === policy[states.indexOf(each.state)],
            );
            const chain = createMdp({ discount: DISCOUNT, states, choices: taken });
            return [{ command: FLINT.command(chain, file) }];
          },
          cells(ours, flint) {
            if (!FLINT.agrees(solution.values, printedBy(flint)))
              throw new Error("FLINT has another answer for the car rental");
            return [shown(ours), shown(flint), timesText(ours, flint)];
          },
        };
      },
    },
  ],
};
