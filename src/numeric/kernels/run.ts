/**
 * Runs a kernel in WebAssembly, which is quick from its first pass, while JavaScript is quick only
 * once V8 has compiled it. Both are built from one source, and give the same bits.
 */
import { BINARY, SHAPES } from "./compiled.js";
import * as KERNELS from "./entries.js";
import { bytesOf, Heap } from "./layout.js";

type Name = keyof typeof KERNELS;
type Arguments<N extends Name> = Parameters<(typeof KERNELS)[N]>;

/** With less data, copying it costs more than is saved. */
export const LEAST_BYTES = 1 << 12;
/** With more, JavaScript is soon compiled, and a second copy of the data would be felt. */
export const MOST_BYTES = 1 << 26;
/** The unit of memory. The first is left to the compiler. */
const PAGE = 1 << 16;

type Machine = Record<Name, (given: number, changed: number) => number> & {
  readonly memory: WebAssembly.Memory;
};

let compiled: WebAssembly.Module | undefined;
/** Held weakly, since its memory never shrinks. */
let recent: WeakRef<Machine> | undefined;
let refused = false;

/** Returns nothing where WebAssembly is missing, forbidden, or short of address space. */
function machineWithRoom(bytes: number): Machine | undefined {
  if (refused) return undefined;
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(BINARY));
    const machine = recent?.deref() ?? (new WebAssembly.Instance(compiled).exports as Machine);
    recent = new WeakRef(machine);
    const lacking = PAGE + bytes - machine.memory.buffer.byteLength;
    if (lacking > 0) machine.memory.grow(Math.ceil(lacking / PAGE));
    return machine;
  } catch {
    refused = true;
    return undefined;
  }
}

/** Only the second argument is copied back. Returns nothing if WebAssembly cannot be used. */
export function runCompiled(name: Name, given: object, changed: object): boolean | undefined {
  const machine = machineWithRoom(bytesFor(name, given, changed));
  if (!machine) return undefined;
  const heap = new Heap(machine.memory.buffer, PAGE);
  const changedAt = heap.place(changed, SHAPES[name][1]);
  const results = [...heap.copies];
  const outcome = machine[name](heap.place(given, SHAPES[name][0]), changedAt);
  for (const [original, copy] of results) original.set(copy);
  return outcome !== 0;
}

function bytesFor(name: Name, given: object, changed: object): number {
  return bytesOf(given, SHAPES[name][0]) + bytesOf(changed, SHAPES[name][1]);
}

/** Calls the kernel of this name, in WebAssembly if that is worth the copying, and else as it stands. */
export function run<N extends Name>(
  name: N,
  given: Arguments<N>[0],
  changed: Arguments<N>[1],
): boolean {
  const bytes = bytesFor(name, given, changed);
  const plain = KERNELS[name] as (given: object, changed: object) => boolean;
  const worthCopying = bytes >= LEAST_BYTES && bytes <= MOST_BYTES;
  return (worthCopying ? runCompiled(name, given, changed) : undefined) ?? plain(given, changed);
}
