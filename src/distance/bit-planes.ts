// Compares 32 positions at a time. A word has one plane of bits for "comparable" and one for each state.
// Two cells differ by g or more when they still share no state after one of them is widened by g − 1 states each
// way. So an ordered position is one unordered comparison for each g, and d and d² are sums over those.
import { ANY_STATE, type Position, type Reading } from "./readings.js";
import type { Contribution, Measure, Tally } from "./tally.js";

const WORD_BITS = 32;
/** Two counts share an integer, 16 bits each. */
const MOST_WORDS_IN_BLOCK = 1000;
const MOST_ORDERED_STEPS = 12;
const MOST_UNORDERED_STATES = 64;

/** A position with a plane for each of its states. */
export interface Packable {
  position: Position;
  planes: Map<number, number>;
  planeCount: number;
  /** The number of values that g takes. */
  levels: number;
}

interface Word {
  /** The planes of states, and the one before them. */
  stride: number;
  /** Row after row. */
  bits: Int32Array;
}

function distinctStates(readings: readonly Reading[], most: number): number[] | undefined {
  const states = new Set<number>();
  for (const reading of readings) {
    if (typeof reading === "number") states.add(reading);
    else if (reading !== null) for (const state of reading.states) states.add(state);
    if (states.size > most) return undefined;
  }
  return [...states];
}

/** Undefined where the states are too many, or not whole steps apart. */
export function packable(position: Position): Packable | undefined {
  const { ordered, range, readings } = position;
  if (ordered && range > MOST_ORDERED_STEPS) return undefined;
  const states = distinctStates(readings, MOST_UNORDERED_STATES);
  if (states === undefined || (ordered && !states.every(Number.isInteger))) return undefined;
  const least = Math.min(...states);
  const planes = new Map(states.map((state, index) => [state, ordered ? state - least : index]));
  const planeCount = Math.max(2, ordered ? range + 1 : states.length);
  return { position, planes, planeCount, levels: Math.max(1, range) };
}

/** A mean over pairs of states is no whole number, so such cells are left out of the planes. */
export function isAveraged(reading: Reading): boolean {
  return typeof reading === "object" && reading !== null && reading.averaged;
}

function packWord(members: readonly Packable[], rows: number): Word {
  const stride = 1 + Math.max(...members.map(({ planeCount }) => planeCount));
  const bits = new Int32Array(rows * stride);
  members.forEach(({ position: { readings }, planes }, place) => {
    const bit = 1 << place;
    for (let row = 0, at = 0; row < rows; row++, at += stride) {
      const reading = readings[row];
      if (reading === null || isAveraged(reading)) continue;
      bits[at] |= bit;
      if (typeof reading === "number") bits[at + 1 + (planes.get(reading) as number)] |= bit;
      else if (reading === ANY_STATE) for (let plane = 1; plane < stride; plane++) bits[at + plane] |= bit;
      else for (const state of reading.states) bits[at + 1 + (planes.get(state) as number)] |= bit;
    }
  });
  return { stride, bits };
}

function widen({ stride, bits }: Word, row: number, reach: number, probe: Int32Array): void {
  const start = row * stride;
  probe[0] = bits[start];
  for (let plane = 1; plane < stride; plane++) {
    const last = Math.min(stride - 1, plane + reach);
    let near = 0;
    for (let other = Math.max(1, plane - reach); other <= last; other++) near |= bits[start + other];
    probe[plane] = near;
  }
}

/** Adds to `counts`, for each row up to `last`: comparable positions in the high half, differing ones in the low. */
function compareWord({ stride, bits }: Word, probe: Int32Array, last: number, counts: Int32Array): void {
  const known = probe[0];
  const first = probe[1];
  const second = probe[2];
  for (let other = 0, at = 0; other <= last; other++, at += stride) {
    let shared = (first & bits[at + 1]) | (second & bits[at + 2]);
    for (let plane = 3; plane < stride; plane++) shared |= probe[plane] & bits[at + plane];
    let both = known & bits[at];
    let apart = both & ~shared;
    // Two population counts, which join once each fits in half a word.
    both = (both - ((both >>> 1) & 0x55555555)) | 0;
    apart = (apart - ((apart >>> 1) & 0x55555555)) | 0;
    both = ((both & 0x33333333) + ((both >>> 2) & 0x33333333)) | 0;
    apart = ((apart & 0x33333333) + ((apart >>> 2) & 0x33333333)) | 0;
    let joined = ((both + (both << 16)) & ~0xffff) | ((apart + (apart >>> 16)) & 0xffff);
    joined = ((joined & 0x0f0f0f0f) + ((joined >>> 4) & 0x0f0f0f0f)) | 0;
    counts[other] += (joined + (joined >>> 8)) & 0x00ff00ff;
  }
}

function addComparable(counts: Int32Array, last: number, each: number, { count, size }: Tally): void {
  for (let other = 0; other <= last; other++) {
    const comparable = counts[other] >> 16;
    count[other] += comparable;
    size[other] += each * comparable;
  }
}

function addLevel(counts: Int32Array, last: number, level: number, factor: number, tally: Tally): void {
  const { total, gather } = tally;
  if (gather === "largest") {
    for (let other = 0; other <= last; other++) {
      if ((counts[other] & 0xffff) !== 0 && total[other] < level) total[other] = level;
    }
    return;
  }
  const each = gather === "sum" ? factor : factor * (2 * level - 1);
  for (let other = 0; other <= last; other++) total[other] += each * (counts[other] & 0xffff);
}

function chunks<Item>(items: readonly Item[], length: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, index) =>
    items.slice(index * length, (index + 1) * length),
  );
}

/** For positions that agree in their factor, their size and their levels. */
export function bitContributions(members: readonly Packable[], measure: Measure): Contribution[] {
  const [{ position, levels }] = members;
  const rows = position.readings.length;
  const factor = measure.factor(position);
  const size = measure.size(position);
  const alikeTogether = members.toSorted((a, b) => a.planeCount - b.planeCount);
  const words = chunks(alikeTogether, WORD_BITS).map((word) => packWord(word, rows));
  const probe = new Int32Array(words[words.length - 1].stride);
  const counts = new Int32Array(rows);
  return chunks(words, MOST_WORDS_IN_BLOCK).map((block) => (row, tally) => {
    for (let level = 1; level <= levels; level++) {
      counts.fill(0, 0, row + 1);
      for (const word of block) {
        widen(word, row, level - 1, probe);
        if (probe[0] !== 0) compareWord(word, probe, row, counts);
      }
      if (level === 1) addComparable(counts, row, size, tally);
      addLevel(counts, row, level, factor, tally);
    }
  });
}
