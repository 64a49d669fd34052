/** Cassandra's .mdp and .pomdp files. A POMDP is read as its underlying MDP. */
import { InputError, locate, within } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { add, multiply, ZERO, type Ratio } from "../../exact/ratio.js";
import { entry } from "../../exact/vector.js";
import { ModelBuilder } from "../../model/build/builder.js";
import type { Mdp } from "../../model/mdp.js";
import type { ModelOptions } from "../../model/options.js";
import { readPreamble, type Preamble } from "./preamble.js";
import { ALL, lastValue, nonZeroCells, rowSize, type RowRules } from "./rules.js";
import { Statements } from "./statements.js";
import { Tokens } from "./tokens.js";

function parse(
  text: string,
  options: ModelOptions,
): { preamble: Preamble; statements: Statements } {
  const tokens = new Tokens(text);
  const declared = new Map<string, string[]>();
  const isBody = (): boolean => /^[tor]$/i.test(tokens.peek() ?? "t") && tokens.atStatement();
  try {
    while (!isBody()) {
      const keyword = tokens.keyword();
      const again = [...declared.keys()].some(
        (other) => other.split(" ")[0] === keyword.split(" ")[0],
      );
      if (again) throw new InputError(`"${keyword}:" is given twice. Remove one.`);
      declared.set(keyword, tokens.rest());
    }
    const preamble = readPreamble(declared);
    const statements = new Statements(tokens, preamble, options.numbers);
    while (tokens.peek() !== undefined) {
      const keyword = tokens.keyword();
      if (keyword.length > 1)
        throw new InputError(
          `"${keyword}:" comes too late. Move it above every "T:", "O:" and "R:".`,
        );
      statements.read(keyword);
    }
    return { preamble, statements };
  } catch (error) {
    throw locate(error, tokens.place());
  }
}

/** Σ O(o | action, next) · R(action, state, next, o), given the reward rules of a pair. */
function rewardFinder(
  statements: Statements,
  builder: ModelBuilder,
  observationCount: number,
): (rules: RowRules, action: number, next: number) => Ratio {
  const known = new Map<number, [number, Ratio][]>();
  const observationRow = (action: number, next: number): [number, Ratio][] => {
    const cells = nonZeroCells(
      statements.observations.rulesFor(action, next),
      next,
      observationCount,
    );
    const place = `O: ${quote(builder.actions.label(action))} : ${quote(builder.states.label(next))}`;
    const row = within(place, () => builder.rows.repair(cells.map(([, p]) => p)));
    return cells.map(([observation], k) => [observation, entry(row, k)]);
  };
  return (rules, action, next) => {
    const general = [statements.rewardCell(next, ALL), ALL];
    // Where no reward names an observation, the sum is the same for any row of O.
    if (!statements.observed.has(next) && !statements.observed.has(ALL))
      return lastValue(rules, general);
    const key = action * builder.states.size + next;
    const row = known.get(key) ?? observationRow(action, next);
    known.set(key, row);
    return row.reduce((total, [observation, p]) => {
      const own = [next, ALL].map((target) => statements.rewardCell(target, observation));
      return add(total, multiply(p, lastValue(rules, [...own, ...general])));
    }, ZERO);
  };
}

export function readCassandra(text: string, options: ModelOptions): Mdp {
  const { preamble, statements } = parse(text, options);
  const { states, actions, observations } = preamble;
  const builder = new ModelBuilder(states, actions, options);
  if (observations) builder.notePomdp();
  const pairCount = states.size * actions.size;
  const rulesOf = (pair: number): RowRules =>
    statements.transitions.rulesFor(pair % actions.size, Math.floor(pair / actions.size));

  // A few wildcards can stand for more transitions than fit in memory, so count them first.
  for (let pair = 0, total = 0; pair < pairCount; pair++) {
    const size = rowSize(rulesOf(pair), states.size);
    if (size === 0 && !options.emptyRows) break;
    requireWithinLimit("transitions", (total += size));
  }
  const rewardOf = rewardFinder(statements, builder, observations?.size ?? 0);
  for (let pair = 0; pair < pairCount; pair++) {
    const [state, action] = [Math.floor(pair / actions.size), pair % actions.size];
    if (pair % 1024 === 0) builder.progress(pair, pairCount);
    const rewards = statements.rewards.rulesFor(action, state);
    const outcomes = nonZeroCells(rulesOf(pair), state, states.size).map(([next, probability]) => {
      return { next, probability, payoff: rewardOf(rewards, action, next) };
    });
    // A row of zeros that stops has no next state, so it pays what is set for all of them.
    builder.add(state, action, outcomes.length === 0 ? lastValue(rewards, [ALL]) : ZERO, outcomes);
  }
  return builder.finish(preamble);
}
