/** From bytes to text, whatever saved them. */
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { assumption, type Note } from "../../common/notes.js";
import { placeIn, quote } from "../../common/text.js";
import { option, say } from "../../common/wording.js";

/** Whether the bytes begin with these, which are given as a character each. */
export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return Array.from(magic).every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away. */
function evidentEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff")) {
    throw new InputError("the file is in UTF-32. Save it as UTF-8.");
  }
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  bytes.subarray(0, 1024).forEach((byte, i) => byte === 0 && zeros[i % 2]++);
  if (zeros[0] + zeros[1] <= Math.min(bytes.length, 1024) / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Text in any encoding has few control characters in a thousand bytes, and binary data has many. */
export function isBinary(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 1024);
  const encoding = evidentEncoding(start);
  const text = new TextDecoder(encoding).decode(start);
  // eslint-disable-next-line no-control-regex
  const controls = text.match(/[\u0000-\u0008\u000e-\u0019\u001c-\u001f]/g)?.length ?? 0;
  if (controls > 2 && controls > text.length / 50) return true;
  // Zeros that only look like UTF-16 give no spaces, line ends or commas.
  return encoding !== undefined && start[0] < 0xef && text.length > 8 && !/[\s,]/.test(text);
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`the encoding ${quote(encoding)} is unknown. Use one like windows-1251.`);
  }
  try {
    if (decoder.encoding === "utf-8") return decoder.decode(bytes);
    // Unless it streams, Node 20 decodes windows-1252 as Latin-1, and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Without a byte-order mark, and with every line ending in \n. */
export function plainText(text: string): string {
  if (text.includes("\0")) {
    throw new InputError(
      `${placeIn(text, text.indexOf("\0"))}: found a zero byte, so this is binary data or damaged text. Save it as JSON, CSV or .npz.`,
    );
  }
  const bare = text.replace(/^\ufeff+/, "");
  return bare.includes("\r") ? bare.replace(/\r\n?/g, "\n") : bare;
}

/** The text of a file, in the encoding that is asked for or that its bytes show. */
export function decode(bytes: Uint8Array, requested?: string): { text: string; notes: Note[] } {
  requireWithinLimit("bytes of text", bytes.length);
  const encoding = requested ?? evidentEncoding(bytes);
  const text = decodeAs(encoding ?? "utf-8", bytes);
  if (text !== undefined) return { text: plainText(text), notes: [] };
  const lossy = new TextDecoder(encoding).decode(bytes);
  // A file with more sound UTF-8 than bad bytes is damaged, and not in a code page.
  const [sound, bad] = [/[\u0080-\ufffc]/g, /\ufffd/g].map(
    (kind) => lossy.match(kind)?.length ?? 0,
  );
  const guessable = encoding === undefined && sound <= bad;
  const fallback = guessable ? decodeAs("windows-1252", bytes) : undefined;
  if (fallback === undefined) {
    throw new InputError(
      say`${placeIn(lossy, lossy.indexOf("\ufffd"))}: this is not valid ${encoding ?? "utf-8"}. Save the file as UTF-8, or name its code page with ${option("encoding")}.`,
    );
  }
  const message =
    "Read the file as windows-1252, since it is not UTF-8. If labels look wrong, pass --encoding.";
  return {
    text: plainText(fallback),
    notes: [
      assumption("encoding-assumed", message, say`Name the encoding with ${option("encoding")}.`),
    ],
  };
}
