// Cailliez (1983): the least c for which the distances plus c are Euclidean. He finds it as an eigenvalue of an
// unsymmetric matrix of twice the size. It is also where the lowest eigenvalue of the symmetric
//     G(c) = G(d²) + 2c·G(d) + c²/2
// reaches zero, G being Gower's centred matrix, and that is far cheaper to find.
import { randomFor } from "../model/random.js";
import { addMultiple, dot, identityRows, tridiagonalEigen } from "./symmetric-eigen.js";

const TOLERANCE = 1e-13;
/** The error of the constant is about the square of this, both within a round and from one round to the next. */
const RESIDUAL = 1e-8;
const MOST_ROUNDS = 200;

function times(rows: readonly Float64Array[], vector: Float64Array): Float64Array {
  return vector.map((_, row) => dot(rows[row], vector, vector.length));
}

/** Makes the vector orthogonal to `others`, and of unit length, and returns the length that was left. */
function orthonormalise(vector: Float64Array, others: readonly Float64Array[]): number {
  const size = vector.length;
  // A second pass removes the rounding errors of the first.
  for (let pass = 0; pass < 2; pass++) {
    for (const other of others) addMultiple(vector, -dot(vector, other, size), other, size);
  }
  const length = Math.sqrt(dot(vector, vector, size));
  for (let at = 0; at < size; at++) vector[at] /= length;
  return length;
}

/** Among vectors that sum to zero, the eigenvector of the lowest eigenvalue, by Lanczos's method. */
function lowestVector(rows: readonly Float64Array[]): Float64Array {
  const size = rows.length;
  const constant = new Float64Array(size).fill(1 / Math.sqrt(size));
  const basis: Float64Array[] = [];
  const diagonal: number[] = [];
  const beside: number[] = [];
  let next: Float64Array = Float64Array.from(constant, randomFor(0, "lanczos"));
  orthonormalise(next, [constant]);
  for (let scale = 0, nextCheck = 16; ; ) {
    const steps = basis.push(next);
    next = times(rows, next);
    diagonal.push(dot(next, basis[steps - 1], size));
    const left = orthonormalise(next, [constant, ...basis]);
    scale = Math.max(scale, Math.abs(diagonal[steps - 1]), left);
    const exhausted = steps === size - 1 || left <= TOLERANCE * scale;
    if (exhausted || steps >= nextCheck) {
      const small = { diagonal: Float64Array.from(diagonal), beside: Float64Array.from([...beside, 0]) };
      const lowest = tridiagonalEigen(small, identityRows(steps)).vectors[steps - 1];
      if (exhausted || left * Math.abs(lowest[steps - 1]) <= RESIDUAL * scale) {
        const vector = new Float64Array(size);
        for (let step = 0; step < steps; step++) addMultiple(vector, lowest[step], basis[step], size);
        return vector;
      }
      nextCheck = 1.4 * steps;
    }
    beside.push(left);
  }
}

/** From G(d²) and G(d), for distances of which the largest is 1. It is 0 if they are Euclidean already. */
export function cailliezConstant(
  ofSquares: readonly Float64Array[],
  ofDistances: readonly Float64Array[],
): number {
  const size = ofSquares.length;
  const combined = ofSquares.map((row) => row.slice());
  let constant = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const lowest = lowestVector(combined);
    // Along this direction G(c) is a quadratic in c. Its upper root never passes the answer, and closes in on it.
    const fixed = dot(lowest, times(ofSquares, lowest), size);
    if (round === 0 && fixed > -TOLERANCE * size) return 0;
    const slope = 2 * dot(lowest, times(ofDistances, lowest), size);
    const root = Math.sqrt(slope * slope - 2 * fixed) - slope;
    if (!(root > constant * (1 + RESIDUAL))) return Math.max(root || 0, constant);
    for (let row = 0; row < size; row++)
      addMultiple(combined[row], 2 * (root - constant), ofDistances[row], size);
    constant = root;
  }
  throw new RangeError("the Cailliez constant did not converge");
}
