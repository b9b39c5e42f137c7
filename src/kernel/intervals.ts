// Continuous characters (Farris 1970; Goloboff, Mattoni and Quinteros 2006). A summary holds an interval of whole
// ticks for each: four lower ends in one plane, and their upper ends in the next. A probe holds its edges' hull.
import { characterCount, concavities, criterion, EQUAL, leastLengths, scales, weights } from "./costs";
import { allocate, intervalBytes, intervalsAt, noLanes, PLANE, planeAt, reserveIntervals } from "./layout";

const PAIR: usize = 2 * PLANE;

/** They are the kernel's last characters. */
export let intervalCharacters = 0;
export let ticksPerStep = new StaticArray<f64>(0);
export let intervalSpans = new StaticArray<f64>(0);
/** On the tree. Whole numbers, so booking and unbooking leave no trace. */
export let intervalTicks = new StaticArray<f64>(0);

/** The ticks that the latest join added to each character. */
let tallied: usize = 0;
/** How far the latest fold moved either end of each interval. Laid out as the intervals are. */
let moved: usize = 0;
/**
 * For bounds, in single precision and laid out as the intervals are: d more ticks cost at least slope × d, divided
 * under implied weights by 1 + bend × d.
 */
let slopesAndBends: usize = 0;

/** Call after `declareCharacters`. */
export function declareIntervals(count: i32): void {
  intervalCharacters = count;
  reserveIntervals(((count + 3) >> 2) * PAIR);
  ticksPerStep = new StaticArray<f64>(count);
  intervalSpans = new StaticArray<f64>(count);
  intervalTicks = new StaticArray<f64>(count);
  tallied = allocate(intervalBytes / 2);
  moved = allocate(intervalBytes);
  slopesAndBends = allocate(intervalBytes);
}

function higherLow(a: usize, b: usize): v128 {
  return i32x4.max_s(planeAt(a), planeAt(b));
}

function lowerHigh(a: usize, b: usize): v128 {
  return i32x4.min_s(v128.load(a, PLANE), v128.load(b, PLANE));
}

/** The overlap, or else the gap between. True if that differs from `old`. */
export function foldIntervals(target: usize, a: usize, b: usize, old: usize): bool {
  let changed = noLanes();
  const first = intervalsAt;
  const record = moved - first;
  for (let at = first, end = first + intervalBytes; at < end; at += PAIR) {
    const from = higherLow(a + at, b + at);
    const to = lowerHigh(a + at, b + at);
    const low = i32x4.min_s(from, to);
    const high = i32x4.max_s(from, to);
    const shift = i32x4.max_s(
      i32x4.abs(i32x4.sub(low, planeAt(old + at))),
      i32x4.abs(i32x4.sub(high, v128.load(old + at, PLANE))),
    );
    v128.store(target + at, low);
    v128.store(target + at, high, PLANE);
    v128.store(record + at, shift);
    changed = v128.or(changed, shift);
  }
  return v128.any_true(changed);
}

export function uniteIntervals(target: usize, a: usize, b: usize, c: usize): void {
  for (let at = intervalsAt, end = at + intervalBytes; at < end; at += PAIR) {
    v128.store(target + at, i32x4.min_s(planeAt(a + at), i32x4.min_s(planeAt(b + at), planeAt(c + at))));
    const high = i32x4.max_s(v128.load(b + at, PLANE), v128.load(c + at, PLANE));
    v128.store(target + at, i32x4.max_s(v128.load(a + at, PLANE), high), PLANE);
  }
}

/**
 * No join between the two probes' edges costs less. If `b` is `stale`, from before the latest fold, its intervals
 * can have moved no further than that fold's did.
 */
export function intervalBound(a: usize, b: usize, stale: bool): f64 {
  let sum = noLanes();
  const first = intervalsAt;
  const prices = slopesAndBends - first;
  const shifts = moved - first;
  const bends = criterion !== EQUAL;
  for (let at = first, end = first + intervalBytes; at < end; at += PAIR) {
    let apart = i32x4.sub(higherLow(a + at, b + at), lowerHigh(a + at, b + at));
    if (stale) apart = i32x4.sub(apart, planeAt(shifts + at));
    const ticks = f32x4.convert_i32x4_s(i32x4.max_s(apart, noLanes()));
    let price = f32x4.mul(ticks, planeAt(prices + at));
    if (bends)
      price = f32x4.div(price, f32x4.add(f32x4.splat(1), f32x4.mul(ticks, v128.load(prices + at, PLANE))));
    sum = f32x4.add(sum, price);
  }
  sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
}

