// Householder reduction, then the implicit QR iteration with Wilkinson's shift.
// ml-matrix has the same algorithm, but walks down columns, which is several times slower on large matrices.
// Here every inner loop runs along a row, and the hottest take several steps a turn, which V8 does not do unasked.

export interface Eigensystem {
  /** Descending. */
  values: number[];
  /** Of unit length. */
  vectors: Float64Array[];
}

export interface Tridiagonal {
  diagonal: Float64Array;
  /** `beside[i]` joins i and i + 1. */
  beside: Float64Array;
}

const MOST_SWEEPS_A_VALUE = 60;

export function dot(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  let at = 0;
  for (; at < length - 3; at += 4) {
    sum += a[at] * b[at] + a[at + 1] * b[at + 1] + (a[at + 2] * b[at + 2] + a[at + 3] * b[at + 3]);
  }
  for (; at < length; at++) sum += a[at] * b[at];
  return sum;
}

export function addMultiple(
  target: Float64Array,
  factor: number,
  source: Float64Array,
  length: number,
): void {
  let at = 0;
  for (; at < length - 3; at += 4) {
    target[at] += factor * source[at];
    target[at + 1] += factor * source[at + 1];
    target[at + 2] += factor * source[at + 2];
    target[at + 3] += factor * source[at + 3];
  }
  for (; at < length; at++) target[at] += factor * source[at];
}

export function identityRows(size: number): Float64Array[] {
  return Array.from({ length: size }, (_, row) => new Float64Array(size).fill(1, row, row + 1));
}

/** Turns `row[0 … length − 1]` into the u of a reflection I − uuᵀ that leaves only its last entry, and returns that. */
function makeReflector(row: Float64Array, length: number): number {
  const last = row[length - 1];
  const rest = dot(row, row, length - 1);
  if (rest < 1e-280) {
    row.fill(0, 0, length);
    return last;
  }
  const result = (last > 0 ? -1 : 1) * Math.sqrt(rest + last * last);
  row[length - 1] = last - result;
  const scale = 1 / Math.sqrt(result * (result - last));
  for (let at = 0; at < length; at++) row[at] *= scale;
  return result;
}

/** Reflects the leading `size` rows and columns, of which only the lower triangle is kept. */
function reflect(rows: readonly Float64Array[], u: Float64Array, size: number, work: Float64Array): void {
  work.fill(0);
  for (let index = 0; index < size; index++) {
    const row = rows[index];
    const own = u[index];
    let sum = row[index] * own;
    for (let at = 0; at < index; at++) {
      sum += row[at] * u[at];
      work[at] += row[at] * own;
    }
    work[index] += sum;
  }
  addMultiple(work, -dot(work, u, size) / 2, u, size);
  for (let index = 0; index < size; index++) {
    const row = rows[index];
    const own = u[index];
    const ownWork = work[index];
    for (let at = 0; at <= index; at++) row[at] -= own * work[at] + ownWork * u[at];
  }
}

/** Leaves each reflector in the row that it cleared. */
function reduce(rows: readonly Float64Array[], progress: (share: number) => void): Tridiagonal {
  const size = rows.length;
  const beside = new Float64Array(size);
  const work = new Float64Array(size);
  for (let last = size - 1; last > 0; last--) {
    beside[last - 1] = makeReflector(rows[last], last);
    reflect(rows, rows[last], last, work);
    progress(1 - (last / size) ** 3);
  }
  return { diagonal: Float64Array.from(rows, (row, index) => row[index]), beside };
}

function basisFrom(reflectors: readonly Float64Array[], progress: (share: number) => void): Float64Array[] {
  const basis = identityRows(reflectors.length);
  for (let length = 1; length < reflectors.length; length++) {
    const u = reflectors[length];
    for (let row = 0; row < length; row++) addMultiple(basis[row], -dot(basis[row], u, length), u, length);
    progress((length / reflectors.length) ** 3);
  }
  return basis;
}

