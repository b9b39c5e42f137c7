// Numbers splits by their 64-bit keys, whichever side a key is of.

export class SplitTable {
  size = 0;
  private readonly slots: Int32Array;
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private mask = 0;
  private allLow = 0;
  private allHigh = 0;

  constructor(capacity: number) {
    this.slots = new Int32Array(slotsFor(capacity));
    this.lows = new Int32Array(capacity);
    this.highs = new Int32Array(capacity);
  }

  /** Empties the table for up to `expected` splits of the taxa that have this key between them. */
  reset(expected: number, allLow: number, allHigh: number): void {
    this.mask = slotsFor(expected) - 1;
    this.slots.fill(-1, 0, this.mask + 1);
    this.size = 0;
    this.allLow = allLow;
    this.allHigh = allHigh;
  }

  /** The split's number, or −1. */
  find(low: number, high: number): number {
    return this.slots[this.slotOf(low, high)];
  }

  /** The split's number, which is the next one if the split is new. */
  add(low: number, high: number): number {
    const slot = this.slotOf(low, high);
    if (this.slots[slot] < 0) {
      this.lows[this.size] = low;
      this.highs[this.size] = high;
      this.slots[slot] = this.size++;
    }
    return this.slots[slot];
  }

  private slotOf(low: number, high: number): number {
    const { slots, lows, highs, mask } = this;
    const otherLow = low ^ this.allLow;
    const otherHigh = high ^ this.allHigh;
    let slot = hashOfSides(low, otherLow) & mask;
    for (let held = slots[slot]; held >= 0; held = slots[slot]) {
      if (lows[held] === low ? highs[held] === high : lows[held] === otherLow && highs[held] === otherHigh)
        break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}

/** The same for both sides of a split. Their sum would be too, but loses every bit in which they differ. */
export function hashOfSides(one: number, other: number): number {
  return Math.imul(one, other) >>> 6;
}

/** A power of two that leaves at least half of the slots empty. */
export function slotsFor(count: number): number {
  return 2 << (32 - Math.clz32(count));
}
