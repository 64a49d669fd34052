/** The parts of a verdict that Lean's definitions cover. */
import { InputError } from "../common/errors.js";
import { option, say } from "../common/wording.js";
import type { FullVerification } from "../verify/verify.js";

/** Refuses a verdict that rests on anything but values, a Q table and a legal policy, so that none is called proved in part. */
export function requireStatable({ matched, result }: FullVerification): void {
  if (matched.illegal) throw matched.illegal.refusal;
  if (result.startValue) {
    throw new InputError(
      say`a proof covers values, a Q table and a policy, and not the one value at a start. Drop ${option("startValue")}, or verify it without a proof.`,
    );
  }
  if (result.occupancy) {
    throw new InputError(
      "a proof covers values, a Q table and a policy, and not an occupancy. Leave that out of the claim, or verify it without a proof.",
    );
  }
}
