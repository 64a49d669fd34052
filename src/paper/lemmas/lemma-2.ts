import type { Program } from "../3.0-program.js";
import type { LemmaOutcome, Pivot } from "../3.3-step.js";
import { assertFor } from "./assertion.js";

/** Lemma 2: J has at most one pair outside H, and that pair's rate is negative. */
export function lemma2<N>(program: Program<N>, { J, H, direction }: Pivot<N>): boolean {
  const outsideH = J.filter((pair) => H[program.stateOf(pair)] !== pair);
  const rateSign = program.rateSigns(direction);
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
  const promised = previous?.minimizers.length === 1 && lemma2(program, previous);
  const holds = lemma2(program, step);
  assertFor("2", step)(
    holds || !promised,
    "J has two pairs outside H, or one whose rate is not negative, although there was no tie",
  );
  return holds ? "holds" : "degenerate";
}
