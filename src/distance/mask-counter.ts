// A mask has one bit for each row. To count, for every row at once, how many of some masks have its bit set, the
// masks are added as binary numbers that stand on end: one plane of bits for the ones, one for the twos, and so on.

const WORD_BITS = 32;
/** The empty mask, which pads a group. */
const EMPTY = 0;
const GROUP = 8;

/** Masks over a fixed number of rows, each known by where it starts. */
export class MaskStore {
  readonly width: number;
  words: Int32Array;
  /** Where the next mask will start. Setting it back frees those after it. */
  end: number;

  constructor(rows: number) {
    this.width = Math.ceil(rows / WORD_BITS);
    this.words = new Int32Array(256 * this.width);
    this.end = this.width;
  }

  /** A new, empty mask. It may replace `words`. */
  create(): number {
    const start = this.end;
    this.end += this.width;
    if (this.end > this.words.length) {
      const larger = new Int32Array(2 * this.words.length);
      larger.set(this.words);
      this.words = larger;
    }
    for (let at = start; at < this.end; at++) this.words[at] = 0;
    return start;
  }

  set(mask: number, row: number): void {
    this.words[mask + (row >> 5)] |= 1 << (row & 31);
  }

  include(mask: number, other: number): void {
    for (let word = 0; word < this.width; word++) this.words[mask + word] |= this.words[other + word];
  }
}

/** Adds eight masks to the three planes that start at `planes`, by carry-save adders, and leaves the eights in `carry`. */
function addGroup(
  store: MaskStore,
  masks: readonly number[],
  from: number,
  planes: number,
  carry: number,
  used: number,
): void {
  const { words, width } = store;
  const a = masks[from];
  const b = masks[from + 1];
  const c = masks[from + 2];
  const d = masks[from + 3];
  const e = masks[from + 4];
  const f = masks[from + 5];
  const g = masks[from + 6];
  const h = masks[from + 7];
  for (let word = 0; word < used; word++) {
    let ones = words[planes + word];
    let twos = words[planes + width + word];
    const fours = words[planes + 2 * width + word];
    let x = words[a + word];
    let y = words[b + word];
    const twosAB = (x & y) | ((x ^ y) & ones);
    ones ^= x ^ y;
    x = words[c + word];
    y = words[d + word];
    const twosCD = (x & y) | ((x ^ y) & ones);
    ones ^= x ^ y;
    const foursAD = (twosAB & twosCD) | ((twosAB ^ twosCD) & twos);
    twos ^= twosAB ^ twosCD;
    x = words[e + word];
    y = words[f + word];
    const twosEF = (x & y) | ((x ^ y) & ones);
    ones ^= x ^ y;
    x = words[g + word];
    y = words[h + word];
    const twosGH = (x & y) | ((x ^ y) & ones);
    const foursEH = (twosEF & twosGH) | ((twosEF ^ twosGH) & twos);
    words[planes + word] = ones ^ x ^ y;
    words[planes + width + word] = twos ^ twosEF ^ twosGH;
    words[planes + 2 * width + word] = fours ^ foursAD ^ foursEH;
    words[carry + word] = (foursAD & foursEH) | ((foursAD ^ foursEH) & fours);
  }
}

/** Adds up to eight planes, the lowest being worth 2^`shift`, to the counts: four rows at a time, a byte each. */
function readPlanes(
  { words, width }: MaskStore,
  planes: number,
  depth: number,
  shift: number,
  used: number,
  counts: Int32Array,
): void {
  for (let word = 0; word < used; word++) {
    for (let bit = 0, row = word * WORD_BITS; bit < 8; bit++, row++) {
      let bytes = 0;
      for (let plane = 0, at = planes + word; plane < depth; plane++, at += width) {
        bytes |= ((words[at] >> bit) & 0x01010101) << plane;
      }
      counts[row] += (bytes & 0xff) << shift;
      counts[row + 8] += ((bytes >> 8) & 0xff) << shift;
      counts[row + 16] += ((bytes >> 16) & 0xff) << shift;
      counts[row + 24] += ((bytes >> 24) & 0xff) << shift;
    }
  }
}

/** Sets `counts`, 32 for each word of a mask, to how many of `masks` hold each row up to `last`. It uses up `masks`. */
export function countMasks(store: MaskStore, masks: number[], last: number, counts: Int32Array): void {
  const used = (last >> 5) + 1;
  const depth = WORD_BITS - Math.clz32(masks.length);
  const planes = store.end;
  for (let plane = 0; plane < depth + 2; plane++) store.create();
  for (let plane = 0, pending = masks; plane < depth; plane += 3) {
    while (pending.length % GROUP !== 0) pending.push(EMPTY);
    const carries: number[] = [];
    for (let from = 0; from < pending.length; from += GROUP) {
      const carry = store.create();
      addGroup(store, pending, from, planes + plane * store.width, carry, used);
      carries.push(carry);
    }
    pending = carries;
  }
  counts.fill(0, 0, used * WORD_BITS);
  for (let plane = 0; plane < depth; plane += 8) {
    readPlanes(store, planes + plane * store.width, Math.min(8, depth - plane), plane, used, counts);
  }
  store.end = planes;
}
