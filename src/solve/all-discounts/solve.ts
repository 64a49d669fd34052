/** Every discount at once: solve at one, find how far that policy stays optimal, and probe each gap that is left. */
import type Fraction from "fraction.js";
import { tightActions } from "../../certificate/check-solution.js";
import { lend, refusal, requireUnchanged } from "../../certificate/gate.js";
import {
  checkPieces,
  END_WIDTH,
  slackPolynomials,
  type ClaimedPiece,
} from "../../certificate/pieces.js";
import { range } from "../../common/data.js";
import { LimitError } from "../../common/errors.js";
import { watchMemory } from "../../common/memory.js";
import type { Note } from "../../common/notes.js";
import { counted } from "../../common/text.js";
import {
  allowIteration,
  requireOptions,
  WORK_OPTIONS,
  type WorkOptions,
} from "../../common/work.js";
import { toFloat } from "../../exact/float.js";
import { fraction } from "../../exact/fraction.js";
import {
  commonFactor,
  dividedBy,
  primitive,
  signAt,
  squareFree,
  type Polynomial,
} from "../../exact/polynomial.js";
import { ONE, shift, ZERO, type Ratio } from "../../exact/ratio.js";
import { negatedFunction, withZeroTerm } from "../../exact/rational-function.js";
import {
  asRational,
  compareRoots,
  narrowed,
  pointsBetween,
  rationalRoot,
  signChanges,
  type Root,
} from "../../exact/roots.js";
import type { Label } from "../../model/labels.js";
import { modelOf, type Mdp } from "../../model/mdp.js";
import { pairsOf, rowOf, type Row, type Table } from "../../model/table.js";
import { solveAccelerated } from "../../numeric/accelerated.js";
import { determinantSize, policyFunctions } from "./policy-functions.js";

/** A rational end has equal bounds. Any other is the one root of `polynomial` between them. */
export interface PieceEnd {
  readonly lower: Fraction;
  readonly upper: Fraction;
  readonly polynomial?: readonly bigint[];
}

/** A longest interval of discounts on which the optimal values are one set of rational functions. */
export interface Piece {
  readonly from: PieceEnd;
  readonly to: PieceEnd;
  readonly policy: (Label | null)[];
  /** The actions that are optimal throughout. Those of the last piece are Blackwell-optimal. */
  readonly optimalActions: Label[][];
  /** In the model's own sign. Coefficients run from the constant term up. */
  readonly values: {
    readonly numerator: readonly bigint[];
    readonly denominator: readonly bigint[];
  }[];
}

/** The solution of a model at every discount in [0, 1), as pieces in rising order of discount. */
export interface AllDiscounts {
  readonly states: readonly Label[];
  readonly pieces: Piece[];
  readonly criterion: "discounted";
  readonly notes: readonly Note[];
}

/** The work of a piece grows as pairs × states² × bits, and the pieces with the states. */
const MOST_STATES = 150;
const MOST_WORK = 4e10;

function requireSmall(table: Table): void {
  const { stateCount, pairCount } = table;
  const longest = (state: number): Row =>
    pairsOf(table, state)
      .map((pair) => rowOf(table, pair))
      .reduce((a, b) => (b.total > a.total ? b : a));
  const fits =
    stateCount <= MOST_STATES &&
    pairCount <= 100_000 &&
    pairCount * stateCount ** 2 * (500 + determinantSize(range(stateCount).map(longest))) <=
      MOST_WORK;
  if (fits) return;
  throw new LimitError(
    `${counted(stateCount, "state")} with ${counted(pairCount, "pair")} and numbers of this length are too many to solve for every discount, ` +
      `which suits up to ${MOST_STATES} states with short fractions. Solve at each discount of interest instead.`,
  );
}

interface FoundPiece extends ClaimedPiece {
  readonly signs: Int8Array;
}

function optimalPolicy(table: Table, discount: Ratio): Int32Array {
  requireUnchanged(table);
  const { signs } = solveAccelerated(lend({ ...table, discount }), {});
  return table.firstPair.slice(0, -1).map((first) => signs.indexOf(0, first));
}

