/** Cassandra's .mdp and .pomdp files. A POMDP is read as its underlying MDP. */
import { range, remembering } from "../../common/data.js";
import { givenTwice, InputError, locate, within } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { watchMemory } from "../../common/memory.js";
import { assumption, type Note } from "../../common/notes.js";
import { quote } from "../../common/text.js";
import { multiply, sumOf, type Ratio } from "../../exact/ratio.js";
import { entry } from "../../exact/vector.js";
import { ModelBuilder } from "../../model/build/builder.js";
import type { Mdp } from "../../model/mdp.js";
import type { Distribution } from "../../model/model.js";
import type { ModelOptions } from "../../model/options.js";
import { distributionOf, withStateSets } from "../../model/start.js";
import { readPreamble, startDistribution, type Preamble } from "./preamble.js";
import { ALL, lastRule, UNSET, type RowRules } from "./rules.js";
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
      if (again) throw givenTwice(`"${keyword}:"`);
      declared.set(keyword, tokens.rest());
    }
    const preamble = readPreamble(declared);
    const statements = new Statements(tokens, preamble, options.numbers);
    for (let count = 0; tokens.peek() !== undefined; count++) {
      if (count % 16_384 === 0)
        options.onProgress?.({
          phase: "reading the model",
          done: tokens.scanned,
          total: text.length,
        });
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

/** Pays Σ O(o | action, next) · R(action, state, next, o) with the last outcome, given its pair's rules. */
function rewardPayer(
  statements: Statements,
  builder: ModelBuilder,
  observationCount: number,
): (rules: RowRules, action: number, next: number) => void {
  const { observations, rewards, observed } = statements;
  const observationRow = remembering((key: number): [number, Ratio][] => {
    const action = Math.floor(key / builder.states.size);
    const next = key % builder.states.size;
    const cells: [number, Ratio][] = [];
    const rules = observations.rulesFor(action, next);
    observations.forEachCell(rules, next, observationCount, (cell, rule) =>
      cells.push([cell, observations.exact(rule)]),
    );
    watchMemory(100 * cells.length);
    const place = `O: ${quote(builder.actions.label(action))} : ${quote(builder.states.label(next))}`;
    const row = within(place, () => builder.rows.repair(cells.map(([, p]) => p)));
    return cells.map(([observation], k) => [observation, entry(row, k)]);
  }, Infinity);
  return (rules, action, next) => {
    const general = [statements.rewardCell(next, ALL), ALL];
    // Where no reward names an observation, the sum is the same for any row of O.
    if (!observed.has(next) && !observed.has(ALL)) {
      const rule = lastRule(rules, general);
      if (rule !== UNSET) builder.outcomePayoff().pushFrom(rewards.values, rule);
      return;
    }
    const row = observationRow(action * builder.states.size + next);
    const terms = row.map(([observation, p]) => {
      const own = [next, ALL].map((target) => statements.rewardCell(target, observation));
      return multiply(p, rewards.exact(lastRule(rules, [...own, ...general])));
    });
    builder.outcomePayoff().pushRatio(sumOf(terms));
  };
}

/** Reads the text of a .mdp or .pomdp file. */
export function readCassandra(text: string, options: ModelOptions): Mdp {
  const { preamble, statements } = parse(text, options);
  const { states, actions, observations, declared } = preamble;
  const { transitions, rewards } = statements;
  const builder = new ModelBuilder(states, actions, options);
  if (observations) builder.notePomdp();
  const hasStart = [...declared.keys()].some((keyword) => keyword.startsWith("start"));
  if (statements.usesReset && !hasStart) {
    const message = "The file has no start, so reset was taken to lead to every state alike.";
    builder.note(
      assumption("start-assumed", message, 'Add "start: uniform", or the start that is meant.'),
    );
  }
  const pairCount = states.size * actions.size;

  // A few wildcards can stand for more transitions than fit in memory, so count them first.
  let total = 0;
  for (let pair = 0; pair < pairCount; pair++) {
    const rules = transitions.rulesFor(pair % actions.size, Math.floor(pair / actions.size));
    const size = transitions.rowSize(rules, states.size);
    if (size === 0 && !options.emptyRows) break;
    requireWithinLimit("transitions", (total += size));
  }
  const { written } = builder;
  written.reserve(Math.min(pairCount, total), total, true);
  const pay = rewardPayer(statements, builder, observations?.size ?? 0);
  for (let pair = 0; pair < pairCount; pair++) {
    const state = Math.floor(pair / actions.size);
    const action = pair % actions.size;
    if (pair % 1024 === 0) builder.progress(pair, pairCount);
    const rules = rewards.rulesFor(action, state);
    const before = written.next.length;
    const row = transitions.rulesFor(action, state);
    transitions.forEachCell(row, state, states.size, (next, rule) => {
      written.probability.pushFrom(transitions.values, rule);
      written.next.push(next);
      pay(rules, action, next);
    });
    // A row of zeros that stops has no next state, so it pays what is set for all of them.
    const isEmpty = written.next.length === before;
    builder.close(state, action, isEmpty ? rewards.exact(lastRule(rules, [ALL])) : 0);
  }
  const start = (notes: Note[]): Distribution => {
    const { named, elsewhere } = startDistribution(preamble, options.numbers);
    const others = range(elsewhere.num === 0n ? 0 : states.size).map(
      (i) => [i, elsewhere] as const,
    );
    const chances = [...new Map([...others, ...named])];
    return within("the start", () => distributionOf(chances, options, notes));
  };
  return withStateSets(builder.finish(preamble), hasStart ? { start } : {}, options);
}
