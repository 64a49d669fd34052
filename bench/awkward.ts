/** Shapes of model on which a careless design costs far more than the job. */
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { save } from "./models.js";
import type { Part } from "./part.js";
import { exactMdp, shown, timesText } from "./process.js";

type Outcome = readonly [next: number, probability: number];
type Row = readonly [state: number, action: number, cost: number, outcomes: readonly Outcome[]];

/** It is seeded again for each row, so that a row has the same model when it runs alone. */
let generator = xoroshiro128plus(1);
const random = (): number => uniformFloat64(generator);
const below = (count: number): number => Math.floor(count * random());
const times = <T>(count: number, make: (k: number) => T): T[] =>
  Array.from({ length: count }, (_, k) => make(k));
const json = (name: string, value: unknown): string => save(`${name}.json`, JSON.stringify(value));

/** Three different successors, with probabilities that are full doubles. */
function scatter(state: number, count: number): Outcome[] {
  const near = random() / 2;
  const far = random() / 3;
  const third = Math.floor(count / 3);
  return [near, far, 1 - near - far].map((p, k) => [(state + k * third + below(third)) % count, p]);
}

function native(
  name: string,
  discount: number,
  rows: readonly Row[],
  prefix: string = "s",
): string {
  const choices = rows.map(([state, action, cost, outcomes]) => {
    const next = outcomes.map(([j, p]) => `"${prefix}${j}":${p}`).join();
    return `{"state":"${prefix}${state}","action":${action},"cost":${cost},"next":{${next}}}`;
  });
  const states = JSON.stringify(times(rows[rows.length - 1][0] + 1, (i) => prefix + i));
  return save(
    `${name}.json`,
    `{"discount":${discount},"states":${states},"choices":[${choices.join()}]}`,
  );
}

/** Action u of state i costs gap(i, u) more than the claimed values call for, and a gap of 0 repeats action 0. */
function withAnswer(
  name: string,
  states: number,
  actions: number,
  gap: (i: number, u: number) => number,
  prefix?: string,
): string[] {
  const values = times(states, random);
  const rows = values.flatMap((value, i) => {
    const first = scatter(i, states);
    return times(actions, (u): Row => {
      const outcomes = gap(i, u) === 0 ? first : scatter(i, states);
      const later = outcomes.reduce((total, [j, p]) => total + p * values[j], 0);
      return [i, u, value - 0.9 * later + gap(i, u), outcomes];
    });
  });
  return [
    "verify",
    native(name, 0.9, rows, prefix),
    json(`${name}-claim`, { values, policy: values.map(() => 0) }),
  ];
}

function softPolicy(name: string, size: number): string[] {
  const rows = times(size, (u): Row => [0, u, u / 10, [[0, 1]]]);
  const policy = [times(size, (u) => 0.1 / size + (u === 0 ? 0.9 : 0))];
  return ["verify", native(name, 0.95, rows), json(`${name}-claim`, { policy })];
}

function hub(name: string, size: number): string[] {
  const rings = times(2 * size, (k): Row => {
    const i = k >> 1;
    const p = 1 + below(999);
    const ahead = (by: number): number => i - (i % 5) + ((i + by) % 5);
    return [
      i,
      k % 2,
      below(10),
      [
        [ahead(1), p / 1000],
        [ahead(2 + below(4)), (1000 - p) / 1000],
      ],
    ];
  });
  return ["solve", native(name, 0.95, [...rings, [size, 0, 0, times(size, (j) => [j, 1 / size])]])];
}

function chain(name: string, size: number): string[] {
  const rows = times(size, (i): Row => [
    i,
    0,
    i + 1 < size ? 1 : 0,
    [[Math.min(i + 1, size - 1), 1]],
  ]);
  return ["solve", native(name, 0.99, rows)];
}

