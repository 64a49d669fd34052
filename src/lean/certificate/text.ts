/** The text of a certificate, in pieces. docs/certificate.md specifies it. */
import type { WorkOptions } from "../../common/work.js";
import { integerPrinter } from "../../exact/integer-text.js";
import { rememberingLong, sum } from "../../exact/integer.js";
import { compare, type Ratio } from "../../exact/ratio.js";
import { signed } from "../../model/model.js";
import { pairsOf, type DecimalPair, type Table } from "../../model/table.js";
import type { ExactPolicy } from "../../question/policy.js";
import type { Tolerance } from "../../question/question.js";
import { negatedBracket, type Bracket } from "./brackets.js";
import type { Evidence } from "./evidence.js";
import { requireWithin } from "./limits.js";
import { Pieces } from "./pieces.js";
import { CERTIFIED, type StatedNumbers, type Statement } from "./statement.js";

const SHORT = 10n ** 300n;

/** Prints numbers as they are, since reducing them would take longer than checking them. */
class Printer {
  private readonly long = integerPrinter();
  private readonly longDenominator = rememberingLong((den) => this.whole(den));

  whole(x: bigint): string {
    const text = x < SHORT && x > -SHORT ? String(x) : this.long(x);
    requireWithin("digits in a number", text.length);
    return text;
  }

  number({ num, den }: Ratio): string {
    if (den === 1n || num === 0n) return this.whole(num);
    const below = this.longDenominator(den);
    if (!/^10+$/.test(below)) return `${this.whole(num)}/${below}`;
    const digits = this.whole(num < 0n ? -num : num).padStart(below.length, "0");
    const point = digits.length - below.length + 1;
    return `${num < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
  }
}

/** A line of text, or the numbers that an action's line is made of. */
type Line = string | DecimalPair;

function rowLine({ model, question }: Statement, pair: number, print: Printer): Line {
  const decimals = question.table.exact.inDecimals?.(pair);
  if (decimals?.isReward === (model.objective === "maximize")) return decimals;
  const { cost, row } = question.table.exact(pair);
  let line = `${print.number(signed(model, cost))} ${print.whole(row.total - sum(row.weights))}`;
  row.next.forEach((next, k) => (line += ` ${next} ${print.whole(row.weights[k])}`));
  return line;
}

function moveLine(table: Table, policy: ExactPolicy, state: number, print: Printer): string {
  if (policy.omitted?.[state]) return "any";
  const weights = policy.mixtures.get(state)?.nums;
  if (!weights) return String(policy.pairs[state] - table.firstPair[state]);
  return weights
    .flatMap((weight, k) => (weight > 0n ? `${k} ${print.whole(weight)}` : []))
    .join(" ");
}

/** A bound that is the claimed value is not written again, since exact values can be long. */
function* boundLines(
  { model, values }: Statement,
  costs: Bracket,
  print: Printer,
): Generator<string> {
  const bracket = model.objective === "minimize" ? costs : negatedBracket(costs);
  const rangeText = (state: number): string => {
    if (bracket.infinite?.[state]) return "infinite";
    const [low, high] = bracket.at(state);
    const same = (x: Ratio, y: Ratio): boolean =>
      x.den === y.den ? x.num === y.num : compare(x, y) === 0;
    if (!same(low, high)) return `${print.number(low)} ${print.number(high)}`;
    const isClaimed =
      values &&
      !values.infinite?.[state] &&
      !values.nan?.[state] &&
      same(signed(model, values.exact(state)), low);
    return isClaimed ? "claimed" : print.number(low);
  };
  for (let state = 0; state < bracket.actions.length; state++)
    yield `${bracket.actions[state]} ${bracket.ranks?.[state] ?? 0} ${rangeText(state)}`;
}

function* lines(statement: Statement, evidence: Evidence): Generator<Line> {
  const { model, question, values, q, evaluates, conclusions } = statement;
  const { table, criterion, policy, start } = question;
  const print = new Printer();
  const both = ({ absolute, relative }: Tolerance): string =>
    `${print.number(absolute)} ${print.number(relative)}`;
  const claimed = ({ exact, infinite, nan }: StatedNumbers, index: number): string =>
    nan?.[index]
      ? "nan"
      : infinite?.[index]
        ? "infinite"
        : print.number(signed(model, exact(index)));
  function* section(heading: string, lineOf: (state: number) => string): Generator<string> {
    yield heading;
    for (let state = 0; state < table.stateCount; state++) yield lineOf(state);
  }

  yield "exact-mdp certificate 1";
  yield `criterion ${CERTIFIED[criterion]}`;
  yield `objective ${model.objective}`;
  yield `discount ${print.number(table.discount)}`;
  yield `tolerance ${both(question.tolerance)}`;
  yield `policy-tolerance ${both(question.policyTolerance)}`;
  yield `truth ${evaluates ? "policy" : "optimum"}`;
  yield `states ${table.stateCount}`;
  const target = "property" in question ? question.property.target : undefined;
  for (let state = 0; state < table.stateCount; state++) {
    const first = table.firstPair[state];
    const end = table.firstPair[state + 1];
    yield `state ${state} ${end - first}${target?.[state] ? " target" : ""}${start?.has(state) ? " start" : ""}`;
    for (let pair = first; pair < end; pair++) yield rowLine(statement, pair, print);
  }
  if (values) yield* section("claimed values", (state) => claimed(values, state));
  if (q)
    yield* section("claimed q", (state) =>
      pairsOf(table, state)
        .map((pair) => claimed(q, pair))
        .join(" "),
    );
  if (policy) yield* section("claimed policy", (state) => moveLine(table, policy, state, print));
  for (const [name, bracket] of [
    ["optimum", evidence.optimum],
    ["policy", evidence.earnings],
  ] as const) {
    if (!bracket) continue;
    yield `bounds on ${name}`;
    yield* boundLines(statement, bracket, print);
  }
  for (const { part, verdict } of conclusions) yield `${part} ${verdict}`;
  yield "end";
}

/** The whole text. No more than a piece of it is held at once. */
export function* certificateText(
  statement: Statement,
  evidence: Evidence,
  { onProgress }: WorkOptions = {},
): Generator<string> {
  const pieces = new Pieces();
  const { stateCount, pairCount } = statement.question.table;
  const { values, q, question } = statement;
  const sections = [values, q, question.policy, evidence.optimum, evidence.earnings].filter(
    Boolean,
  );
  const total = pairCount + stateCount * (1 + sections.length);
  let done = 0;
  for (const line of lines(statement, evidence)) {
    done++;
    if (typeof line === "string") pieces.addLine(line);
    else pieces.addAction(line);
    if (!pieces.isFull()) continue;
    onProgress?.({ phase: "writing the certificate", done, total });
    yield pieces.take();
  }
  yield pieces.take();
}
