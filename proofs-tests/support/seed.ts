import fc from "fast-check";

// Every run tries the same cases. SEED and RUNS try others, and more.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20241127), numRuns: runs(100) });

export function runs(usual) {
  return usual * Number(process.env.RUNS ?? 1);
}