function characterOf(interval: i32): i32 {
  return characterCount - intervalCharacters + interval;
}

/** Below the least length, where only part of a tree can be, implied weights go on along their tangent. */
function priceOf(interval: i32, ticks: f64): f64 {
  const character = characterOf(interval);
  const length = ticks / ticksPerStep[interval];
  if (criterion === EQUAL) return weights[character] * length;
  const extra = length - leastLengths[character];
  return (weights[character] * scales[character] * extra) / (concavities[character] + max(0, extra));
}

export function intervalScore(): f64 {
  let score: f64 = 0;
  for (let interval = 0; interval < intervalCharacters; interval++) {
    score += priceOf(interval, intervalTicks[interval]);
  }
  return score;
}

function priceOfMore(interval: i32, ticks: f64): f64 {
  if (criterion === EQUAL) return priceOf(interval, ticks);
  return priceOf(interval, intervalTicks[interval] + ticks) - priceOf(interval, intervalTicks[interval]);
}

/** The sum of what the characters charge for a change of a quarter of their range, which counts as a typical step. */
export function typicalIntervalSteps(): f64 {
  let total: f64 = 0;
  for (let interval = 0; interval < intervalCharacters; interval++) {
    total += priceOfMore(interval, intervalSpans[interval] / 4);
  }
  return total;
}

/** Brings the prices that bounds use up to date with the weights and lengths. */
export function weighIntervals(): void {
  // More than single precision can lose over the whole sum.
  const caution = 1 - 1.2e-7 * (intervalCharacters + 16);
  for (let interval = 0; interval < intervalCharacters; interval++) {
    const character = characterOf(interval);
    const address = slopesAndBends + 8 * interval - 4 * (interval & 3);
    let slope = (caution * weights[character]) / ticksPerStep[interval];
    if (criterion !== EQUAL) {
      const extra = intervalTicks[interval] / ticksPerStep[interval] - leastLengths[character];
      const divisor = concavities[character] + max(0, extra);
      slope *= (scales[character] * concavities[character]) / (divisor * divisor);
      store<f32>(address, f32(1 / (divisor * ticksPerStep[interval])), PLANE);
    }
    store<f32>(address, f32(slope));
  }
}

export function tallyIntervals(a: usize, b: usize): void {
  for (let at: usize = 0; at < intervalBytes; at += PAIR) {
    const here = intervalsAt + at;
    const apart = i32x4.sub(higherLow(a + here, b + here), lowerHigh(a + here, b + here));
    v128.store(tallied + at / 2, i32x4.max_s(apart, noLanes()));
  }
}

/** What the latest join would add to the score. */
export function priceIntervals(): f64 {
  let price: f64 = 0;
  for (let interval = 0; interval < intervalCharacters; interval++) {
    price += priceOfMore(interval, load<i32>(tallied + 4 * interval));
  }
  return price;
}

export function bookIntervals(sign: i32, reweigh: bool): void {
  for (let interval = 0; interval < intervalCharacters; interval++) {
    intervalTicks[interval] += sign * load<i32>(tallied + 4 * interval);
  }
  if (reweigh) weighIntervals();
}

/**
 * Whether some character changes on the edge between subtrees `a` and `b` and subtrees `c` and `d`: in every most
 * parsimonious reconstruction if `always`, else in any of them.
 */
export function intervalChangeOn(a: usize, b: usize, c: usize, d: usize, always: bool): bool {
  for (let interval = 0; interval < intervalCharacters; interval++) {
    if (weights[characterOf(interval)] === 0) continue;
    const at = intervalsAt + 8 * interval - 4 * (interval & 3);
    if (
      liesBelow(a + at, b + at, c + at, d + at, always) ||
      liesBelow(c + at, d + at, a + at, b + at, always)
    )
      return true;
  }
  return false;
}

/** Compares the two pairs' hulls if `wholly`, else their folds. */
function liesBelow(a: usize, b: usize, c: usize, d: usize, wholly: bool): bool {
  const highA = load<i32>(a, PLANE);
  const highB = load<i32>(b, PLANE);
  if (wholly) return max(highA, highB) < min(load<i32>(c), load<i32>(d));
  const top = max(min(highA, highB), max(load<i32>(a), load<i32>(b)));
  return top < min(max(load<i32>(c), load<i32>(d)), min(load<i32>(c, PLANE), load<i32>(d, PLANE)));
}
