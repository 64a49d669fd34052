/** Reaching a target within so many steps, which is a total over a finite horizon. */
import { counted } from "../../common/text.js";
import { negate, ONE, ZERO } from "../../exact/ratio.js";
import type { Model } from "../../model/model.js";
import { horizonNotes } from "../../model/options.js";
import { PLAIN_FORM, type HorizonSetting, type Problem } from "../../question/problem.js";
import type { CriterionOptions } from "../options.js";
import { poseReachability } from "../reachability/pose.js";

/** The target pays 1 and stops, as it does without a horizon. Being there after the last step pays 1 too. */
export function poseDeadline(
  given: Model,
  asked: CriterionOptions,
  stages: number,
): Problem<HorizonSetting> {
  const { model, table, property, notes } = poseReachability(given, asked);
  const arrival = property.maximises ? negate(ONE) : ONE;
  const horizon = {
    stages,
    terminalCosts: Array.from(property.target, (mark) => (mark ? arrival : ZERO)),
    subject: `${property.subject} within ${counted(stages, "step")}`,
  };
  const form = { ...PLAIN_FORM, stages };
  const own = [...notes, ...horizonNotes(stages, given.horizon)];
  // A policy need not choose in the target, where all actions are now alike.
  return { criterion: "horizon", form, model: { ...model, table }, table, horizon, notes: own };
}
