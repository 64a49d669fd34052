/** What the command needs to make a certificate. It loads this only when one is asked for. */
export { evidenceFor } from "./evidence.js";
export { requireCertifiable, solutionStatement, verdictStatement } from "./statement.js";
export { certificateText } from "./text.js";
