// The true conclusions of a certificate, by trying every policy. It reads the text as
// docs/certificate.md specifies it, skips the evidence, and shares no code with the package's solvers.
import { toFraction as F } from "exact-mdp";
import { range } from "../../src/common/data.js";
import { eliminate, sum } from "../support/reference.js";

const number = (word) => (word === "infinite" ? Infinity : word === "nan" ? NaN : F(word));

/** Outcomes and weights in turn, as a probability for each of `count` outcomes. */
function chances(words, count, stop = "0") {
  const weights = range(count).map((j) =>
    sum(words.filter((_, k) => k % 2 === 1 && Number(words[k - 1]) === j).map((word) => F(word))),
  );
  const total = sum([...weights, F(stop)]);
  return weights.map((weight) => weight.div(total));
}

function read(text) {
  const lines = text.split("\n").map((line) => line.split(" "));
  const field = (key) => lines.find(([first]) => first === key).slice(1);
  const count = Number(field("states")[0]);
  const section = (heading) => {
    const at = lines.findIndex((words) => words.join(" ") === heading);
    return at < 0 ? undefined : lines.slice(at + 1, at + 1 + count);
  };
  const states = lines.flatMap((words, at) => {
    if (words[0] !== "state") return [];
    const actions = lines
      .slice(at + 1, at + 1 + Number(words[2]))
      .map(([payoff, stop, ...next]) => {
        return { payoff: F(payoff), row: chances(next, count, stop) };
      });
    return { actions, target: words.includes("target"), start: words.includes("start") };
  });
  return { field, section, states };
}

/** What one move in each state is worth. */
function worthOf(taken, { field, states }) {
  const solveOn = (isOpen, pay) =>
    eliminate(
      taken.map(({ row }, i) =>
        row.map((p, j) => F(+(i === j)).sub(isOpen(i) ? p.mul(F(field("discount")[0])) : 0)),
      ),
      taken.map((_, i) => (isOpen(i) ? pay(i) : F(0))),
    );
  const payoff = (i) => taken[i].payoff;
  if (field("criterion")[0] === "discounted") return solveOn(() => true, payoff);
  const leads = states.map(({ target }) => target);
  for (let round = 0; round < taken.length; round++)
    taken.forEach(({ row }, i) => (leads[i] ||= row.some((p, j) => p.n > 0n && leads[j])));
  const chance = solveOn(
    (i) => leads[i],
    (i) => F(+states[i].target),
  );
  if (field("criterion")[0] === "reach") return chance;
  return solveOn((i) => chance[i].equals(1), payoff).map((x, i) =>
    chance[i].equals(1) ? x : Infinity,
  );
}

function extremeOf(moves, maximises, certificate) {
  const isBelow = (a, b) => a !== Infinity && (b === Infinity || a.lt(b));
  return moves
    .reduce((all, own) => all.flatMap((taken) => own.map((move) => [...taken, move])), [[]])
    .map((taken) => worthOf(taken, certificate))
    .reduce((best, v) => best.map((x, i) => (isBelow(x, v[i]) === maximises ? v[i] : x)));
}

function movesOf(words, { actions }) {
  if (words[0] === "any") return actions;
  const mixture = chances(words.length === 1 ? [words[0], "1"] : words, actions.length);
  const mean = (of) => sum(actions.map((action, a) => of(action).mul(mixture[a])));
  const row = actions[0].row.map((_, j) => mean((action) => action.row[j]));
  return [{ payoff: mean((action) => action.payoff), row }];
}

/** Lines such as "values pass", for each part that is claimed. */
export function plainVerdicts(text) {
  const certificate = read(text);
  const { field, section, states } = certificate;
  const maximises = field("objective")[0] === "maximize";
  const optimum = extremeOf(
    states.map(({ actions }) => actions),
    maximises,
    certificate,
  );
  const moves = section("claimed policy")?.map((words, i) => movesOf(words, states[i]));
  const earned = moves && extremeOf(moves, !maximises, certificate);
  const accepts = (key, x, y) => {
    if (typeof x === "number" || y === Infinity) return x === y;
    const [absolute, relative] = field(key).map((word) => F(word));
    return x
      .sub(y)
      .abs()
      .lte(absolute.add(relative.mul(y.abs())));
  };
  const truth = field("truth")[0] === "policy" ? earned : optimum;
  const stepped = ({ payoff, row }, { target }) => {
    const mean = (of) =>
      sum(row.map((p, j) => (truth[j] === Infinity ? F(0) : p.mul(of(truth[j])))));
    if (field("criterion")[0] === "until" && !target && mean(() => 1).lt(1)) return Infinity;
    return payoff.add(mean((x) => x).mul(F(field("discount")[0])));
  };
  const ofValues = section("claimed values")?.every(([word], i) =>
    accepts("tolerance", number(word), truth[i]),
  );
  const ofQ = section("claimed q")?.every((words, i) =>
    words.every((word, a) =>
      accepts("tolerance", number(word), stepped(states[i].actions[a], states[i])),
    ),
  );
  const isJudged = (i) => states[i].start || !states.some(({ start }) => start);
  const passes = {
    values: (ofValues ?? ofQ) && (ofQ ?? true),
    policy: earned?.every((x, i) => !isJudged(i) || accepts("policy-tolerance", x, optimum[i])),
  };
  return Object.entries(passes).flatMap(([part, passed]) =>
    passed === undefined ? [] : `${part} ${passed ? "pass" : "fail"}`,
  );
}

/** The conclusions that a certificate states. */
export const conclusionsOf = (text) => text.match(/^(values|policy) (pass|fail)$/gm);
