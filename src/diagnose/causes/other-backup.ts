import { totalOf } from "../../exact/float.js";
import { roughText, type Case, type Cause, type Fit } from "../case.js";
import type { Explanation } from "../diagnosis.js";
import type { Evidence } from "../evidence.js";
import { subjectOf } from "../other-model.js";
import { shortNumberNear } from "../short-numbers.js";
import { expectedNext, fromWritten, least, type Update } from "../update.js";

/** A backup is the update of one state or pair. Each of these differs from Bellman's in one step. */
interface Backup {
  /** The changed step, given the backup's number if it has one. */
  change(x: number): Partial<Update> | undefined;
  /** Where to look for that number. */
  readonly search?: { start: number; low: number; high: number };
  /** Its `observed` says what the update does, to follow "an update that". */
  words(x: string): Explanation;
}

function mean(actionValues: readonly number[]): number {
  return totalOf(actionValues) / actionValues.length;
}

/** −τ log Σ exp(−q/τ), with the best action taken out first so that nothing overflows. */
function softLeast(actionValues: readonly number[], temperature: number): number {
  const best = least(actionValues);
  const total = actionValues.reduce((sum, q) => sum + Math.exp((best - q) / temperature), 0);
  return best - temperature * Math.log(total);
}

/** A loop over the outcomes that assigns where it should add. Its probability can weigh 0, 1 or both terms. */
function lastSuccessor({ table, operator }: Evidence, terms: number): Backup {
  return {
    change: () =>
      fromWritten(table, ({ cost, outcomes }, valueOf) => {
        const last = outcomes.findLast(({ probability }) => probability > 0);
        if (!last) return cost;
        const later = last.ends ? 0 : operator.discount * valueOf(last.next as number);
        const weight = (term: number): number => (term <= terms ? last.probability : 1);
        return weight(1) * (last.cost + later) + weight(2) * cost;
      }),
    words: () => ({
      observed: "counts only the last successor of each action.",
      guess: "The loop over the successors has = where it needs +=.",
      advice: "Add them all up, each times its probability.",
    }),
  };
}

/** Those with nothing to fit come first, since the mean is also ε-greedy with ε = 1. */
function backups({ model }: Case, evidence: Evidence): Backup[] {
  const { operator, table, largestResidual, size } = evidence;
  const best = model.objective === "minimize" ? "minimum" : "maximum";
  return [
    {
      change: () => ({ choose: mean }),
      words: () => ({
        observed: "takes the mean over the actions.",
        guess: "The solver evaluates the uniformly random policy.",
        advice: `For the optimum, take the ${best}.`,
      }),
    },
    ...[1, 2, 0].map((terms) => lastSuccessor(evidence, terms)),
    {
      // Without a discount, this update would leave any value as it is wherever nothing is paid.
      change: () =>
        operator.discount < 1
          ? {
              lookAhead: (pair, valueOf) =>
                operator.cost[pair] +
                operator.discount * expectedNext(operator, pair, () => valueOf(table.state[pair])),
            }
          : undefined,
      words: () => ({
        observed: "uses a state's own value in place of its successor's.",
        guess: "The solver reads V[state] where it needs V[next].",
        advice: "Correct that index.",
      }),
    },
    {
      change: (epsilon) => ({ choose: (q) => (1 - epsilon) * least(q) + epsilon * mean(q) }),
      search: { start: 0.1, low: 0, high: 1 },
      words: (epsilon) => ({
        observed: `averages over an ε-greedy choice of action, with ε = ${epsilon}.`,
        guess: "They come from SARSA, whose values include the cost of exploring.",
        advice: `For the optimum, let ε fall to 0, or take the ${best} as Q-learning does.`,
      }),
    },
    {
      change: (temperature) => ({ choose: (q) => softLeast(q, temperature) }),
      search: { start: size + largestResidual, low: largestResidual / 100, high: Infinity },
      words: (temperature) => ({
        observed: `takes the soft ${best} (log-sum-exp) over the actions, at a temperature of ${temperature}.`,
        guess: "The solver adds a bonus for entropy.",
        advice: `For the optimum, let the temperature fall to 0, or take the plain ${best}.`,
      }),
    },
  ];
}

/** The numbers are the fixed point of another well-known update. */
export const otherBackup: Cause = (failure) => {
  const { evidence } = failure;
  if (!evidence) return undefined;
  return backups(failure, evidence).flatMap(({ change, search, words }): Fit[] => {
    const fit = search
      ? evidence.fit((x) => change(x) ?? {}, search)
      : { value: 0, unexplained: evidence.leftUnder(change(0) ?? {}) };
    if (!fit) return [];
    const { value, unexplained } = fit;
    const short = search ? shortNumberNear(value) : 0;
    if (short === undefined) return [];
    const explain = (): Explanation => {
      const said = words(roughText(short, 6));
      return {
        ...said,
        observed: `${subjectOf(failure)} the fixed point of an update that ${said.observed}`,
      };
    };
    return [{ code: "other-backup", unexplained, freedom: search ? 1 : 0, explain }];
  });
};
