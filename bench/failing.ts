/** What a wrong answer costs to judge, beside the right answer on the same model. */
import { readModel } from "exact-mdp/node";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { bellmanSweep, floatAnswer } from "./float-solver.js";
import { save } from "./models.js";
import type { Part, Row } from "./part.js";
import { exactMdp, printedBy, shown, timesText } from "./process.js";

type Arrays = Parameters<typeof floatAnswer>[0];
type Answer = ReturnType<typeof floatAnswer>;

/** A slippery grid as CSV. The last cell is a goal, and a step elsewhere costs from 1 to `mostCost`. */
function gridFile(side: number, mostCost: number): string {
  const generator = xoroshiro128plus(1);
  const goal = side * side - 1;
  const within = (k: number): number => Math.min(Math.max(k, 0), side - 1);
  const move = (cell: number, way: number): number =>
    within(Math.floor(cell / side) + [0, 1, 0, -1][way % 4]) * side +
    within((cell % side) + [-1, 0, 1, 0][way % 4]);
  const lines = ["state,action,next,probability,cost"];
  for (let cell = 0; cell <= goal; cell++) {
    for (let action = 0; action < 4; action++) {
      const cost = cell === goal ? 0 : uniformInt(generator, 1, mostCost);
      [0.1, 0.8, 0.1].forEach((probability, turn) => {
        const next = cell === goal ? goal : move(cell, action + 3 + turn);
        lines.push([cell, action, next, probability, cost].join());
      });
    }
  }
  return save("failing-grid.csv", `${lines.join("\n")}\n`);
}

/** So many sweeps of value iteration from `start`. The type of `start` sets the precision. */
function swept(model: Arrays, start: Float32Array | Float64Array, sweeps: number): Answer {
  const values = Float64Array.from(start);
  const policy = new Int32Array(values.length);
  const next = values.slice();
  for (let done = 0; done < sweeps; done++) {
    bellmanSweep(model, values, next, policy);
    start.set(next);
    values.set(start);
  }
  return { values, policy };
}

/** A way to be wrong, and the cause that must be found for it. */
interface Fault {
  readonly name: string;
  readonly mostCost: number;
  readonly discount: number;
  readonly cause?: string;
  claim(model: Arrays, right: Answer): Partial<Answer>;
}

const stoppedEarly = (model: Arrays, { values }: Answer): Answer =>
  swept(model, new Float64Array(values.length), 60);

const FAULTS: readonly Fault[] = [
  {
    name: "float32",
    mostCost: 99,
    discount: 0.99,
    cause: "precision",
    // A run from zero ends the same way, and takes three times as long to prepare.
    claim: (model, { values }) => ({
      values: swept(
        model,
        Float32Array.from(values, (x) => 0.999 * x),
        800,
      ).values,
    }),
  },
  {
    name: "equal costs, 60 sweeps and a policy",
    mostCost: 1,
    discount: 0.99,
    cause: "stopped-early",
    claim: stoppedEarly,
  },
  {
    name: "noise",
    mostCost: 99,
    discount: 0.99,
    claim: (_, { values }) => ({ values: values.map((x, i) => x + Math.sin(i * i) / 1000) }),
  },
  { name: "discount 1, 60 sweeps and a policy", mostCost: 99, discount: 1, claim: stoppedEarly },
];

function rowOf({ name, mostCost, discount, cause, claim }: Fault): Row {
  const side = discount < 1 ? 300 : 100;
  return {
    name: `grid ${side}×${side}, ${name}`,
    prepare(quick) {
      const file = gridFile(quick ? (side / 3) | 0 : side, mostCost);
      const model = readModel(file, { discount }).toSparseArrays();
      const right = floatAnswer(model, 1e-10);
      const wrong = claim(model, right);
      const command = (
        label: string,
        { values = right.values, policy }: Partial<Answer>,
      ): string[] => {
        const text = JSON.stringify({ values: [...values], policy: policy && [...policy] });
        return exactMdp(
          "verify",
          file,
          save(`${label}.json`, text),
          "--discount",
          String(discount),
          "--json",
        );
      };
      return {
        command: command("wrong", wrong),
        status: 1,
        yardsticks: [{ command: command("right", { policy: wrong.policy && right.policy }) }],
        cells(ours, theirs) {
          if (cause && !printedBy(ours).includes(`"code": "${cause}"`))
            throw new Error(`the cause ${cause} was not found`);
          return [shown(ours), shown(theirs), timesText(ours, theirs)];
        },
      };
    },
  };
}

export const FAILING: Part = {
  headings: ["verify", "a wrong answer", "the right answer", "wrong ÷ right"],
  rows: FAULTS.map(rowOf),
};
