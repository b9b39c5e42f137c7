// SplitMix64 (Steele, Lea and Flood 2014), seeded for each job from that job's own generator.

let state: u64 = 0;

function constant(high: u32, low: u32): u64 {
  return (u64(high) << 32) | low;
}

export function scramble(value: u64): u64 {
  let mixed = (value ^ (value >> 30)) * constant(0xbf58476d, 0x1ce4e5b9);
  mixed = (mixed ^ (mixed >> 27)) * constant(0x94d049bb, 0x133111eb);
  return mixed ^ (mixed >> 31);
}

export function seedRandom(high: u32, low: u32): void {
  state = constant(high, low);
}

export function randomBits(): u64 {
  state += constant(0x9e3779b9, 0x7f4a7c15);
  return scramble(state);
}

export function randomBelow(bound: i32): i32 {
  return i32(((randomBits() >> 32) * u64(bound)) >> 32);
}

/** Uniform on (0, 1]. */
export function randomShare(): f64 {
  return f64((randomBits() >> 11) + 1) / 9007199254740992.0;
}

export function shuffle(items: StaticArray<i32>, count: i32): void {
  for (let last = count - 1; last > 0; last--) {
    const other = randomBelow(last + 1);
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
}
