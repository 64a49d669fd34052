// A model as people hold it: a matrix, an edge list, a wide table or nested objects.
import { createMdp, InputError, parseModel, toFraction as F } from "exact-mdp";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readCsv } from "../../src/formats/csv/model.js";
import { runs } from "../support/seed.js";
import { npy } from "../support/writers.js";

const NAMES = [
  (i) => i,
  (i) => i + 1,
  (i) => ["sunny", "rainy", "cloudy", "fog", "hail"][i],
  // Letters that also head the columns of a long table, and are also the keys of arrays.
  (i) => ["S", "R", "P", "A", "C"][i],
  (i) => `(${i}, 1)`,
];

/** P[state][action][next] in twentieths, with R of the same shape, and names for the states. */
const tables = (actionCounts, namings = NAMES) =>
  fc.tuple(fc.integer({ min: 2, max: 5 }), actionCounts).chain(([n, m]) => {
    const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
    const row = list(fc.nat(n - 1), 4).map((draws) =>
      Array.from({ length: n }, (_, j) =>
        draws.reduce((p, draw, k) => p + (draw === j ? [2, 3, 5, 10][k] : 0), 0),
      ),
    );
    return fc.record({
      P: list(list(row, m), n),
      R: list(list(list(fc.integer({ min: -9, max: 99 }), n), m), n),
      states: fc
        .constantFrom(...namings)
        .map((name) => Array.from({ length: n }, (_, i) => name(i))),
      actions: fc
        .constantFrom([0, 1, 2], ["rest", "work", "play"])
        .map((all) => (m === 1 ? [0] : all.slice(0, m))),
    });
  });
const chains = (namings) => tables(fc.constant(1), namings);
const mdps = (namings) => tables(fc.integer({ min: 2, max: 3 }), namings);

const pairsOf = ({ states, actions }) => states.flatMap((_, i) => actions.map((_, u) => [i, u]));
const outcomesOf = (t) =>
  pairsOf(t).flatMap(([i, u]) => t.P[i][u].flatMap((p, j) => (p > 0 ? [[i, u, j]] : [])));
const keyed = (names, item) => Object.fromEntries(names.map((name, k) => [name, item(k)]));

/** The choices by name, so that the order of the states does not matter. */
const contents = (mdp) =>
  new Map(mdp.toJSON().choices.map((choice) => [`${choice.state} ${choice.action}`, choice]));

function expected(t, pay = () => 0) {
  const choices = pairsOf(t).map(([i, u]) => ({
    state: t.states[i],
    action: t.actions[u],
    reward: t.P[i][u].reduce((sum, p, j) => sum.add(F(p * pay(i, u, j)).div(20)), F(0)),
    next: keyed(t.states, (j) => `${t.P[i][u][j]}/20`),
  }));
  return createMdp({ discount: 1, choices });
}

const habits = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t"),
  quotes: fc.boolean(),
  title: fc.boolean(),
  number: fc.constantFrom("decimal", "percent", "fraction", "count"),
  blanks: fc.boolean(),
  reversed: fc.boolean(),
});

function sheet(rows, { delimiter = ",", quotes = false, title = false } = {}) {
  const cell = (x) => {
    if (typeof x === "object") return delimiter === ";" ? x.text.replace(".", ",") : x.text;
    return quotes || String(x).includes(delimiter) ? `"${x}"` : x;
  };
  const above = title ? [["Transitions by month", ...rows[0].slice(1).map(() => "")], []] : [];
  return `${[...above, ...rows].map((row) => row.map(cell).join(delimiter)).join("\n")}\n`;
}

function probability(p, { number, blanks }) {
  const texts = {
    decimal: `${p / 20}`,
    percent: `${5 * p}%`,
    fraction: `${p}/20`,
    count: `${7 * p}`,
  };
  return { text: p === 0 && blanks ? "" : texts[number] };
}
const inOrder = (cells, { reversed }) => (reversed ? cells.toReversed() : cells);
const rowOf = (t, i, u, how) => t.P[i][u].map((p) => probability(p, how));
const labelled = (corner) => (t, how) => [
  [corner, ...inOrder(t.states, how)],
  ...t.states.map((state, i) => [state, ...inOrder(rowOf(t, i, 0, how), how)]),
];
const wide = (t, how) => [
  ["state", "action", ...inOrder(t.states, how)],
  ...inOrder(pairsOf(t), how).map(([i, u]) => [
    t.states[i],
    t.actions[u],
    ...inOrder(rowOf(t, i, u, how), how),
  ]),
];
const long = (t, how) =>
  inOrder(outcomesOf(t), how).map(([i, u, j]) => [
    t.states[i],
    t.actions[u],
    t.states[j],
    probability(t.P[i][u][j], how),
  ]);
