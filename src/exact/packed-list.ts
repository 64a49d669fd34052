/** The items that are joined into one text. */
export const PACK_SIZE = 64;

/**
 * A growing list, most of whose items are short texts without commas. Millions of small strings
 * would keep the garbage collector busy, so each full run of texts is joined into one.
 */
export class PackedList<Other extends object> {
  private readonly packs: (string | (string | Other)[])[] = [];
  private open: (string | Other)[] = [];
  /** The pack that was last taken apart, since items are mostly read in order. */
  private unpacked = { index: -1, items: [] as string[] };

  /** Returns the new length. */
  push(item: string | Other): number {
    if (this.open.push(item) === PACK_SIZE) {
      const allText = this.open.every((each) => typeof each === "string");
      this.packs.push(allText ? this.open.join() : this.open);
      this.open = [];
    }
    return this.packs.length * PACK_SIZE + this.open.length;
  }

  at(position: number): string | Other {
    const index = Math.floor(position / PACK_SIZE);
    const pack = index < this.packs.length ? this.packs[index] : this.open;
    if (typeof pack !== "string") return pack[position % PACK_SIZE];
    if (this.unpacked.index !== index) this.unpacked = { index, items: pack.split(",") };
    return this.unpacked.items[position % PACK_SIZE];
  }
}
