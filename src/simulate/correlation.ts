// Checks and factors the correlation among continuous characters.
import { DataError, UsageError } from "../model/errors.js";
import { counted } from "../model/wording.js";

const TOLERANCE = 1e-6;

/** A checked correlation R = UᵀU among the characters. */
export interface Correlation {
  given: number | number[][];
  /** Multiplies a row by U in place, which gives independent deviates the correlation R. */
  apply(row: Float64Array): void;
}

/**
 * The same ρ between every two characters. Each row of this U is constant to the right of its diagonal,
 * so the product is a running sum and no matrix is ever held.
 */
export function uniformCorrelation(rho: number, characters: number): Correlation {
  const least = characters > 1 ? -1 / (characters - 1) : -1;
  if (!(rho > least && rho < 1)) {
    throw new UsageError(
      `--correlation ${rho} is not positive definite: among ${counted(characters, "character")} ` +
        `it must lie above ${Number(least.toPrecision(6))} and below 1`,
    );
  }
  const diagonal = new Float64Array(characters);
  const beyond = new Float64Array(characters);
  for (let at = 0; at < characters; at++) {
    const unexplained = (1 - rho) / (1 + (at - 1) * rho);
    diagonal[at] = Math.sqrt(unexplained * (1 + at * rho));
    beyond[at] = (unexplained * rho) / diagonal[at];
  }
  const apply = (row: Float64Array): void => {
    let shared = 0;
    for (let at = 0; at < characters; at++) {
      const own = row[at];
      row[at] = shared + diagonal[at] * own;
      shared += beyond[at] * own;
    }
  };
  return { given: rho, apply };
}

function checkEntries(matrix: readonly number[][], characters: number, source: string): void {
  const fail = (problem: string): never => {
    throw new DataError(`${source}: the correlation matrix ${problem}`);
  };
  const oddRow = matrix.findIndex((row) => row.length !== matrix.length);
  if (oddRow >= 0) {
    const found = counted(matrix[oddRow].length, "number");
    fail(`must be square, but it has ${counted(matrix.length, "row")} and row ${oddRow + 1} has ${found}`);
  }
  if (matrix.length !== characters) {
    fail(
      `is of the wrong size, ${matrix.length} × ${matrix.length}, for ${counted(characters, "character")}`,
    );
  }
  for (const [at, row] of matrix.entries()) {
    const column = row.findIndex((value, other) => Math.abs(value - matrix[other][at]) > TOLERANCE);
    if (column >= 0) {
      fail(
        `is not symmetric: row ${at + 1}, column ${column + 1} has ${row[column]}, ` +
          `but row ${column + 1}, column ${at + 1} has ${matrix[column][at]}`,
      );
    }
    if (Math.abs(row[at] - 1) > TOLERANCE) fail(`needs 1 on its diagonal, but row ${at + 1} has ${row[at]}`);
  }
}

export async function matrixCorrelation(
  matrix: readonly number[][],
  characters: number,
  source: string,
): Promise<Correlation> {
  checkEntries(matrix, characters, source);
  const symmetric = matrix.map((row, at) => row.map((value, other) => (value + matrix[other][at]) / 2));
  const { CholeskyDecomposition } = await import("ml-matrix");
  const cholesky = new CholeskyDecomposition(symmetric);
  const lower = cholesky.lowerTriangularMatrix
    .to2DArray()
    .map((row, at) => Float64Array.from(row.slice(0, at + 1)));
  // Rounding can leave a singular matrix a tiny positive pivot.
  const dependent = lower.findIndex((row, at) => !(row[at] > TOLERANCE));
  if (dependent >= 0) {
    throw new DataError(
      `${source}: the correlation matrix is not positive definite: the correlations among its first ` +
        `${dependent + 1} characters cannot all hold, or make one a combination of the others`,
    );
  }
  const apply = (row: Float64Array): void => {
    for (let at = characters - 1; at >= 0; at--) {
      const weights = lower[at];
      let sum = 0;
      for (let other = 0; other <= at; other++) sum += weights[other] * row[other];
      row[at] = sum;
    }
  };
  return { given: symmetric, apply };
}
