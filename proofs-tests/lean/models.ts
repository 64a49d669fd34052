// Gymnasium's two best-known tasks, built from their rules.
import { createMdp } from "exact-mdp";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const clamp = (x, most) => Math.max(0, Math.min(most, x));

/** A move goes ahead or to either side, each with probability 1/3. A hole or the goal ends the walk. */
export function frozenLake() {
  const ends = (cell) => [19, 29, 35, 41, 42, 46, 49, 52, 54, 59, 63].includes(cell);
  const move = (cell, heading) =>
    8 * clamp((cell >> 3) + [0, 1, 0, -1][heading], 7) +
    clamp((cell % 8) + [-1, 0, 1, 0][heading], 7);
  const slips = (cell, heading) =>
    [3, 0, 1]
      .map((turn) => move(cell, (heading + turn) % 4))
      .map((next) => ["1/3", next, Number(next === 63), ends(next)]);
  const P = times(64, (cell) =>
    times(4, (heading) => (ends(cell) ? [[1, cell, 0, true]] : slips(cell, heading))),
  );
  return createMdp({ P }, { discount: "0.99" });
}

/** A state is the taxi's cell of 25, the passenger's stand (4 is in the taxi), and the destination. */
export function taxi() {
  const stands = [0, 4, 20, 23];
  const wallToTheEast = (cell) => cell % 5 === 4 || [1, 6, 15, 17, 20, 22].includes(cell);
  const P = times(500, (state) => {
    const [cell, passenger, goal] = [Math.floor(state / 20), (state >> 2) % 5, state % 4];
    const to = (where, who, reward, done = false) => [
      [1, 20 * where + 4 * who + goal, reward, done],
    ];
    const stand = stands.indexOf(cell);
    const moves = [
      cell < 20 ? cell + 5 : cell,
      cell >= 5 ? cell - 5 : cell,
      wallToTheEast(cell) ? cell : cell + 1,
      cell === 0 || wallToTheEast(cell - 1) ? cell : cell - 1,
    ];
    const illegal = to(cell, passenger, -10);
    const pickUp = stand === passenger ? to(cell, 4, -1) : illegal;
    const arrives = stand === goal;
    const dropOff =
      passenger === 4 && stand >= 0 ? to(cell, stand, arrives ? 20 : -1, arrives) : illegal;
    return [...moves.map((next) => to(next, passenger, -1)), pickUp, dropOff];
  });
  return createMdp({ P }, { discount: "0.99" });
}

/** Labels that would end a comment or a string, and then prove anything. */
export const HOSTILE_LABELS = [
  "-/ axiom bad : False /-",
  'a"\naxiom bad : False\n--',
  "\r#exit\t/- \\",
  "\u2028\u202e\ud800 ⟩]",
];

/** A model of rewards with those labels, an action that one state lacks, and a terminal state. */
export const hostileMdp = () =>
  createMdp({
    discount: "1/2",
    states: HOSTILE_LABELS,
    choices: HOSTILE_LABELS.slice(0, 3).flatMap((state, i) =>
      HOSTILE_LABELS.slice(i).map((action, k) => {
        return { state, action, reward: k - i, next: new Map([[action, 1]]) };
      }),
    ),
  });
