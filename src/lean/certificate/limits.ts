import { LimitError } from "../../common/errors.js";

/** The most that the checker reads, as Parse.lean has it. */
export const CERTIFICATE_LIMITS = {
  "digits in a number": 1_000_000,
  "bytes in a line": 100_000_000,
};

/** Refuses to write what the checker would call malformed. */
export function requireWithin(what: keyof typeof CERTIFICATE_LIMITS, size: number): void {
  if (size <= CERTIFICATE_LIMITS[what]) return;
  throw new LimitError(
    `the certificate would have over ${CERTIFICATE_LIMITS[what].toLocaleString("en-US")} ${what}, which is the limit. Use shorter numbers, or a smaller model.`,
  );
}
