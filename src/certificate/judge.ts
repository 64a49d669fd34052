/** From what a criterion has proved to the findings on a claim. Every verdict passes through here. */
import { add, subtract, type Ratio } from "../exact/ratio.js";
import type { Claimed } from "../question/numbers.js";
import type { ExactPolicy } from "../question/policy.js";
import type { Question, Tolerance } from "../question/question.js";
import { boundsAtStart, claimedBounds, type Bounds } from "./bounds.js";
import { compareBounds, middle } from "./compare.js";
import { NO_LOSS, type Finding, type Findings } from "./findings.js";

/** What is known of a policy's actions. */
export type ActionFindings = Pick<Findings, "optimal" | "suboptimalStates" | "mend">;

/** The findings where there is no policy, or nothing is known of its actions. */
const NOTHING_KNOWN: ActionFindings = { optimal: null, suboptimalStates: [] };

/** What a criterion has proved, for one question. */
export interface Proved {
  /** Each state's optimal value, or under the average its optimal gain. */
  readonly optimum: Bounds;
  /** The optimal action value of each pair that a Q table is for. */
  actionValues?(): Bounds;
  /** Where values are only relative: the gain that they imply in each state, which is what is judged. */
  impliedGain?(values: Claimed): Bounds;
  /** What the claimed policy is worth. It is `optimum` itself if the policy is proved to lose nothing. */
  readonly ofPolicy?: Bounds;
  readonly actions?: ActionFindings;
}

/** The finding on relative values, which shows for each state the value that one step gives. */
function oneStepOn(finding: Finding, values: Claimed, implied: Bounds, gain: Bounds): Finding {
  const optimal = (i: number): Ratio =>
    add(values.exact(i), subtract(middle(implied.at(i)), middle(gain.at(i))));
  const stepped = implied.ball?.centre;
  const truth = gain.ball?.centre;
  const optimalFloats =
    stepped &&
    truth &&
    ((): Float64Array => values.floats.map((v, i) => v + stepped[i] - truth[i]));
  return { ...finding, optimal, optimalFloats };
}

function judgeValues(
  values: Claimed,
  { optimum, impliedGain }: Proved,
  tolerance: Tolerance,
): Finding | undefined {
  if (!impliedGain) return compareBounds(claimedBounds(values), optimum, tolerance);
  const implied = impliedGain(values);
  const finding = compareBounds(implied, optimum, tolerance);
  return finding && oneStepOn(finding, values, implied, optimum);
}

/** Judges each part that is claimed. Returns nothing if a part has no bounds, or doubles overflow. */
export function judgeClaim(question: Question, proved: Proved): Findings | undefined {
  const { values, q, gain, startValue, start, policy, tolerance, policyTolerance } = question;
  const { optimum, actionValues, ofPolicy, actions = NOTHING_KNOWN } = proved;
  const lossOf = (own: Bounds): Finding | undefined =>
    own === optimum ? NO_LOSS : compareBounds(own, optimum, policyTolerance);
  const found = {
    values: values && judgeValues(values, proved, tolerance),
    q: q && actionValues && compareBounds(claimedBounds(q), actionValues(), tolerance),
    gain: gain && compareBounds(claimedBounds(gain), optimum, tolerance),
    startValue:
      startValue &&
      start &&
      compareBounds(claimedBounds(startValue), boundsAtStart(optimum, start), tolerance),
    loss: policy && ofPolicy && lossOf(ofPolicy),
  };
  const radius = optimum.radius();
  const isLost =
    (values && !found.values) ||
    (q && !found.q) ||
    (gain && !found.gain) ||
    (startValue && !found.startValue) ||
    (policy && !found.loss);
  return isLost || !radius ? undefined : { ...found, ...actions, optimum, ofPolicy, radius };
}

/** `judgeClaim`, where a policy of the best actions loses nothing, so that only another is evaluated. */
export function judgeGreedily(
  question: Question,
  proved: Proved,
  actions: ActionFindings | undefined,
  evaluate: (policy: ExactPolicy) => Bounds | undefined,
): Findings | undefined {
  const { policy } = question;
  const ofPolicy = policy && (actions?.optimal ? proved.optimum : evaluate(policy));
  return judgeClaim(question, { ...proved, actions, ofPolicy });
}