const withIndex = (write) => (t, how) =>
  write(t, how).map((row, k) => [k === 0 ? "" : k - 1, ...row]);
const [NUMBERED, , ...NAMED] = NAMES;

const LAYOUTS = [
  ["a bare matrix", chains([NUMBERED]), (t, how) => t.states.map((_, i) => rowOf(t, i, 0, how))],
  ["a matrix with an empty corner", chains(), labelled("")],
  ["a matrix with a word in the corner", chains(), labelled("From / To")],
  ["a matrix with an index", chains(), withIndex(labelled("state"))],
  [
    "a matrix with names on top",
    chains(NAMED),
    (t, how) => [t.states, ...t.states.map((_, i) => rowOf(t, i, 0, how))],
  ],
  [
    "a matrix with names at the side",
    chains(NAMED),
    (t, how) => t.states.map((state, i) => [state, ...rowOf(t, i, 0, how)]),
  ],
  [
    "an edge list",
    chains(),
    (t, how) => [["source", "target", "weight"], ...long(t, how).map((row) => row.toSpliced(1, 1))],
  ],
  ["a wide table", mdps(), wide],
  ["a wide table with an index", mdps(), withIndex(wide)],
  ["a long table with no header", mdps(), long, "state,action,next,probability"],
  [
    "a long table with an unknown header",
    mdps(),
    withIndex((t, how) => [["von", "wie", "nach", "wkt"], ...long(t, how)]),
    "-,state,action,next,probability",
  ],
  [
    "a wide table with no header",
    mdps([NUMBERED]),
    (t, how) => wide(t, { ...how, reversed: false }).slice(1),
    "state,action",
  ],
];

const READ = { reach: [], objective: "maximize", format: "csv" };

test.each(LAYOUTS)(
  "a random model written as %s reads back the same",
  (_, models, write, columns = undefined) => {
    fc.assert(
      fc.property(models, habits, (t, how) => {
        const options = { ...READ, columns, normalize: how.number === "count" };
        expect(contents(parseModel(sheet(write(t, how), how), options))).toEqual(
          contents(expected(t)),
        );
      }),
      { numRuns: runs(25) },
    );
  },
);

test("a random model written as nested objects reads back the same, bare or under a key", () => {
  fc.assert(
    fc.property(fc.oneof(chains(), mdps()), (t) => {
      const row = (i, u) => keyed(t.states, (j) => t.P[i][u][j] / 20 || undefined);
      const P = keyed(t.states, (i) =>
        t.actions.length === 1 ? row(i, 0) : keyed(t.actions, (u) => row(i, u)),
      );
      const rewards = keyed(t.states, (i) => t.R[i][0][0]);
      const paid = contents(expected(t, (i) => t.R[i][0][0]));
      expect(
        contents(parseModel(JSON.stringify(P), { discount: 1, payoffs: { rewards } })),
      ).toEqual(paid);
      expect(contents(createMdp({ discount: 1, P, rewards }, { strict: true }))).toEqual(paid);
    }),
    { numRuns: runs(40) },
  );
});

