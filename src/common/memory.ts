/**
 * Node cannot recover from a full heap, so work that would fill it is stopped first. Other engines
 * do not say how much room there is, and there nothing is stopped.
 */
import { LimitError, TooLargeToSolve } from "./errors.js";

/** V8 collects its garbage well before this share of the limit is in use. */
const FULL = 0.88;
/** The limit also counts the young generation, where nothing stays. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** Less than this is never worth asking about. */
const TRIFLING_BYTES = 2 ** 22;

function heap(): { used: number; limit: number } | undefined {
  const statistics = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (!statistics) return undefined;
  return { used: statistics.used_heap_size, limit: statistics.heap_size_limit - YOUNG_BYTES };
}

function noRoom(what: string, limit: number, wanted: number): string {
  const [has, needs] = [limit, Math.max(2 * wanted, 4 * limit)].map((x) => Math.ceil(x / 2 ** 20));
  return (
    `${what} would not fit in Node's heap of ${has} MB. If the machine has the memory, raise it ` +
    `with NODE_OPTIONS=--max-old-space-size=${needs}.`
  );
}

/**
 * Call before work that is sure to keep at least this many bytes. `otherwise` says what to try
 * instead, where that is not to judge by bounds.
 */
export function requireRoom(bytes: number, what: string, otherwise?: string): void {
  const limit = bytes > TRIFLING_BYTES ? heap()?.limit : undefined;
  if (limit === undefined || bytes <= FULL * limit) return;
  const reason = noRoom(what, limit, bytes);
  throw otherwise ? new LimitError(`${reason} ${otherwise}`) : new TooLargeToSolve(reason);
}

let unwatchedBytes = 0;

/** Call from a loop that keeps about this many more bytes each time round. */
export function watchMemory(bytes: number): void {
  if ((unwatchedBytes += bytes) < TRIFLING_BYTES) return;
  unwatchedBytes = 0;
  const now = heap();
  if (now && now.used + bytes > FULL * now.limit) {
    throw new LimitError(noRoom("this work", now.limit, now.used));
  }
}
