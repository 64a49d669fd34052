/**
 * What passes between a solver and the certificate. A solver may be faulty in any way, so what it
 * hands over is checked for its form and kept from changing, and so is the model that it was lent.
 * A failure here is a bug in this package, and never the user's.
 */
import type { Ratio } from "../exact/ratio.js";
import type { Table } from "../model/table.js";

/** The error for a solver's answer that the certificate refuses. */
export function refusal(reason: string): Error {
  return new Error(`the solution failed its own check: ${reason}`);
}

function requireOneForEachState({ stateCount }: Table, { length }: ArrayLike<unknown>): void {
  if (length !== stateCount) throw refusal(`it has ${length} entries for ${stateCount} states`);
}

/** Freezes a number, once its denominator is seen to be positive, as every comparison assumes. */
export function sealRatio(x: Ratio): void {
  if (!(Object.freeze(x).den > 0n)) throw refusal("a denominator is not positive");
}

/** Checks the form of exact values and freezes them, so that what is proved of them stays true. */
export function seal(table: Table, values: readonly Ratio[]): void {
  requireOneForEachState(table, Object.freeze(values));
  for (const value of values) sealRatio(value);
}

/** A typed array cannot be frozen, so the certificate works on its own copy of a solver's. */
export function ownCopy<T extends Float64Array | Int32Array | Uint8Array>(
  table: Table,
  guess: T,
): T {
  requireOneForEachState(table, guess);
  return guess.slice() as T;
}

type Column = Float64Array | Int32Array | Uint8Array;

/** The checksum that each column had when a solver was first lent it. */
const checksums = new WeakMap<Column, number>();

function columnsOf(table: Table): Column[] {
  return [...new Set(Object.values(table).filter(ArrayBuffer.isView) as Column[])];
}

/** A change to one word always changes this. Several changes cancel about once in 2^32 times. */
function checksum(column: Column): number {
  const { buffer, byteOffset, byteLength } = column;
  const words =
    column instanceof Float64Array ? new Int32Array(buffer, byteOffset, byteLength / 4) : column;
  let sum = 0;
  for (let i = 0; i < words.length; i++)
    sum = Math.imul(((sum << 13) | (sum >>> 19)) ^ words[i], 0x9e3779b1);
  return sum;
}

/** Call before a solver gets a table's columns. It shares them, since copies would double the memory. */
export function lend(table: Table): Table {
  for (const column of columnsOf(table))
    if (!checksums.has(column)) checksums.set(column, checksum(column));
  return table;
}

/** Call before a proof about a table. It costs nothing unless the table has been lent. */
export function requireUnchanged(table: Table): void {
  if (
    columnsOf(table).some((each) => checksums.has(each) && checksums.get(each) !== checksum(each))
  )
    throw refusal("the solver wrote into the model");
}
