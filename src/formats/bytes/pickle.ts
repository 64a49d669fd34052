/**
 * The instructions of a Python pickle, of protocols 2 to 5. A pickle is a program that builds an
 * object by importing and calling functions. Here each import and call is only written down, as a
 * Name or a Call, and pickled-data.ts gives a meaning to the few that stand for data.
 */
import { InputError } from "../../common/errors.js";
import { requireWithinLimit } from "../../common/limits.js";
import { watchMemory } from "../../common/memory.js";
import { quote } from "../../common/text.js";
import { refuseSecondArray } from "./array.js";

/** A class or function that the pickle would import, such as "numpy.dtype". */
export class Name {
  readonly text: string;

  /** Python 2 and NumPy 2 have other names for the same modules. */
  constructor(module: string, name: string) {
    const usual = module
      .replace(/^__builtin__$/, "builtins")
      .replace(/^numpy\._core/, "numpy.core");
    this.text = `${usual}.${name}`;
  }
}

/** A call that the pickle would make, with what it would then put into the result. */
export class Call {
  /** What is appended to the result. For a dict, keys and values alternate. */
  readonly items: unknown[] = [];
  /** What would be given to the result's `__setstate__`. */
  state: unknown;

  constructor(
    readonly callee: string,
    readonly args: readonly unknown[] = [],
  ) {}
}

/** The error for a pickle that Python could not have written. */
export function damagedPickle(): InputError {
  return new InputError("the pickle is damaged or cut short. Save it again with pickle.dump.");
}

const SAVE_TENSOR = 'Save the table with numpy.save("q.npy", Q.detach().cpu().numpy()).';

/** The error for a file of torch.save. */
export function savedByTorch(): InputError {
  return new InputError(`this file is from torch.save, whose format is not read. ${SAVE_TENSOR}`);
}

/** Unless it writes a zip file, torch.save begins with a pickle of this number. */
const TORCH_MAGIC = 0x1950a86a20f9469cfc6cn;

/** The error for a pickle that holds an object of this class. */
export function notData(className: string): InputError {
  if (className.startsWith("torch._utils._rebuild"))
    return new InputError(`the pickle holds a PyTorch tensor, which is not read. ${SAVE_TENSOR}`);
  return new InputError(
    `the pickle holds an object of the class ${quote(className)}, and only arrays, numbers, text, lists and dicts are read. ` +
      'Save the table alone: pickle.dump(Q, open("q.pkl", "wb")), where Q is an array or a dict.',
  );
}

function storedElsewhere(): InputError {
  return new InputError(
    "the pickle refers to data that is stored outside it. Save the table with numpy.save.",
  );
}

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The stack machine that Python's pickletools describes. Lists and tuples both become arrays. */
class Machine {
  private at = 0;
  private readonly view: DataView;
  private readonly stack: unknown[] = [];
  /** The height of the stack at each MARK that is still open. */
  private readonly marks: number[] = [];
  /** The objects that the pickle has numbered, so as to refer to them again. */
  private readonly memo: unknown[] = [];

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  run(): unknown {
    const STOP = 0x2e;
    for (let code = this.unsigned(1); code !== STOP; code = this.unsigned(1)) {
      watchMemory(100);
      const made = this.step(code);
      if (made !== undefined) this.stack.push(made);
    }
    if (this.stack.length !== 1) throw damagedPickle();
    if (this.at === this.bytes.length) return this.stack[0];
    if (this.stack[0] === TORCH_MAGIC) throw savedByTorch();
    refuseSecondArray(this.bytes.subarray(this.at));
    throw new InputError(
      "the file goes on after its first pickle. Save the table alone, with one call of pickle.dump.",
    );
  }

  /** Moves past so many bytes, and returns where they start. */
  private skip(length: number): number {
    if (length > this.bytes.length - this.at) throw damagedPickle();
    return (this.at += length) - length;
  }

  private unsigned(width: number): number {
    const start = this.skip(width);
    let number = 0;
    for (let k = width - 1; k >= 0; k--) number = number * 256 + this.bytes[start + k];
    return number;
  }

  /** The bytes that follow their own count, which is `width` bytes wide. */
  private counted(width: number): Uint8Array {
    return this.bytes.subarray(this.skip(this.unsigned(width)), this.at);
  }

  private text(bytes: Uint8Array): string {
    requireWithinLimit("bytes of text", bytes.length);
    return UTF8.decode(bytes);
  }

  private line(): string {
    const end = this.bytes.indexOf(10, this.at);
    if (end < 0) throw damagedPickle();
    return this.text(this.bytes.subarray(this.skip(end + 1 - this.at), end));
  }