/** Turns rows `first` and `first + 1` by the first of `turns` (a cosine and a sine), the next two by the next, and so on. */
function rotate(basis: readonly Float64Array[], first: number, turns: readonly number[]): void {
  const length = basis[first].length;
  let done = 0;
  for (; done + 6 <= turns.length; done += 6) {
    const top = first + done / 2;
    const a = basis[top];
    const b = basis[top + 1];
    const c = basis[top + 2];
    const d = basis[top + 3];
    const cosA = turns[done];
    const sinA = turns[done + 1];
    const cosB = turns[done + 2];
    const sinB = turns[done + 3];
    const cosC = turns[done + 4];
    const sinC = turns[done + 5];
    for (let at = 0; at < length; at++) {
      const inA = a[at];
      const inB = b[at];
      const inC = c[at];
      const inD = d[at];
      const turnedB = cosA * inB - sinA * inA;
      const turnedC = cosB * inC - sinB * turnedB;
      a[at] = cosA * inA + sinA * inB;
      b[at] = cosB * turnedB + sinB * inC;
      c[at] = cosC * turnedC + sinC * inD;
      d[at] = cosC * inD - sinC * turnedC;
    }
  }
  for (; done < turns.length; done += 2) {
    const [upper, lower] = basis.slice(first + done / 2, first + done / 2 + 2);
    for (let at = 0; at < length; at++) {
      const above = upper[at];
      upper[at] = turns[done] * above + turns[done + 1] * lower[at];
      lower[at] = turns[done] * lower[at] - turns[done + 1] * above;
    }
  }
}

/** One shifted QR step on rows `first` to `last`, chasing the bulge down. */
function sweep({ diagonal, beside }: Tridiagonal, basis: Float64Array[], first: number, last: number): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const link = beside[last - 1];
  const shift = diagonal[last] - (link * link) / (half + (half < 0 ? -1 : 1) * Math.hypot(half, link));
  let lead = diagonal[first] - shift;
  let bulge = beside[first];
  const turns: number[] = [];
  for (let at = first; at < last; at++) {
    const length = Math.hypot(lead, bulge);
    const cos = length === 0 ? 1 : lead / length;
    const sin = length === 0 ? 0 : bulge / length;
    if (at > first) beside[at - 1] = length;
    const mixed = sin * (diagonal[at + 1] - diagonal[at]) + 2 * cos * beside[at];
    diagonal[at] += sin * mixed;
    diagonal[at + 1] -= sin * mixed;
    beside[at] = cos * mixed - beside[at];
    lead = beside[at];
    bulge = sin * beside[at + 1];
    beside[at + 1] *= cos;
    turns.push(cos, sin);
  }
  rotate(basis, first, turns);
}

/** The eigenvalues, and the eigenvectors as combinations of the rows of `basis`. Both arguments are used up. */
export function tridiagonalEigen(
  matrix: Tridiagonal,
  basis: Float64Array[],
  progress?: (share: number) => void,
): Eigensystem {
  const { diagonal, beside } = matrix;
  const size = diagonal.length;
  const norm = diagonal.reduce(
    (most, value, at) => Math.max(most, Math.abs(value) + Math.abs(beside[at])),
    0,
  );
  for (let last = size - 1, sweeps = 0; last > 0; ) {
    let first = last;
    while (first > 0 && !(Math.abs(beside[first - 1]) <= Number.EPSILON * norm)) first--;
    if (first === last) {
      last--;
      progress?.(1 - (last / size) ** 2);
    } else if (sweeps++ > MOST_SWEEPS_A_VALUE * size)
      throw new RangeError("the eigenvalues did not converge");
    else sweep(matrix, basis, first, last);
  }
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  return { values: order.map((at) => diagonal[at]), vectors: order.map((at) => basis[at]) };
}

/** Of a symmetric matrix, which is used up. */
export function symmetricEigen(
  rows: Float64Array[],
  progress: (share: number) => void = () => {},
): Eigensystem {
  const tridiagonal = reduce(rows, (share) => progress(0.2 * share));
  const basis = basisFrom(rows, (share) => progress(0.2 + 0.2 * share));
  return tridiagonalEigen(tridiagonal, basis, (share) => progress(0.4 + 0.6 * share));
}
