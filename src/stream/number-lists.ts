// Turning numbers into text is most of the cost of writing a distance matrix. Distances are ratios of small
// counts, so the same few thousand recur, and their text is worth remembering.

const SLOT_BITS = 18;
const MOST_ENTRIES = 1 << 16;
// An entry is the number, its text and a comma, and the length of those. The longest text has 25 letters.
const TEXT = 8;
const LENGTH = 39;
const ENTRY_BYTES = 40;
const COMMA = 0x2c;

/** Writes lists of numbers exactly as JSON.stringify does, with null for NaN. */
export class NumberListEncoder {
  /** Where the entry with each hash starts; 0 for none. An entry may since have been given to another number. */
  private readonly slots = new Int32Array(1 << SLOT_BITS);
  private readonly entries = new DataView(new ArrayBuffer(ENTRY_BYTES * (MOST_ENTRIES + 1)));
  private latest = 0;
  private numbers = new Float64Array(0);
  private halves = new Int32Array(0);
  private out = new DataView(new ArrayBuffer(0));

  /** What stands between the brackets. The bytes are valid until the next call. */
  encode(values: ArrayLike<number | null>): Uint8Array {
    this.load(values);
    return new Uint8Array(this.out.buffer, 0, Math.max(0, this.write(values.length) - 1));
  }

  private load(values: ArrayLike<number | null>): void {
    if (values.length > this.numbers.length) {
      this.numbers = new Float64Array(values.length);
      this.halves = new Int32Array(this.numbers.buffer);
      this.out = new DataView(new ArrayBuffer(values.length * ENTRY_BYTES));
    }
    const { numbers } = this;
    if (ArrayBuffer.isView(values)) numbers.set(values as ArrayLike<number>);
    else for (let index = 0; index < values.length; index++) numbers[index] = values[index] ?? Number.NaN;
  }

  private write(count: number): number {
    const { slots, entries, halves, out } = this;
    let end = 0;
    for (let index = 0; index < count; index++) {
      const low = halves[2 * index];
      const high = halves[2 * index + 1];
      const slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - SLOT_BITS);
      let entry = slots[slot];
      if (
        entry === 0 ||
        entries.getInt32(entry, true) !== low ||
        entries.getInt32(entry + 4, true) !== high
      ) {
        entry = this.remember(index);
        slots[slot] = entry;
      }
      // Eight letters move as one double. Plain text never spells a NaN, whose bits might not survive the move.
      out.setFloat64(end, entries.getFloat64(entry + TEXT, true), true);
      out.setFloat64(end + 8, entries.getFloat64(entry + TEXT + 8, true), true);
      out.setFloat64(end + 16, entries.getFloat64(entry + TEXT + 16, true), true);
      out.setInt16(end + 24, entries.getInt16(entry + TEXT + 24, true), true);
      end += entries.getUint8(entry + LENGTH);
    }
    return end;
  }

  private remember(index: number): number {
    const { entries, halves } = this;
    this.latest = (this.latest % MOST_ENTRIES) + 1;
    const entry = this.latest * ENTRY_BYTES;
    const value = this.numbers[index];
    const text = Number.isFinite(value) ? `${value}` : "null";
    entries.setInt32(entry, halves[2 * index], true);
    entries.setInt32(entry + 4, halves[2 * index + 1], true);
    for (let at = 0; at < text.length; at++) entries.setUint8(entry + TEXT + at, text.charCodeAt(at));
    entries.setUint8(entry + TEXT + text.length, COMMA);
    entries.setUint8(entry + LENGTH, text.length + 1);
    return entry;
  }
}
