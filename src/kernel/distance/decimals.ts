// Writes numbers as JSON does: with the fewest digits that read back as the same number.
//
// A number m · 2^e is multiplied by the power of ten 10^k that makes its neighbours between 1 and 10 units away. Then
// at most one multiple of ten reads back as it, and failing that the nearest whole number does (Giulietti's
// Schubfach rests on the same fact). From 1e-6 to 1e15, m · 5^k fits 128 bits, so all of this is exact.

const ZEROS: u64 = (u64(0x30303030) << 32) | 0x30303030;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const NULL_TEXT: u32 = 0x6c6c756e;
const DIGITS: usize = 24;
const POWERS_OF_FIVE = memory.data(8 * 24, 8);
/** Room for the digits, and for reading past them. */
const SCRATCH = memory.data(64, 8);

function highProduct(x: u64, y: u64): u64 {
  const low = (x & 0xffffffff) * (y & 0xffffffff);
  // Neither factor has more than 53 bits, so the middle terms cannot overflow.
  const middle = (x >> 32) * (y & 0xffffffff) + (x & 0xffffffff) * (y >> 32) + (low >> 32);
  return (x >> 32) * (y >> 32) + (middle >> 32);
}

/** A 64-bit division is slow, so the quotient is estimated in floating point and then mended. */
function hundredMillions(value: u64): u64 {
  const estimate = i64(reinterpret<u64>(f64(i64(value)) * 1e-8 + 4503599627370496.0) & 0xffffffffff);
  return u64(estimate + ((i64(value) - estimate * 100000000) >> 63));
}

/** The eight digits of a number, a byte each, with the first in the lowest byte. */
function eightDigits(value: u32): u64 {
  const upper = value / 10000;
  const fours = u64(upper) | (u64(value - upper * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0xf000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

/** `units` has 16 or 17 digits, of which the last `places` follow the point. */
function writeUnits(units: u64, places: usize, out: usize): usize {
  const leading = inline.always(hundredMillions(units));
  const first = u32(leading) / 100000000;
  const middle = inline.always(eightDigits(u32(leading) - first * 100000000));
  const last = inline.always(eightDigits(u32(units - leading * 100000000)));
  store<u64>(SCRATCH, ZEROS | (u64(first) << 56));
  store<u64>(SCRATCH, ZEROS | middle, 8);
  store<u64>(SCRATCH, ZEROS | last, 16);
  const point = DIGITS - places;
  const start = min(point - 1, 8 - usize(first !== 0));
  const end = DIGITS - usize(last !== 0 ? clz(last) >> 3 : 8 + (clz(middle) >> 3));
  const fraction = out + point - start;
  v128.store(out, v128.load(SCRATCH + start));
  if (end <= point) return fraction;
  store<u8>(fraction, POINT);
  v128.store(fraction, v128.load(SCRATCH + point), 1);
  store<u64>(fraction, load<u64>(SCRATCH + point, 16), 17);
  return fraction + 1 + end - point;
}

function writeNumber(value: f64, out: usize): usize {
  const bits = reinterpret<u64>(value);
  const mantissa = (bits & 0xfffffffffffff) | 0x10000000000000;
  const halvings = 1075 - u32(bits >> 52);
  // 78913 / 2^18 is log10(2).
  const places = ((halvings * 78913) >> 18) + 1;
  const shift = u64(halvings - places);
  const spacing = load<u64>(POWERS_OF_FIVE + 8 * places);
  const low = mantissa * spacing;
  const units = (inline.always(highProduct(mantissa, spacing)) << (64 - shift)) | (low >> shift);
  const unit = u64(1) << shift;
  const rest = low & (unit - 1);
  // 2^32 leaves 6 when divided by 10.
  const lastDigit = u64((6 * u32(units >> 32) + (u32(units) % 10)) % 10);
  const aboveTen = lastDigit * unit + rest;
  // The spacing is odd, so no multiple of ten lies exactly halfway to a neighbour. Below a power of two the neighbour
  // is nearer, but those in this range are themselves multiples of ten.
  const nearest = units + u64(2 * rest + (units & 1) > unit);
  const upwards = select<u64>(units - lastDigit + 10, nearest, 2 * (10 * unit - aboveTen) < spacing);
  return inline.always(
    writeUnits(select<u64>(units - lastDigit, upwards, 2 * aboveTen < spacing), places, out),
  );
}

/** Each number and a comma, with null for NaN. Gives the end of the text, or 0 if a number is out of range. */
export function writeDecimals(numbers: usize, count: usize, out: usize): usize {
  for (let place: usize = 0, power: u64 = 1; place < 24; place++, power *= 5)
    store<u64>(POWERS_OF_FIVE + 8 * place, power);
  let end = out;
  for (let index: usize = 0; index < count; index++) {
    const signed = load<f64>(numbers + 8 * index);
    const value = abs(signed);
    store<u8>(end, MINUS);
    end += usize(signed < 0);
    if (value >= 1e-6 && value < 1e15) end = inline.always(writeNumber(value, end));
    else if (value === 0) store<u8>(end++, u8(ZEROS));
    else if (Number.isNaN(value)) {
      store<u32>(end, NULL_TEXT);
      end += 4;
    } else return 0;
    store<u8>(end++, COMMA);
  }
  return end;
}