  /** An integer of any size, in two's complement with its lowest byte first. */
  private long(width: number): bigint {
    const bytes = this.counted(width);
    requireWithinLimit("digits in a number", Math.floor(bytes.length * Math.log10(256)));
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).reverse();
    return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex.join("")}`));
  }

  private pop(count: number): unknown[] {
    if (!(count >= 0 && count <= this.stack.length)) throw damagedPickle();
    return this.stack.splice(this.stack.length - count);
  }

  private popToMark(): unknown[] {
    return this.pop(this.stack.length - (this.marks.pop() ?? NaN));
  }

  private append(items: readonly unknown[]): void {
    const target = this.stack.at(-1);
    const list = target instanceof Call ? target.items : target;
    if (!Array.isArray(list)) throw damagedPickle();
    for (const item of items) list.push(item);
  }

  /** Python numbers objects in turn, from 0 or from 1. */
  private remember(number: number): void {
    if (this.stack.length === 0 || number > this.memo.length + 1) throw damagedPickle();
    this.memo[number] = this.stack.at(-1);
  }

  private recall(number: number): unknown {
    if (this.memo[number] === undefined) throw damagedPickle();
    return this.memo[number];
  }

  private call([callee, args]: readonly unknown[]): Call {
    if (!Array.isArray(args)) throw damagedPickle();
    if (callee instanceof Call) return new Call(callee.callee);
    if (callee instanceof Name) return new Call(callee.text, args);
    throw damagedPickle();
  }

  /** Carries out one instruction, and returns the object that it makes, if any. */
  // prettier-ignore
  private step(code: number): unknown {
    switch (code) {
      case 0x80: return void this.skip(1); // PROTO
      case 0x95: return void this.skip(8); // FRAME
      case 0x28: return void this.marks.push(this.stack.length); // MARK
      case 0x30: return void this.pop(1); // POP
      case 0x31: return void this.popToMark(); // POP_MARK

      case 0x4e: return null; // NONE
      case 0x88: return true; // NEWTRUE
      case 0x89: return false; // NEWFALSE
      case 0x4b: return this.unsigned(1); // BININT1
      case 0x4d: return this.unsigned(2); // BININT2
      case 0x4a: return this.unsigned(4) | 0; // BININT
      case 0x8a: return this.long(1); // LONG1
      case 0x8b: return this.long(4); // LONG4
      case 0x47: return this.view.getFloat64(this.skip(8)); // BINFLOAT

      case 0x8c: return this.text(this.counted(1)); // SHORT_BINUNICODE
      case 0x58: return this.text(this.counted(4)); // BINUNICODE
      case 0x8d: return this.text(this.counted(8)); // BINUNICODE8
      case 0x43: case 0x55: return this.counted(1); // SHORT_BINBYTES, SHORT_BINSTRING
      case 0x42: case 0x54: return this.counted(4); // BINBYTES, BINSTRING
      case 0x8e: case 0x96: return this.counted(8); // BINBYTES8, BYTEARRAY8

      case 0x5d: case 0x29: return []; // EMPTY_LIST, EMPTY_TUPLE
      case 0x85: case 0x86: case 0x87: return this.pop(code - 0x84); // TUPLE1 to TUPLE3
      case 0x74: return this.popToMark(); // TUPLE
      case 0x7d: return new Call("builtins.dict"); // EMPTY_DICT
      case 0x8f: return new Call("builtins.set"); // EMPTY_SET
      case 0x91: return new Call("builtins.frozenset", this.popToMark()); // FROZENSET
      case 0x61: return this.append(this.pop(1)); // APPEND
      case 0x73: return this.append(this.pop(2)); // SETITEM
      case 0x65: case 0x75: case 0x90: return this.append(this.popToMark()); // APPENDS, SETITEMS, ADDITEMS

      case 0x94: return this.remember(this.memo.length); // MEMOIZE
      case 0x71: return this.remember(this.unsigned(1)); // BINPUT
      case 0x72: return this.remember(this.unsigned(4)); // LONG_BINPUT
      case 0x68: return this.recall(this.unsigned(1)); // BINGET
      case 0x6a: return this.recall(this.unsigned(4)); // LONG_BINGET

      case 0x63: return this.name([this.line(), this.line()]); // GLOBAL
      case 0x93: return this.name(this.pop(2)); // STACK_GLOBAL
      case 0x52: case 0x81: return this.call(this.pop(2)); // REDUCE, NEWOBJ
      case 0x92: return this.call(this.pop(3)); // NEWOBJ_EX
      case 0x62: return this.build(this.pop(2)); // BUILD
      case 0x51: case 0x97: throw storedElsewhere(); // BINPERSID, NEXT_BUFFER
      default: throw damagedPickle();
    }
  }

  private name([module, name]: readonly unknown[]): Name {
    const isShort = (text: unknown): text is string =>
      typeof text === "string" && text.length < 500;
    if (!isShort(module) || !isShort(name)) throw damagedPickle();
    return new Name(module, name);
  }

  private build([target, state]: readonly unknown[]): Call {
    if (!(target instanceof Call)) throw damagedPickle();
    // joblib puts an array's raw bytes next, where instructions should be.
    if (/joblib\./.test(target.callee)) throw notData(target.callee);
    target.state = state;
    return target;
  }
}

/** What a pickle describes: numbers, text, bytes, arrays of these, Names and Calls. Parts may be shared. */
export function describePickle(bytes: Uint8Array): unknown {
  return new Machine(bytes).run();
}
