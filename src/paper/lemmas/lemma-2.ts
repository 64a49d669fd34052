import type { Program } from "../3.0-program.js";
import type { LemmaOutcome, Pivot } from "../3.3-step.js";
import { Assertions } from "./assertion.js";

function tightOutsideH<N>(program: Program<N>, { J, H }: Pivot<N>): number[] {
  return J.filter((pair) => H[program.stateOf(pair)] !== pair);
}

/** Lemma 2: J has at most one pair outside H, and that pair's rate is negative. */
export function lemma2<N>(program: Program<N>, step: Pivot<N>): boolean {
  const outsideH = tightOutsideH(program, step);
  const rateSign = program.rateSigns(step.direction);
  return outsideH.length <= 1 && outsideH.every((pair) => rateSign(pair) < 0);
}

/**
 * The paper proves Lemma 2 by induction: it holds now if it held at the last iteration, and one pair
 * alone attained θ there. It is asserted wherever that promises it, and elsewhere only evaluated.
 */
export function checkLemma2<N>(
  program: Program<N>,
  step: Pivot<N>,
  previous: Pivot<N> | undefined,
): LemmaOutcome {
  if (lemma2(program, step)) return "holds";
  const promised = previous?.minimizers.length === 1 && lemma2(program, previous);
  if (!promised) return "degenerate";

  const assert = new Assertions(program, "2", step);
  const detail =
    "J has two pairs outside H, or one whose rate is not negative, although there was no tie";
  const outsideH = tightOutsideH(program, step);
  assert.rates(detail, step.direction, outsideH, "<");
  const [first, second] = outsideH.map(program.names.pair);
  return assert.fail(
    `${detail}. It has ${outsideH.length}, among them ${first} and ${second}, and should have at most 1`,
  );
}
