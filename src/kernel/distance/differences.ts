// Compares rows of measurements, a word of 64 positions at a time.
//
// `values` holds tiles of 12 rows, position after position, so that a tile fits the first cache and one of a row's
// values meets twelve others at once. A cell that adds no difference is NaN. For each row, `known` has a word of bits:
// of the cells that are numbers where differences are added, and of all that are comparable where sizes are.
// Rows `first` to `end` are compared with every tile up to their own; each has `stride` results.

/** With more, the totals and the values that are added to them no longer fit the registers. */
const TILE_ROWS: usize = 12;
const LINE_BYTES: usize = 8 * TILE_ROWS;
const TILE_BYTES: usize = 64 * LINE_BYTES;

const SUM = 0;
const SQUARES = 1;
const LARGEST = 2;

// pmax and pmin keep their first operand where the second is NaN, so such a cell adds nothing, without a branch.
function gathered(total: v128, own: v128, other: v128, gather: i32): v128 {
  if (gather === SQUARES) {
    const signed = f64x2.sub(own, other);
    return f64x2.add(total, f64x2.pmax(f64x2.splat(0), f64x2.mul(signed, signed)));
  }
  const apart = f64x2.sub(f64x2.pmax(own, other), f64x2.pmin(own, other));
  return gather === SUM ? f64x2.add(total, apart) : f64x2.pmax(total, apart);
}

function compareWithTile(ownValues: usize, ownKnown: u64, tile: usize, totals: usize, gather: i32): void {
  let a = v128.load(totals);
  let b = v128.load(totals, 16);
  let c = v128.load(totals, 32);
  let d = v128.load(totals, 48);
  let e = v128.load(totals, 64);
  let f = v128.load(totals, 80);
  for (let left = ownKnown; left !== 0; left &= left - 1) {
    const offset = usize(ctz(left)) * LINE_BYTES;
    const own = v128.load64_splat(ownValues + offset);
    const line = tile + offset;
    a = inline.always(gathered(a, own, v128.load(line), gather));
    b = inline.always(gathered(b, own, v128.load(line, 16), gather));
    c = inline.always(gathered(c, own, v128.load(line, 32), gather));
    d = inline.always(gathered(d, own, v128.load(line, 48), gather));
    e = inline.always(gathered(e, own, v128.load(line, 64), gather));
    f = inline.always(gathered(f, own, v128.load(line, 80), gather));
  }
  v128.store(totals, a);
  v128.store(totals, b, 16);
  v128.store(totals, c, 32);
  v128.store(totals, d, 48);
  v128.store(totals, e, 64);
  v128.store(totals, f, 80);
}

function compareRows(
  values: usize,
  known: usize,
  first: usize,
  end: usize,
  totals: usize,
  stride: usize,
  gather: i32,
): void {
  for (let top: usize = 0; top < end; top += TILE_ROWS) {
    const tile = values + (top / TILE_ROWS) * TILE_BYTES;
    for (let row = max(first, top); row < end; row++) {
      const ownValues = values + (row / TILE_ROWS) * TILE_BYTES + 8 * (row % TILE_ROWS);
      inline.always(
        compareWithTile(
          ownValues,
          load<u64>(known + 8 * row),
          tile,
          totals + 8 * ((row - first) * stride + top),
          gather,
        ),
      );
    }
  }
}

export function addSums(
  values: usize,
  known: usize,
  first: usize,
  end: usize,
  totals: usize,
  stride: usize,
): void {
  inline.always(compareRows(values, known, first, end, totals, stride, SUM));
}

export function addSquares(
  values: usize,
  known: usize,
  first: usize,
  end: usize,
  totals: usize,
  stride: usize,
): void {
  inline.always(compareRows(values, known, first, end, totals, stride, SQUARES));
}

export function addLargest(
  values: usize,
  known: usize,
  first: usize,
  end: usize,
  totals: usize,
  stride: usize,
): void {
  inline.always(compareRows(values, known, first, end, totals, stride, LARGEST));
}

/** `sums` has, for each byte of the word, the size of each of its 256 subsets of positions. */
function sizeOfHalf(sums: usize, bits: u32): f64 {
  const low = load<f64>(sums + 8 * (bits & 255)) + load<f64>(sums + 8 * ((bits >> 8) & 255), 2048);
  return low + (load<f64>(sums + 8 * ((bits >> 16) & 255), 4096) + load<f64>(sums + 8 * (bits >> 24), 6144));
}

function sizeOf(sums: usize, bits: u64): f64 {
  return inline.always(sizeOfHalf(sums, u32(bits))) + inline.always(sizeOfHalf(sums + 8192, u32(bits >> 32)));
}

/** Adds the number and the size of the positions that one row shares with each row up to itself. */
export function addSizes(known: usize, sums: usize, row: usize, counts: usize, sizes: usize): void {
  const own = load<u64>(known + 8 * row);
  const whole = inline.always(sizeOf(sums, own));
  for (let other: usize = 0; other <= row; other++) {
    const both = own & load<u64>(known + 8 * other);
    store<u32>(counts + 4 * other, load<u32>(counts + 4 * other) + u32(popcnt(both)));
    store<f64>(
      sizes + 8 * other,
      load<f64>(sizes + 8 * other) + (both === own ? whole : inline.always(sizeOf(sums, both))),
    );
  }
}
