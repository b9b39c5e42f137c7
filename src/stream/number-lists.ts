// Turning numbers into text is most of the cost of writing a distance matrix. Distances are ratios of small
// counts, so the same few thousand recur, and their text is worth remembering.

const SLOT_BITS = 17;
/** The longest number, such as -0.0000012345678901234567, has 25 letters; a comma follows. */
const SLOT_WORDS = 7;
const COMMA = 0x2c;

/** Writes lists of numbers exactly as JSON.stringify does, with null for NaN. */
export class NumberListEncoder {
  private readonly keys = new Int32Array(2 << SLOT_BITS);
  private readonly lengths = new Uint8Array(1 << SLOT_BITS);
  private readonly texts = new DataView(new ArrayBuffer((SLOT_WORDS * 4) << SLOT_BITS));
  private numbers = new Float64Array(0);
  private bytes = new Uint8Array(0);

  /** What stands between the brackets. The bytes are valid until the next call. */
  encode(values: ArrayLike<number | null>): Uint8Array {
    const { keys, lengths, texts } = this;
    const numbers = this.load(values);
    const halves = new Int32Array(numbers.buffer);
    const out = new DataView(this.bytes.buffer);
    let end = 0;
    for (let index = 0; index < values.length; index++) {
      const low = halves[2 * index];
      const high = halves[2 * index + 1];
      const slot = Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - SLOT_BITS);
      if (keys[2 * slot] !== low || keys[2 * slot + 1] !== high || lengths[slot] === 0) {
        keys[2 * slot] = low;
        keys[2 * slot + 1] = high;
        this.remember(slot, numbers[index]);
      }
      const length = lengths[slot];
      for (let offset = 0, from = slot * SLOT_WORDS * 4; offset < length; offset += 4) {
        out.setInt32(end + offset, texts.getInt32(from + offset, true), true);
      }
      end += length;
    }
    return this.bytes.subarray(0, Math.max(0, end - 1));
  }

  private load(values: ArrayLike<number | null>): Float64Array {
    if (values.length > this.numbers.length) {
      this.numbers = new Float64Array(values.length);
      this.bytes = new Uint8Array(values.length * SLOT_WORDS * 4);
    }
    const { numbers } = this;
    if (ArrayBuffer.isView(values)) numbers.set(values as ArrayLike<number>);
    else for (let index = 0; index < values.length; index++) numbers[index] = values[index] ?? Number.NaN;
    return numbers;
  }

  private remember(slot: number, value: number): void {
    const text = Number.isFinite(value) ? String(value) : "null";
    const start = slot * SLOT_WORDS * 4;
    for (let at = 0; at < text.length; at++) this.texts.setUint8(start + at, text.charCodeAt(at));
    this.texts.setUint8(start + text.length, COMMA);
    this.lengths[slot] = text.length + 1;
  }
}