/** The root in the form that is published, by a polynomial without the factors that cannot matter. */
function published(root: Root, denominator: Polynomial): Root {
  if (!root.polynomial) return root;
  const bare = squareFree(root.polynomial);
  const simple = narrowed(
    { ...root, polynomial: primitive(dividedBy(bare, commonFactor(bare, denominator))) },
    END_WIDTH,
  );
  const rational = asRational(simple);
  return rational ? rationalRoot(rational) : simple;
}

/** The piece around a discount in the gap between two roots, unless that discount is a tie. */
function pieceAround(
  table: Table,
  probe: Ratio,
  gap: readonly [Root, Root],
): FoundPiece | undefined {
  const values = policyFunctions(table, optimalPolicy(table, probe));
  const { slacks, denominator } = slackPolynomials(table, values);
  const open = slacks.filter((p) => p.length > 0);
  if (open.some((p) => signAt(p, probe) === 0)) return undefined;

  let [from, to] = gap;
  for (const root of open.flatMap((p) => signChanges(p, from.lower, to.upper))) {
    if (compareRoots(root, rationalRoot(probe)) < 0) {
      if (compareRoots(from, root) < 0) from = narrowed(root, ROUGH_WIDTH);
    } else if (compareRoots(root, to) < 0) {
      to = narrowed(root, ROUGH_WIDTH);
    }
  }
  [from, to] = [from, to].map((end) => (gap.includes(end) ? end : published(end, denominator)));
  return { from, to, values, signs: Int8Array.from(slacks, (p) => Number(p.length > 0)) };
}

/** An end that may yet be replaced is narrowed only so far that comparing it is quick. */
const ROUGH_WIDTH = shift(ONE, -12);

function findPieces(table: Table, options: WorkOptions): FoundPiece[] {
  const pieces: FoundPiece[] = [];
  const gaps: (readonly [Root, Root])[] = [[rationalRoot(ZERO), rationalRoot(ONE)]];
  for (let gap = gaps.pop(), covered = 0; gap; gap = gaps.pop()) {
    allowIteration(pieces.length + 1, options);
    options.onProgress?.({
      phase: `covering the discounts, with ${counted(pieces.length, "piece")}`,
      done: covered,
      total: 1,
    });
    let piece: FoundPiece | undefined;
    for (const probes = pointsBetween(...gap); !piece;)
      piece = pieceAround(table, probes.next().value, gap);
    pieces.push(piece);
    watchMemory(200 * table.stateCount ** 2);
    covered += toFloat(piece.to.lower) - toFloat(piece.from.lower);
    if (piece.to !== gap[1]) gaps.push([piece.to, gap[1]]);
    if (piece.from !== gap[0]) gaps.push([gap[0], piece.from]);
  }
  return pieces.sort((a, b) => compareRoots(a.from, b.from));
}

/** The optimal values as rational functions of the discount, and where the policy changes. The result has passed its certificate. */
export function solveAllDiscounts(mdp: Mdp, options: WorkOptions = {}): AllDiscounts {
  requireOptions(options, WORK_OPTIONS);
  const model = modelOf(mdp);
  requireSmall(model.table);
  const found = findPieces(model.table, options).map((piece) => {
    const optimalActions = model.states.map((_, state) => tightActions(model, state, piece.signs));
    return {
      ...piece,
      optimalActions,
      policy: optimalActions.map((actions) => actions[0] ?? null),
    };
  });
  const fault = checkPieces(model, found, options);
  if (fault) throw refusal(fault.message);

  const end = ({ lower, upper, polynomial }: Root): PieceEnd => ({
    lower: fraction(lower),
    upper: fraction(upper),
    ...(polynomial && { polynomial }),
  });
  const pieces = found.map(({ from, to, policy, optimalActions, values }) => ({
    from: end(from),
    to: end(to),
    policy,
    optimalActions,
    values: values.map((cost) =>
      withZeroTerm(model.objective === "minimize" ? cost : negatedFunction(cost)),
    ),
  }));
  const message = `Set the horizon of ${model.horizon} aside, since these values are for ever.`;
  const notes =
    model.horizon === undefined
      ? mdp.notes
      : [...mdp.notes, { code: "horizon-set-aside", message }];
  return { states: modelOf(mdp).states, pieces, criterion: "discounted", notes };
}
