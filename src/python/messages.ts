/** The worker's messages: what exact_mdp/_message.py writes, and the replies that _worker.py reads. */
import { readSync } from "node:fs";
import { ZeroByDefault } from "../claim/claim.js";
import { isList } from "../common/data.js";
import { within } from "../common/errors.js";
import { readArray, type ArrayLayout } from "../formats/bytes/array.js";
import { print } from "../node/output.js";
import { whenReady } from "../node/system.js";

/** What JSON lacks, as Python spells it in a message. */
type Tagged =
  | { readonly dict: readonly (readonly [string, unknown])[]; readonly zeroByDefault: boolean }
  | ({ readonly array: number; readonly name: string } & ArrayLayout)
  | { readonly set: readonly unknown[] }
  | { readonly text: string }
  | { readonly float: string };

/** A message from Python. */
export interface Message {
  readonly body: unknown;
  readonly bytes: number;
  /** A part of the body as lists, typed arrays and Maps. A set is a list, unless `keepsSets`. */
  data(encoded: unknown, keepsSets?: boolean): unknown;
}

/** The input ends only when Python has, and then nobody is waiting for anything. */
function readBytes(count: number): Uint8Array {
  const bytes = new Uint8Array(count);
  for (let at = 0; at < count;) {
    const read = whenReady(() => readSync(0, bytes, at, Math.min(count - at, 2 ** 30), null));
    if (read === 0) process.exit();
    at += read;
  }
  return bytes;
}

/** Waits for the next message. */
export function receive(): Message {
  const [count] = new Float64Array(readBytes(8).buffer);
  const parts = Array.from(new Float64Array(readBytes(8 * count).buffer), readBytes);
  // By this byte Python tells a worker that died of the message from one that was already dead.
  print("\x1e");

  function data(encoded: unknown, keepsSets: boolean = false): unknown {
    if (typeof encoded !== "object" || encoded === null) return encoded;
    if (Array.isArray(encoded)) return encoded.map((item) => data(item, keepsSets));
    const tagged = encoded as Tagged;
    if ("float" in tagged) return Number(tagged.float);
    if ("text" in tagged) return tagged.text;
    if ("set" in tagged) {
      const items = data(tagged.set) as unknown[];
      return keepsSets ? new Set(items) : items;
    }
    if ("array" in tagged)
      return within(tagged.name, () => readArray(parts[tagged.array], tagged, true));
    const entries = tagged.dict.map(([key, item]) => [key, data(item, keepsSets)] as const);
    return tagged.zeroByDefault ? new ZeroByDefault(entries) : new Map(entries);
  }
  const bytes = parts.reduce((total, part) => total + part.length, 0);
  return { body: JSON.parse(new TextDecoder().decode(parts[0])), bytes, data };
}

function* replyPieces(fields: object, document: Iterable<string>): Generator<string> {
  yield `${JSON.stringify(fields).slice(0, -1)},"json":`;
  for (const piece of document) yield piece.replaceAll("\n", "");
  yield "}\n";
}

/** Replies on one line. The JSON document goes in pieces, since it can outgrow a string. */
export function reply(fields: object, document: Iterable<string> = ["null"]): void {
  print(replyPieces(fields, document));
}

/** The data as it would be if it had come as JSON. */
export function plainData(data: unknown): unknown {
  // NumPy's booleans are read as this type, and as 0 and 1 they would name two states.
  if (data instanceof Uint8ClampedArray) return Array.from(data, Boolean);
  if (isList(data)) return Array.from(data, plainData);
  if (data instanceof Map)
    return Object.fromEntries(Array.from(data, ([key, item]) => [key, plainData(item)]));
  if (typeof data !== "bigint") return data;
  return Number.isSafeInteger(Number(data)) ? Number(data) : String(data);
}
