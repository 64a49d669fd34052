/** The data in a pickle. `DataReader.call` lists every call that has a meaning; any other is refused. */
import { ZeroByDefault } from "../../claim/claim.js";
import type { List } from "../../common/data.js";
import { givenTwice, InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { watchMemory } from "../../common/memory.js";
import { counted, quote } from "../../common/text.js";
import { readable } from "../../exact/read.js";
import { keyText } from "../../model/tuples.js";
import { fortranAxes, nested, product, readArray, type ArrayLayout } from "./array.js";
import { Call, damagedPickle, describePickle, Name, notData } from "./pickle.js";

/**
 * A pickle can refer to one object many times, as it does for `[[0] * 4] * 500`, and so a few bytes
 * can describe billions of entries. It may expand to this many entries, and this many for each byte.
 */
const ALLOWED = { entries: 1_000_000, perByte: 16 };

const STRING_DTYPE = "numpy.core._internal._convert_to_stringdtype_kwargs";

function listOf(node: unknown): unknown[] {
  if (Array.isArray(node)) return node;
  throw damagedPickle();
}

function sizesOf(node: unknown): number[] {
  requireWithinLimit("levels of nesting", listOf(node).length);
  return listOf(node).map((size) => {
    if ((typeof size === "number" || typeof size === "bigint") && /^\d{1,15}$/.test(String(size)))
      return Number(size);
    throw damagedPickle();
  });
}

class DataReader {
  private spent = 0;

  constructor(private readonly allowed: number) {}

  private spend(entries: number): void {
    watchMemory(16 * entries);
    if ((this.spent += entries) <= this.allowed) return;
    throw new InputError(
      `the pickle repeats its own parts, and would expand to over ${counted(this.allowed, "entry", "entries")}. ` +
        "Save the table with numpy.save.",
    );
  }

  /** The limit on `depth` also stops an object that contains itself. */
  data(node: unknown, depth: number): unknown {
    requireWithinLimit("levels of nesting", depth);
    this.spend(1);
    if (node instanceof Name) throw notData(node.text);
    if (node instanceof Call) return this.call(node, depth + 1);
    if (Array.isArray(node)) return node.map((item) => this.data(item, depth + 1));
    if (typeof node === "bigint") this.spend(node.toString(16).length);
    return typeof node === "string" || node instanceof Uint8Array ? this.text(node) : node;
  }

  /** Python 2 pickles its text as bytes. */
  private text(node: unknown): string {
    if (typeof node !== "string" && !(node instanceof Uint8Array)) throw damagedPickle();
    this.spend(node.length);
    requireWithinLimit("bytes of text", node.length);
    return typeof node === "string" ? node : new TextDecoder().decode(node);
  }

  /** Protocol 2 has no bytes, so Python 3 pickles a call that makes them from Latin-1 text. */
  private bytes(node: unknown): Uint8Array {
    if (node instanceof Uint8Array) return node;
    if (!(node instanceof Call && /^(_codecs\.encode|builtins\.bytes)$/.test(node.callee)))
      throw damagedPickle();
    const text = this.text(node.args[0] ?? "");
    return new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
  }

  private call(call: Call, depth: number): unknown {
    const { callee, args, state } = call;
    switch (callee) {
      case "builtins.dict":
      case "collections.OrderedDict":
        if (args.length > 0) throw notData(callee);
        return this.dict(new Map(), call, depth);
      case "collections.defaultdict": {
        const isZero = args[0] instanceof Name && /^builtins\.(float|int)$/.test(args[0].text);
        return this.dict(isZero ? new ZeroByDefault() : new Map(), call, depth);
      }
      case "numpy.core.multiarray.scalar":
        return readable(this.array(args[1], this.layout(args[0], [])), "decimal")[0];
      case "numpy.core.multiarray._reconstruct": {
        const [, shape, dtype, inColumns, contents] = listOf(state);
        // The texts of a StringDType are pickled one by one, as objects are.
        if (dtype instanceof Call && dtype.callee === STRING_DTYPE)
          return this.objects(contents, sizesOf(shape), depth);
        const layout = this.layout(dtype, shape, inColumns === true);
        if (layout.type.startsWith("O")) return this.objects(contents, layout.shape, depth);
        const array = this.array(contents, layout);
        return layout.shape.length > 0 ? array : readable(array, "decimal")[0];
      }
      case "numpy.core.numeric._frombuffer": {
        const [contents, dtype, shape, order, axisOrder] = args;
        const stored = this.layout(dtype, shape, order === "F");
        if (order !== "K") return this.array(contents, stored);
        // The array is the stored one, transposed to this order of axes.
        const axes = sizesOf(axisOrder);
        const fits = axes.length === stored.shape.length && axes.every((_, k) => axes.includes(k));
        if (!fits) throw damagedPickle();
        return this.array(contents, { ...stored, shape: axes.map((k) => stored.shape[k]), axes });
      }
      default:
        // Older Pythons make an instance of a class through a helper, which takes the class first.
        throw notData(
          /^copy_?reg\./.test(callee) && args[0] instanceof Name ? args[0].text : callee,
        );
    }
  }

  private dict(map: Map<string, unknown>, { items }: Call, depth: number): Map<string, unknown> {
    if (items.length % 2 === 1) throw damagedPickle();
    for (let k = 0; k < items.length; k += 2) {
      const key = keyText(this.data(items[k], depth));
      if (map.has(key)) throw givenTwice(`the key ${quote(key)}`);
      map.set(key, this.data(items[k + 1], depth));
    }
    return map;
  }

  private layout(dtype: unknown, sizes: unknown, inColumns: boolean = false): ArrayLayout {
    if (!(dtype instanceof Call)) throw damagedPickle();
    if (dtype.callee !== "numpy.dtype") throw notData(dtype.callee);
    const shape = sizesOf(sizes);
    // An axis of length 1 adds a list for each entry, and no bytes.
    this.spend(Math.min(product(shape.slice(0, -1)) * shape.length || 0, this.allowed));
    return {
      type: this.text(dtype.args[0]),
      bigEndian: this.text(listOf(dtype.state)[1]) === ">",
      shape,
      axes: inColumns ? fortranAxes(shape) : undefined,
    };
  }

  private array(contents: unknown, layout: ArrayLayout): List {
    const bytes = this.bytes(contents);
    this.spend(bytes.length);
    return readArray(bytes, layout);
  }

  /** An array of Python objects. One without axes is how numpy.save wraps a dict. */
  private objects(contents: unknown, shape: readonly number[], depth: number): unknown {
    const items = listOf(contents).map((item) => this.data(item, depth + shape.length));
    if (items.length !== product(shape)) throw damagedPickle();
    return shape.length === 0 ? items[0] : items.length === 0 ? [] : nested(items, shape);
  }
}

/**
 * The lists, Maps, numbers and text that a pickle holds. Nothing in it is run. A key becomes the
 * text that Python would print for it, such as "(0, 1)".
 */
export function readPickle(bytes: Uint8Array): unknown {
  const reader = new DataReader(ALLOWED.entries + ALLOWED.perByte * bytes.length);
  return reader.data(describePickle(bytes), 1);
}