describe("payoffs in a second file", () => {
  const number = (x) => ({ text: String(x) });
  const byState = (t) => (i) => t.R[i][0][0];
  const byPair = (t) => (i, u) => t.R[i][u][0];
  const byOutcome = (t) => (i, u, j) => t.R[i][u][j];
  const series = (header) => (t) => [
    ...header,
    ...t.states.map((state, i) => [state, number(t.R[i][0][0])]),
  ];
  test.each([
    ["state,reward", mdps(), byState, series([["state", "reward"]])],
    ["a pandas series", chains(), byState, series([["", 0]])],
    ["names and numbers", mdps(NAMED), byState, series([])],
    ["one column", mdps(), byState, (t) => [["reward"], ...t.R.map(([[r]]) => [number(r)])]],
    ["one row", chains(NAMED), byState, (t) => [t.states, t.R.map(([[r]]) => number(r))]],
    [
      "state,action,reward",
      mdps(),
      byPair,
      (t) => [
        ["action", "state", "reward"],
        ...pairsOf(t).map(([i, u]) => [t.actions[u], t.states[i], number(t.R[i][u][0])]),
      ],
    ],
    [
      "states by actions",
      mdps(),
      byPair,
      (t) => [
        ["", ...t.actions],
        ...t.states.map((state, i) => [state, ...t.R[i].map(([r]) => number(r))]),
      ],
    ],
    [
      "states by states",
      chains(),
      byOutcome,
      (t) => [["", ...t.states], ...t.states.map((state, i) => [state, ...t.R[i][0].map(number)])],
    ],
    [
      "a long table",
      mdps(),
      byOutcome,
      (t) => [
        ["s", "a", "sp", "r"],
        ...outcomesOf(t).map(([i, u, j]) => [
          t.states[i],
          t.actions[u],
          t.states[j],
          number(t.R[i][u][j]),
        ]),
      ],
    ],
    [
      "a wide table",
      mdps(),
      byOutcome,
      (t) => [
        ["state", "action", ...t.states],
        ...pairsOf(t).map(([i, u]) => [t.states[i], t.actions[u], ...t.R[i][u].map(number)]),
      ],
    ],
  ])("as %s give the same model", (_, models, pay, write) => {
    fc.assert(
      fc.property(models, habits, (t, how) => {
        const plain = { number: "decimal" };
        const text = sheet((t.actions.length === 1 ? labelled("state") : wide)(t, plain));
        const options = { discount: 1, objective: "maximize", payoffs: sheet(write(t), how) };
        expect(contents(parseModel(text, options))).toEqual(contents(expected(t, pay(t))));
      }),
      { numRuns: runs(12) },
    );
  });

  const WIDE = "state,action,a,b,end\na,go,0,1,0\nb,go,0,0,1\nb,back,1,0,0\n";
  const pay = (payoffs, options = {}) => parseModel(WIDE, { discount: 0.5, payoffs, ...options });
  const paid = (mdp) => mdp.toJSON().choices.map(({ cost, reward }) => cost ?? reward);

  test("say whether they are costs, or the caller must", () => {
    expect(pay("state,cost\na,1\nb,2").objective).toBe("minimize");
    expect(() => pay("state,payoff\na,1\nb,2")).toThrow(/costs or rewards/);
    expect(paid(pay(npy([4, 5, 0]), { objective: "minimize" }))).toEqual(["4", "5", "5"]);
  });

  test("for a state without choices are paid only as the caller says", () => {
    const payoffs = { rewards: { a: 1, b: 2, end: 10 } };
    expect(() => pay(payoffs)).toThrow(/state "end": the state is terminal, and has a payoff/);
    expect(paid(pay(payoffs, { terminals: "zero" }))).toEqual(["1", "2", "2"]);
    expect(paid(pay(payoffs, { terminals: "pay" }))).toEqual(["1", "2", "2", "10"]);
  });

  test.each([
    [/Took 2 missing payoffs as 0, the first for state "b", action "go"/, "state,reward\na,1"],
    [
      /does not have, the first for state "a", action "back"/,
      "state,action,reward\na,go,1\na,back,1\nb,go,1\nb,back,1",
    ],
    [/there is no state "c"/, "state,reward\na,1\nc,2"],
    [/row 2: a name is empty/, "a,go,1\nb\nb,back,1\nb,go,1"],
    [/row 3: "a" is given twice/, "state,reward\na,1\na,2"],
    [/found 2 entries, and the model has 3 states/, { costs: [1, 2] }],
  ])("are not guessed at under strict: %s", (message, payoffs) => {
    expect(() => pay(payoffs, { strict: true })).toThrow(message);
  });

  test("never replace a model's own", () => {
    expect(() => createMdp({ discount: 0, P: [[1]], R: [1] }, { payoffs: [2] })).toThrow(
      /payoffs of its own/,
    );
    expect(paid(createMdp([[1]], { discount: 0, payoffs: [2] }))).toEqual(["2"]);
  });
});

