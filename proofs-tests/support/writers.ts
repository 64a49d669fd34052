// A model in each format that is read, written here without the help of the package's readers.
import { toDecimal } from "exact-mdp";
import { zipSync } from "fflate";

export const bytesOf = (text) => new TextEncoder().encode(text);
const payoffName = (mdp) => (mdp.objective === "minimize" ? "cost" : "reward");
const text = (x) => x.toFraction();

/** The outcomes [next, probability, terminated] of a choice. A stop that names no state has `null`. */
export function outcomesOf({ next, stop, stopsIn = new Map() }) {
  const unnamed = [...stopsIn.values()].reduce((rest, p) => rest.sub(p), stop);
  return [
    ...[...next].map(([to, p]) => [to, p, false]),
    ...[...stopsIn].map(([to, p]) => [to, p, true]),
    ...(unnamed.n > 0n ? [[null, unnamed, true]] : []),
  ];
}

export function asCsv(mdp) {
  const cell = (label) => (/[",\n]/.test(label) ? `"${label.replaceAll('"', '""')}"` : label);
  const rows = [...mdp.choices()].flatMap(({ state, action, payoff, ...choice }) =>
    outcomesOf(choice).map(([to, p, done]) =>
      [cell(state), cell(action), cell(to ?? ""), text(p), text(payoff), done].join(","),
    ),
  );
  return `state,action,next,probability,${payoffName(mdp)},done\n${rows.join("\n")}\n`;
}

export function asGymnasium(mdp) {
  const table = Object.fromEntries(mdp.states.map((state) => [state, {}]));
  for (const { state, action, payoff, ...choice } of mdp.choices()) {
    table[state][action] = outcomesOf(choice).map(([to, p, done]) => [
      text(p),
      to ?? state,
      text(payoff),
      done,
    ]);
  }
  return JSON.stringify({ P: table });
}

export function asCassandra(mdp) {
  const head = `discount: ${text(mdp.discount)}\nvalues: ${payoffName(mdp)}\nstates: ${mdp.states.length}\nactions: ${mdp.actions.length}\n`;
  const lines = [...mdp.choices()].flatMap(({ state, action, payoff, next }) => [
    ...[...next].map(([to, p]) => `T: ${action} : ${state} : ${to} ${text(p)}`),
    `R:${action}:${state}:* ${text(payoff)}`,
  ]);
  return `${head}${lines.join("\n")}\n`;
}

export function asDrn(mdp) {
  const choices = [...mdp.choices()];
  const body = mdp.states.flatMap((id) => [
    `state ${id} [0]`,
    ...choices
      .filter(({ state }) => state === id)
      .flatMap(({ action, payoff, next }) => [
        `\taction ${action} [${text(payoff)}]`,
        ...[...next].map(([to, p]) => `\t\t${to} : ${text(p)}`),
      ]),
  ]);
  const head = `@type: MDP\n@parameters\n\n@reward_models\nr\n@nr_states\n${mdp.states.length}\n@nr_choices\n${choices.length}\n@model\n`;
  return `${head}${body.join("\n")}\n`;
}

const SETTERS = {
  f4: "setFloat32",
  f8: "setFloat64",
  i4: "setInt32",
  i8: "setBigInt64",
  u1: "setUint8",
};

/** One array in NumPy's .npy format. */
export function npy(nested, { type = "<f8", fortran = false } = {}) {
  const shape = [];
  for (let item = nested; Array.isArray(item); item = item[0]) shape.push(item.length);
  const indexes = shape.reduce(
    (all, size) => {
      const range = [...Array(size).keys()];
      return fortran
        ? range.flatMap((k) => all.map((i) => [...i, k]))
        : all.flatMap((i) => range.map((k) => [...i, k]));
    },
    [[]],
  );
  const width = Number(type[2]);
  const data = new DataView(new ArrayBuffer(indexes.length * width));
  indexes.forEach((index, k) => {
    const value = index.reduce((item, i) => item[i], nested);
    data[SETTERS[type.slice(1)]](
      k * width,
      type.endsWith("i8") ? BigInt(value) : value,
      type[0] !== ">",
    );
  });
  return rawNpy(type, shape, new Uint8Array(data.buffer), fortran);
}

export function rawNpy(type, shape, data = [], fortran = false) {
  const header = `{'descr': '${type}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.map((n) => `${n},`).join(" ")}), }`;
  return Uint8Array.from([
    0x93,
    ...bytesOf("NUMPY"),
    1,
    0,
    118,
    0,
    ...bytesOf(`${header.padEnd(117)}\n`),
    ...data,
  ]);
}

export const npz = (arrays, level = 6) =>
  zipSync(
    Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes])),
    { level, mtime: "2020-01-01" },
  );

/** With decimals, which suit a model whose numbers are short ones. */
export const withDecimals = (file) =>
  file.replace(/-?\d+\/\d+/g, (fraction) => toDecimal(fraction));

/** P[action][state][next] and R[state][action] as SciPy's compressed rows, one for each pair. */
export function compressed(P, R) {
  const model = { data: [], indices: [], indptr: [0], s_indices: [], a_indices: [], R: R.flat() };
  R.forEach((own, i) =>
    own.forEach((_, u) => {
      P[u][i].forEach((p, j) => p > 0 && model.data.push(p) && model.indices.push(j));
      model.indptr.push(model.data.length);
      model.s_indices.push(i);
      model.a_indices.push(u);
    }),
  );
  return model;
}

/** Numbers, text, arrays (as tuples) and Maps or objects (as dicts), in a pickle of protocol 2. */
export function pickle(data) {
  const fixed = (setter, width, value, littleEndian) => {
    const view = new DataView(new ArrayBuffer(width));
    view[setter](0, value, littleEndian);
    return [...new Uint8Array(view.buffer)];
  };
  const int = (value) => fixed("setInt32", 4, value, true);
  const write = (item) => {
    if (typeof item === "number")
      return (item | 0) === item ? ["J", int(item)] : ["G", fixed("setFloat64", 8, item, false)];
    if (typeof item === "string") return ["X", int(bytesOf(item).length), [...bytesOf(item)]];
    if (Array.isArray(item)) return ["(", item.map(write), "t"];
    return [
      "}",
      "(",
      (item instanceof Map ? [...item] : Object.entries(item)).flat().map(write),
      "u",
    ];
  };
  const codes = [0x80, 2, write(data), "."].flat(Infinity);
  return Uint8Array.from(codes, (code) => (typeof code === "string" ? code.charCodeAt(0) : code));
}

/** An array as NumPy prints it, wrapped after every third number. */
export function printed(item, comma = "") {
  if (!Array.isArray(item)) return Number.isInteger(item) ? `${item}.` : String(item);
  const gap = (k) =>
    k === 0 ? "" : Array.isArray(item[k]) || k % 3 === 0 ? `${comma}\n ` : `${comma} `;
  return `[${item.map((each, k) => gap(k) + printed(each, comma)).join("")}]`;
}