/** One passage of `size` cells, in shuffled order, with a claim of one sweep. */
function passage(name: string, size: number): string[] {
  const cells = times(size, (i) => [random(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
  const rows = cells.flatMap((i, k) =>
    times(4, (u): Row => [
      i,
      u,
      k === 0 ? 0 : 1,
      [[k === 0 ? i : (cells[k + [0, 1, 0, -1][(u + i) % 4]] ?? i), 1]],
    ]),
  );
  const claim = {
    values: times(size, (i) => (i === cells[0] ? 0 : 1)),
    policy: times(size, () => 0),
  };
  return [
    "verify",
    native(
      name,
      0.9999,
      rows.sort(([a], [b]) => a - b),
      "",
    ),
    json(`${name}-claim`, claim),
  ];
}

function gymnasium(name: string, size: number): string[] {
  const keyed = (items: unknown[]): object => ({ ...items });
  const P = keyed(
    times(size, (i) => keyed(times(4, () => scatter(i, size).map(([j, p]) => [p, j, -1, false])))),
  );
  return [
    "verify",
    json(name, { P, discount: 0.9 }),
    json(
      `${name}-claim`,
      times(size, () => -10),
    ),
  ];
}

function cassandra(name: string, size: number): string[] {
  const lines = times(4 * size, (k) =>
    scatter(k >> 2, size)
      .map(([j, p]) => `T: ${k % 4} : ${k >> 2} : ${j} ${p}\n`)
      .join(""),
  );
  const head = `discount: 0.9\nvalues: cost\nstates: ${size}\nactions: 4\nR: * : * : * 1\n`;
  return [
    "verify",
    save(`${name}.mdp`, head + lines.join("")),
    json(
      `${name}-claim`,
      times(size, () => 10),
    ),
  ];
}

/** Relative values are drawn first, and the costs are made to fit them with a gain of 2. */
function average(name: string, size: number): string[] {
  const values = times(size, random);
  const rows = times(4 * size, (k): Row => {
    const outcomes = scatter(k >> 2, size);
    const later = outcomes.reduce((total, [j, p]) => total + p * values[j], 0);
    return [k >> 2, k % 4, 2 + values[k >> 2] - later + (k % 4), outcomes];
  });
  const claim = { gain: 2, values, policy: values.map(() => 0) };
  return ["verify", native(name, 1, rows), json(`${name}-claim`, claim), "--average"];
}

/** Each waiting customer costs 1 a step, and quicker service costs more. */
function queue(name: string, size: number): string[] {
  const rows = times(2 * size, (k): Row => {
    const i = k >> 1;
    const quick = k % 2;
    const up = i + 1 < size ? 3 : 0;
    const down = i > 0 ? 2 + 3 * quick : 0;
    const tenths: Outcome[] = [
      [i - 1, down],
      [i, 10 - up - down],
      [i + 1, up],
    ];
    const outcomes = tenths.flatMap(([j, p]): Outcome[] => (p > 0 ? [[j, p / 10]] : []));
    return [i, quick, i + 8 * quick, outcomes];
  });
  return ["solve", native(name, 1, rows), "--average"];
}

function longHorizon(name: string, size: number): string[] {
  const rows = times(8, (k): Row => {
    const p = 1 + below(9);
    return [
      k >> 1,
      k % 2,
      below(10),
      [
        [k >> 1, p / 10],
        [((k >> 1) + 1) % 4, (10 - p) / 10],
      ],
    ];
  });
  return ["solve", native(name, 0.95, rows), "--horizon", String(size)];
}

/** A line in which each state may wait, or step to either side, with its chance of reaching the far end. */
function smallLoops(name: string, size: number): string[] {
  const rows = times(size, (i): Row[] => {
    const wait: Row = [i, 0, 0, [[i, 1]]];
    const sides = [i - 1, i + 1].map((j): Outcome => [j, 0.5]);
    return i > 0 && i < size - 1 ? [wait, [i, 1, 0, sides]] : [wait];
  });
  const claim = json(
    `${name}-claim`,
    times(size, (i) => i / (size - 1)),
  );
  return ["verify", native(name, 1, rows.flat()), claim, "--reach", `s${size - 1}`, "--maximize"];
}

const SHAPES: readonly (readonly [
  what: string,
  size: number,
  status: number,
  write: (name: string, size: number) => string[],
])[] = [
  [
    "600 states with N actions, passing",
    900,
    0,
    (name, size) => withAnswer(name, 600, size, (_, u) => u),
  ],
  [
    "1,000 numbered states with N actions, passing",
    700,
    0,
    (name, size) => withAnswer(name, 1000, size, (_, u) => u, ""),
  ],
  [
    "N states and one tie, failing at a tolerance of 0",
    50_000,
    1,
    (name, size) => [...withAnswer(name, size, 2, (i, u) => i * u), "--tolerance", "0"],
  ],
  ["a randomised policy on N actions, failing", 8000, 1, softPolicy],
  ["a hub before N states in rings, solved", 30_000, 0, hub],
  ["a chain of N states, solved", 15_000, 0, chain],
  ["a passage of N cells at 0.9999, failing", 100_000, 1, passage],
  ["a Gymnasium table of N states, passing", 250_000, 0, gymnasium],
  ["a Cassandra file of N states, passing", 250_000, 0, cassandra],
  ["N states under the average, passing", 100_000, 0, average],
  ["a queue of N under the average, solved", 3000, 0, queue],
  ["4 states and a horizon of N, solved", 5000, 0, longHorizon],
  ["N small loops under --reach --maximize, passing", 30_000, 0, smallLoops],
];

export const AWKWARD: Part = {
  headings: ["shape", "N", "exact-mdp", "at a tenth of N", "ratio"],
  rows: SHAPES.map(([name, fullSize, status, write]) => ({
    name,
    prepare(quick) {
      generator = xoroshiro128plus(1);
      const size = quick ? fullSize / 10 : fullSize;
      return {
        command: exactMdp(...write("whole", size)),
        status,
        yardsticks: [{ command: exactMdp(...write("tenth", size / 10)), status }],
        cells: (whole, tenth) => [
          size.toLocaleString("en-US"),
          shown(whole),
          shown(tenth),
          timesText(whole, tenth),
        ],
      };
    },
  })),
};