describe("a matrix", () => {
  const read = (text, options = {}) => parseModel(text, { reach: [], ...options });
  const rows = (mdp) => mdp.toJSON().choices.map(({ next }) => Object.values(next).join(" "));

  test.each([
    ["R's write.csv, with no names", '"","V1","V2"\n"1",0.25,0.75\n"2",0.5,0.5\n'],
    ["R's write.table", '"a" "b"\n"a" 0.25 0.75\n"b" 0.5 0.5\n'],
    ["R's names for numbers", ",X1,X2\n1,0.25,0.75\n2,0.5,0.5\n"],
    ["pandas with no index", "0,1\n0.25,0.75\n0.5,0.5\n"],
    ["pandas, saved twice", ",Unnamed: 0,a,b\n0,a,0.25,0.75\n1,b,0.5,0.5\n"],
    ["pandas, with named axes", "to,a,b\nfrom,,\na,0.25,0.75\nb,0.5,0.5\n"],
    ["a printed data frame", "      a     b\na  0.25  0.75\nb  0.50  0.50\n"],
    ["numpy.savetxt", "# P\n2.500000000000000000e-01 7.500000000000000000e-01\n5.0e-01 5.0e-01\n"],
    [
      "a sheet with margins",
      "Weather,,,\nYear,2024,,\n,,,\n,,a,b\n,a,25%,75%\n,b,50%,50%\nSource: us,,,\n",
    ],
    ["totals", ",a,b,Total\na,0.25,0.75,1\nb,0.5,0.5,1\nTotal,0.75,1.25,2\n"],
    ["the names last, after a remark", "a,b,remark,state\n0.25,0.75,fine,a\n0.5,0.5,so-so,b\n"],
    ["a hand that lines columns up", "0.25,  0.75\n0.5,   0.5\n"],
    ["two rows of headings", ",To,To\n,a,b\n,%,%\na,25%,75%\nb,50%,50%\n"],
    ["a list of lists", "[[0.25, 0.75], [0.5, 0.5]]"],
    [
      "one NumPy array",
      npy([
        [0.25, 0.75],
        [0.5, 0.5],
      ]),
    ],
  ])("is read as saved by %s", (_, text) => {
    expect(rows(read(text))).toEqual(["1/4 3/4", "1/2 1/2"]);
  });

  test("keeps the order of its rows, and a column with no row is terminal", () => {
    expect(read(",2,10,1\n10,0,1,0\n1,0,1,0\n2,0,0,1\n").states).toEqual([10, 1, 2]);
    expect(read(",A,D,B\nA,0.5,0.5,0\nB,0,0.5,0.5\n").states).toEqual(["A", "D", "B"]);
    expect(read(",To a,To b\nFrom a,0,1\nFrom b,0,1\n").states).toEqual(["a", "b"]);
    expect(read("0,1\n1,0\n", { indexBase: 1 }).states).toEqual([1, 2]);
  });

  test.each([
    [
      /may be transposed.*`layout: "state-first"`/,
      "0,1,0\n0,0,1\n1,0,0\n",
      { layout: "state-first" },
    ],
    [
      /first column for an index.*`columns: "state"`/,
      "1,0.25,0.75\n2,0.5,0.5\n",
      { columns: "state" },
    ],
    [
      /column 2 for the action.*`columns: "state,action"`/,
      "state,season,a\na,winter,1\n",
      { columns: "state,action" },
    ],
    [/Ignored the last row, "All"/, ",a,b\na,0,1\nb,0,1\nAll,0,2\n"],
    [/"very.low" to "very low"/, ",very.low,b\nvery low,0,1\nb,0,1\n"],
    [/No heading names its row/, ",x,y\na,0,1\nb,0,1\n"],
    [
      /columns "end" have no rows, and the rows "start" have no columns/,
      ",b,end\nstart,1,0\nb,0,1\n",
    ],
    [/first row and the first column/, "0,1,2\n1,0.25,0.75\n2,0.5,0.5\n"],
  ])("is read with a note that strict refuses: %s", (message, text, settlement = undefined) => {
    expect(read(text).notes).not.toEqual([]);
    expect(() => read(text, { strict: true })).toThrow(message);
    if (settlement)
      expect(rows(read(text, { strict: true, ...settlement }))).toEqual(rows(read(text)));
  });

  test.each([
    [/columns sum to 1 and the rows do not/, "0.25,0.5\n0.75,0.5\n"],
    [/columns sum to 1 and the rows do not/, "0.25,0.5\n0.75,0.5\n", { normalize: true }],
    [
      /columns sum to 1 and the rows do not/,
      '{"a": {"a": 0.25, "b": 0.5}, "b": {"a": 0.75, "b": 0.5}}',
    ],
    [/generator matrix/, ",up,down\nup,-2,2\ndown,3,-3\n"],
    [/generator matrix/, "from,to,p\na,a,-2\na,b,2\n"],
    [/sum to 14.*`normalize: true`/, "6,8\n9,18\n"],
    [/3 rows and 2 columns.*`columns: "state,action"`/, "0.5,0.5\n0.5,0.5\n0.5,0.5\n"],
    [/`columns: "state,action,next/, "a,b,0.5\na,a,0.5\nb,b,1\n"],
    [/rows 2 and 4 are both for state "a"/, ",a,b\na,0,1\nb,0,1\na,1,0\n"],
    [/columns "suny" have no rows/, ",suny,b\nsunny,0,1\nb,0,1\n"],
    [/row 3: there are 2 cells/, ",a,b\na,0,1\nb,1\n"],
    [/row 2: expected a finite number, found "NA"/, ",a,b\na,NA,1\nb,0,1\n"],
    [/row 1: expected a finite number, found "o.5"/, "0.5,o.5\n0.5,0.5\n", { format: "csv" }],
    [
      /row 1 has 3 cells, and `columns` names 4/,
      "0,0,1\n",
      { columns: "state,action,next,probability" },
    ],
    [/"chance" is no kind of column/, "0,0,1\n", { columns: "state,next,chance" }],
    [/only CSV has columns/, "[[1]]", { columns: "state" }],
  ])("is refused with its cause: %s", (message, text, options = {}) => {
    expect(() => read(text, options)).toThrow(message);
  });

  test("that is symmetric and badly rounded is not said to be transposed", () => {
    const P = Array(3).fill([0.33325, 0.33325, 0.33325]);
    expect(() => createMdp({ discount: 0.5, P, R: [0, 3, 6] })).toThrow(/sum to 0.99975/);
  });
});

test("a table that is scanned equals one that is read cell by cell", () => {
  const n = 54;
  const names = (name) => Array.from({ length: n }, (_, i) => name(i));
  const row = (i, zero) =>
    names((j) =>
      j === (7 * i) % n ? "0.30000000000000004" : j === (7 * i + 9) % n ? "7e-1" : zero,
    );
  const texts = fc.constantFrom("0", "0.0", "").chain((zero) =>
    fc.constantFrom(
      names((i) => row(i, zero).join(",")),
      names((i) => row(i, zero || "0").join(" ")),
      names((i) => row(i, zero).join(";").replaceAll(".", ",")),
      [["", ...names(String)].join(), ...names((i) => [i, ...row(i, zero)].join())],
      [
        ["state", "action", ...names((i) => `"s${i}"`)].join("\t"),
        ...names((i) => [`s${i}`, "go", ...row(i, zero)].join("\t")),
      ],
    ),
  );
  const outcome = (text, from) => {
    try {
      const mdp = readCsv(text, { reach: [] }, from);
      return [mdp.toJSON(), mdp.notes];
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  const edits = fc.constantFrom(undefined, undefined, "", ...'1-,\n" x#');
  fc.assert(
    fc.property(texts, fc.noBias(fc.nat()), edits, (lines, place, edit) => {
      const whole = `${lines.join("\n")}\n`;
      const at = place % whole.length;
      const text = edit === undefined ? whole : whole.slice(0, at) + edit + whole.slice(at + 1);
      expect(outcome(text, 0)).toEqual(outcome(text, Infinity));
    }),
    { numRuns: runs(20) },
  );
});

test.each([
  [
    /prism coin.pm -exportmodel coin.all, and give coin.tra/,
    "dtmc\nmodule coin\n s : [0..1];\nendmodule",
    "coin.pm",
  ],
  [
    /prism 'my model.nm' -const N=…,p=… -exportmodel 'my model.all'/,
    "mdp\nconst int N;\nconst double p; const K = 2;\nmodule m endmodule",
    "my model.nm",
  ],
  [/-exportmodel model.drn, and give model.drn/, "pomdp\nmodule m\nendmodule"],
  [/continuous time/, "// a queue\nctmc\nmodule m\nendmodule"],
  [
    /storm --jani a.jani --buildfull .* --exportbuild a.drn/,
    '{"jani-version": 1, "type": "mdp"}',
    "a.jani",
  ],
  [/continuous time/, '{"type": "ma", "jani-version": 1}'],
])("a model checker's language is told how to export it: %s", (message, text, name = undefined) => {
  expect(() => parseModel(text, { name })).toThrow(message);
});
