/** The kernels that can run in WebAssembly. Each reads its first argument and changes its second. */
export { factorDense } from "./dense-lu.js";
export { divide } from "./long-division.js";
export { replaySweep } from "./replay.js";
export { sweepRounds } from "./sweeps.js";
