/**
 * Node cannot recover from a full heap, so work that would fill it is stopped first. Other engines
 * do not say how much room there is, and there nothing is stopped.
 */
import { LimitError, TooLargeToSolve } from "./errors.js";
import { say, type Wording } from "./wording.js";

/** V8 collects its garbage well before this share of the limit is in use. */
const FULL = 0.88;
/** The young generation, where nothing stays, has up to this much: 48 MB in Node 20, 192 in Node 24. */
const MOST_YOUNG_BYTES = 192 * 2 ** 20;
/** Less than this is not worth asking about. It is small, since a caller's estimate can be far too low. */
const TRIFLING_BYTES = 2 ** 18;

/**
 * The room for what is kept. V8 reports only its sum with the young generation. That does not shrink
 * when a flag sets the room, and is otherwise less than an eighth of the sum.
 */
function roomWithin(whole: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const set = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1);
  const megabytes = Number(set?.[1] ?? 0);
  return Math.min(megabytes * 2 ** 20 || whole - Math.min(MOST_YOUNG_BYTES, whole / 8), whole);
}

function heap(): { used: number; limit: number } | undefined {
  const statistics = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (!statistics) return undefined;
  return { used: statistics.used_heap_size, limit: roomWithin(statistics.heap_size_limit) };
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
export function requireRoom(bytes: number, what: string, otherwise?: Wording): void {
  const limit = bytes > TRIFLING_BYTES ? heap()?.limit : undefined;
  if (limit === undefined || bytes <= FULL * limit) return;
  const reason = noRoom(what, limit, bytes);
  throw otherwise ? new LimitError(say`${reason} ${otherwise}`) : new TooLargeToSolve(reason);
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
